using DaaMimo.Numerics;
using DaaMimo.Numerics.Cones;

namespace DaaMimo.PowerControl.Cones;

internal enum Objective { Margin, LeastPower }

/// <summary>
/// The cone programs in which every user is to reach a SINR γ, over x ≥ 0 and one more variable:
/// <code>
/// ‖(1, C_vu·x_v for each v on u's pilot, √B_eu·x_e for each beam)‖ ≤ a_u·x_u/√γ − m·w_u    for each user
/// ‖(√L_ge·x_e for each beam)‖ ≤ √P_g                                                       for each group
/// </code>
/// One maximises the margin m, so γ is attainable if m ≥ 0. It is strictly feasible for any γ, even one that is out of reach
/// at any power. The other has no margin, and minimises a bound t on ‖x‖, as one more group with t for its budget's root.
/// A reference allocation gives the units: w_u² is its disturbance at u, and each user's amplitudes are relative to its own.
/// </summary>
internal sealed class SinrProgram : IConeProgram
{
    // Each user's cone has the signal, the noise, the users on its pilot, and then the beams.
    private const int FirstSharerRow = 2;

    private readonly PowerProblem _problem;
    private readonly int _beams;
    private readonly Draw[][] _draws;
    private readonly double[] _budgets;

    // How the last variable enters the users' cones and the last group's: 1 and 0, or 0 and 1.
    private readonly double _asMargin, _asBound;
    private readonly Orthant _orthant;
    private readonly SecondOrderCone[] _userCones, _groupCones;
    private readonly int[] _userStart, _groupStart;

    // The row in which each user's leakage stands, in the cone of each user on its pilot.
    private readonly int[][] _leakageRows;

    // The scaled data: each beam's unit, a/√γ, √(L/P) by group and draw, √B by receiver and beam, and C by user, sharer and beam.
    private readonly double[] _unit, _signal, _inverseW;
    private readonly double[][] _spend;
    private readonly Matrix _rootB;
    private readonly Matrix[] _leakage;

    // The normal equations without the last variable, and their border.
    private readonly BlockPlusLowRank _normal;
    private readonly double[] _border, _solvedBorder;
    private double _corner;

    public SinrProgram(PowerProblem problem, Objective objective)
    {
        var (beams, limits, users) = (problem.Beams, problem.Limits, problem.Users);
        (_problem, _beams, _orthant) = (problem, beams.Count, new(beams.Count));
        (_asMargin, _asBound) = objective == Objective.Margin ? (1, 0) : (0, 1);
        _draws = objective == Objective.Margin ? limits.Draws : [.. limits.Draws, [.. Enumerable.Range(0, _beams).Select(beam => new Draw(beam, 1))]];
        _budgets = [.. limits.Budget, 0];
        _userCones = Array.ConvertAll(beams.Sharers, sharers => new SecondOrderCone(FirstSharerRow + sharers.Length + _beams));
        _groupCones = Array.ConvertAll(_draws, draws => new SecondOrderCone(1 + draws.Length));
        Cones = new([_orthant, .. _userCones, .. _groupCones]);
        _userStart = [.. Enumerable.Range(1, users).Select(cone => Cones.Rows(cone).Start.Value)];
        _groupStart = [.. Enumerable.Range(1 + users, _draws.Length).Select(cone => Cones.Rows(cone).Start.Value)];
        _leakageRows = [.. beams.Sharers.Select((sharers, user) => Array.ConvertAll(sharers, u => _userStart[u] + FirstSharerRow + Array.BinarySearch(beams.Sharers[u], user)))];

        (_unit, _signal, _inverseW) = (new double[_beams], new double[_beams], new double[users]);
        _spend = new double[_draws.Length][];
        (_border, _solvedBorder, _rootB) = (new double[_beams], new double[_beams], new(users, _beams));
        _leakage = Array.ConvertAll(problem.Beams.Coherent, coherent => new Matrix(coherent.Columns, coherent.Rows));
        _normal = new([.. Enumerable.Range(0, users + 1).Select(beams.First)], users + _draws.Length);

        (Cost, Offset) = (new double[_beams + 1], new double[Cones.Size]);
        Cost[_beams] = _asBound - _asMargin;
        Array.ForEach(_groupStart[..limits.Count], row => Offset[row] = 1);
    }

    public double[] Cost { get; }

    public double[] Offset { get; }

    public ConeProduct Cones { get; }

    /// <summary>Sets the target SINR and the units.</summary>
    public void Aim(double target, double[] reference)
    {
        var beams = _problem.Beams;
        _budgets[^1] = Vectors.Dot(reference, reference);
        var received = beams.Receive(reference);
        for (var user = 0; user < beams.Users; user++)
        {
            _unit.AsSpan(beams.Of(user)).Fill(Vectors.Norm(reference.AsSpan(beams.Of(user))));
            Offset[_userStart[user] + 1] = _inverseW[user] = 1 / Math.Sqrt(received.Disturbance(user));
        }

        for (var group = 0; group < _draws.Length; group++)
        {
            var rootBudget = Math.Sqrt(_budgets[group]);
            _spend[group] = Array.ConvertAll(_draws[group], draw => _unit[draw.Beam] * Math.Sqrt(draw.Share) / rootBudget);
        }

        for (var beam = 0; beam < _beams; beam++)
        {
            var user = beams.UserOf[beam];
            _signal[beam] = _unit[beam] * beams.Signal[beam] * _inverseW[user] / Math.Sqrt(target);
            for (var receiver = 0; receiver < beams.Users; receiver++)
            {
                _rootB[receiver, beam] = _unit[beam] * Math.Sqrt(beams.Noncoherent[beam, receiver]) * _inverseW[receiver];
            }

            for (int k = 0, i = beam - beams.First(user); k < _leakage[user].Rows; k++)
            {
                _leakage[user][k, i] = _unit[beam] * beams.Coherent[user][i, k] * _inverseW[beams.Sharers[user][k]];
            }
        }
    }

    /// <summary>The amplitudes of a primal point x/τ.</summary>
    public double[] Amplitudes(double[] x, double tau = 1) => Vectors.From(_beams, beam => _unit[beam] * Math.Max(x[beam] / tau, 1e-30));

    /// <summary>For the least power: each limit's price μ in a dual point, over that of power itself, where the bound is t.</summary>
    public double[] LimitPrices(double[] z, double t) =>
        Vectors.From(_draws.Length - 1, group => z[_groupStart[group]] / _budgets[group] * t * _budgets[^1] / z[_groupStart[^1]]);

    /// <summary>
    /// For the margin: the prices that a dual point implies. With Z the squared norm of a cone's entries on one user's beams, they are
    /// μ_g = z₀/√P_g, and the λ for which z₀ᵥ²/λ_v = Σ_u Z_uv/λ_u + Σ_g Z_gv/μ_g.
    /// </summary>
    public (double[] Lambda, double[] Mu) Prices(double[] z)
    {
        var (beams, limits) = (_problem.Beams, _problem.Limits);
        Matrix shares = new(beams.Users, beams.Users);
        var inverse = new double[beams.Users];
        for (var user = 0; user < beams.Users; user++)
        {
            for (var receiver = 0; receiver < beams.Users; receiver++)
            {
                var entries = z.AsSpan(BeamRows(receiver))[beams.Of(user)];
                shares[receiver, user] += Vectors.Dot(entries, entries);
            }

            for (var k = 0; k < _leakageRows[user].Length; k++)
            {
                shares[beams.Sharers[user][k], user] += Math.Pow(z[_leakageRows[user][k]], 2);
            }
        }

        for (var group = 0; group < limits.Count; group++)
        {
            for (int i = 0, start = _groupStart[group]; i < limits.Draws[group].Length; i++)
            {
                inverse[beams.UserOf[limits.Draws[group][i].Beam]] += Math.Pow(z[start + 1 + i], 2) / z[start];
            }
        }

        var noiseShares = Vectors.From(beams.Users, user => Math.Max(Math.Pow(z[_userStart[user]], 2) - Vectors.Sum(shares.Row(user)), Math.Pow(z[_userStart[user] + 1], 2)));
        new MMatrix(shares, noiseShares, _problem.Workers).SolveTransposed(inverse);
        var lambda = Vectors.From(beams.Users, user => _inverseW[user] * _inverseW[user] / inverse[user]);
        return (lambda, Vectors.From(limits.Count, group => z[_groupStart[group]] / limits.Budget[group]));
    }

    // The cones hold h − G·x, so each entry of G is the negative of what the summary shows.
    public void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        var (beams, draws) = (_problem.Beams, _draws);
        var amplitudes = x[.._beams];
        sum[_groupStart[^1]] -= factor * _asBound * x[_beams];
        Vectors.AddScaled(sum[.._beams], -factor, amplitudes);
        for (var user = 0; user < beams.Users; user++)
        {
            var own = x[beams.Of(user)];
            sum[_userStart[user]] -= factor * (Vectors.Dot(_signal.AsSpan(beams.Of(user)), own) - (_asMargin * x[_beams]));
            Vectors.AddProducts(sum[BeamRows(user)], -factor, _rootB.Row(user), amplitudes);
            for (var k = 0; k < _leakageRows[user].Length; k++)
            {
                sum[_leakageRows[user][k]] -= factor * Vectors.Dot(_leakage[user].Row(k), own);
            }
        }

        for (var group = 0; group < draws.Length; group++)
        {
            for (var i = 0; i < draws[group].Length; i++)
            {
                sum[_groupStart[group] + 1 + i] -= factor * _spend[group][i] * x[draws[group][i].Beam];
            }
        }
    }

    public void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z)
    {
        Vectors.AddScaled(sum[.._beams], -factor, z[.._beams]);
        sum[_beams] -= factor * _asBound * z[_groupStart[^1]];
        for (var user = 0; user < _userCones.Length; user++)
        {
            AddUserCone(sum[.._beams], -factor, user, z.Slice(_userStart[user], _userCones[user].Size));
            sum[_beams] += factor * _asMargin * z[_userStart[user]];
        }

        for (var group = 0; group < _groupCones.Length; group++)
        {
            AddGroupCone(sum, -factor, group, z.Slice(_groupStart[group], _groupCones[group].Size));
        }
    }

    /// <summary>Each cone adds (2·v·vᵀ − g₀·g₀ᵀ + G₁ᵀG₁)/η² with v = GᵀJw, and all but v·vᵀ lies within the users' blocks.</summary>
    public bool FactorNormalEquations()
    {
        var diagonal = Vectors.From(_beams, beam => Math.Pow(_orthant.Weights[beam], -2));
        for (var group = 0; group < _groupCones.Length; group++)
        {
            foreach (var (i, draw) in _draws[group].Index())
            {
                diagonal[draw.Beam] += Math.Pow(_spend[group][i] / _groupCones[group].Stretch, 2);
            }
        }

        var v = new double[_beams];
        Array.Clear(_border);
        _corner = 0;
        for (var user = 0; user < _userCones.Length; user++)
        {
            var (cone, own) = (_userCones[user], _problem.Beams.Of(user));
            double weight = Math.Pow(cone.Stretch, -2), head = cone.Axis[0];
            Array.Clear(v);
            AddUserCone(v, -1, user, cone.Axis);
            Vectors.AddScaled(v.AsSpan(own), 2 * head, _signal.AsSpan(own));
            SetColumn(user, Math.Sqrt(2 * weight));
            Vectors.AddProducts(diagonal, weight, _rootB.Row(user), _rootB.Row(user));

            // The margin enters g₀ with −1.
            Vectors.AddScaled(_border, -2 * _asMargin * weight * head, v);
            Vectors.AddScaled(_border.AsSpan(own), _asMargin * weight, _signal.AsSpan(own));
            _corner += _asMargin * weight * ((2 * head * head) - 1);
        }

        for (var group = 0; group < _groupCones.Length; group++)
        {
            Array.Clear(v);
            AddGroupCone(v, 1, group, _groupCones[group].Axis);
            SetColumn(_userCones.Length + group, Math.Sqrt(2) / _groupCones[group].Stretch);
        }

        // The bound is the last cone's g₀, and v is still that cone's.
        double lastWeight = _asBound * Math.Pow(_groupCones[^1].Stretch, -2), lastHead = _groupCones[^1].Axis[0];
        Vectors.AddScaled(_border, -2 * lastWeight * lastHead, v);
        _corner += lastWeight * ((2 * lastHead * lastHead) - 1);

        _problem.Workers.For(_userCones.Length, _problem.PassOperations, user => FillBlock(user, diagonal));
        return FactorWithLeastLift();

        void SetColumn(int column, double factor)
        {
            for (var beam = 0; beam < _beams; beam++)
            {
                _normal.V[beam, column] = factor * v[beam];
            }
        }
    }

    public void SolveNormalEquations(Span<double> b)
    {
        b[_beams] = (b[_beams] - Vectors.Dot(_solvedBorder, b[.._beams])) / _corner;
        _normal.Solve(b[.._beams]);
        Vectors.AddScaled(b[.._beams], -b[_beams], _solvedBorder);
    }

    private Range BeamRows(int user) => (_userStart[user] + _userCones[user].Size - _beams)..(_userStart[user] + _userCones[user].Size);

    private void AddUserCone(Span<double> sum, double factor, int user, ReadOnlySpan<double> z)
    {
        var beams = _problem.Beams;
        Vectors.AddScaled(sum[beams.Of(user)], factor * z[0], _signal.AsSpan(beams.Of(user)));
        Vectors.AddProducts(sum, factor, _rootB.Row(user), z[^_beams..]);
        for (var k = 0; k < beams.Sharers[user].Length; k++)
        {
            // Sharing is mutual, so this user's place among the source's sharers is in its own row there.
            var source = beams.Sharers[user][k];
            Vectors.AddScaled(sum[beams.Of(source)], factor * z[FirstSharerRow + k], _leakage[source].Row(_leakageRows[user][k] - _userStart[source] - FirstSharerRow));
        }
    }

    private void AddGroupCone(Span<double> sum, double factor, int group, ReadOnlySpan<double> z)
    {
        var draws = _draws[group];
        for (var i = 0; i < draws.Length; i++)
        {
            sum[draws[i].Beam] += factor * _spend[group][i] * z[1 + i];
        }
    }

    private void FillBlock(int user, double[] diagonal)
    {
        var (block, first, sharers) = (_normal.Block(user), _problem.Beams.First(user), _problem.Beams.Sharers[user]);
        var signal = _signal.AsSpan(first, block.Rows);
        for (var i = 0; i < block.Rows; i++)
        {
            Vectors.Scale(block.Row(i), -signal[i] / Math.Pow(_userCones[user].Stretch, 2), signal);
            block[i, i] += diagonal[first + i];
        }

        var weighted = new Matrix(sharers.Length, block.Rows);
        for (var k = 0; k < sharers.Length; k++)
        {
            Vectors.Scale(weighted.Row(k), 1 / _userCones[sharers[k]].Stretch, _leakage[user].Row(k));
        }

        MatrixProduct.AddUpper(block, 1, weighted.Transposed, weighted);
    }

    // Near the optimum rounding can make the matrix indefinite. The solver's refinement undoes a small lift of its diagonal.
    private bool FactorWithLeastLift()
    {
        for (var lift = 1e-15; lift < 1e-6; lift *= 30)
        {
            if (_normal.Factor(lift, _problem.Workers))
            {
                _border.CopyTo(_solvedBorder, 0);
                _normal.Solve(_solvedBorder);
                _corner = Math.Max(_corner - Vectors.Dot(_border, _solvedBorder), lift * _corner);
                return true;
            }
        }

        return false;
    }
}
