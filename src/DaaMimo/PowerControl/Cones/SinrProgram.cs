using DaaMimo.Numerics.Cones;

namespace DaaMimo.PowerControl.Cones;

internal enum Objective { Margin, TotalPower }

/// <summary>
/// The second-order cone programs in which every user is to reach a SINR γ, over x ≥ 0 and one more variable:
/// <code>
/// ‖(1, each coherent term C_vk·x_v at u, √B_eu·x_e for each beam)‖ ≤ a_u·x_u/√γ − m·w_u    for each user
/// ‖(√L_ge·x_e for each beam)‖ ≤ √P_g                                                       for each group
/// </code>
/// One maximises the margin m, so γ is feasible if m ≥ 0. The program is strictly feasible for any γ. The other has no
/// margin, and minimises a bound t on ‖x‖, as one more group with the limit t². A reference allocation gives the units:
/// w_u² is its interference plus noise at u, and each user's amplitudes are relative to its own.
/// </summary>
internal sealed class SinrProgram : IConeProgram
{
    private readonly PowerProblem _problem;
    private readonly SinrCones _cones;
    private readonly SinrMatrix _g;
    private readonly NormalEquations _normal;

    // Those of the limits, and then the reference's power as the unit of t².
    private readonly double[] _budgets;

    public SinrProgram(PowerProblem problem, Objective objective)
    {
        var (beams, limits) = (problem.Beams, problem.Limits);
        BeamShare[] allBeams = [.. Enumerable.Range(0, beams.Count).Select(beam => new BeamShare(beam, 1))];
        _problem = problem;
        _budgets = [.. limits.Budget, 0];
        _cones = new(beams, objective == Objective.Margin ? limits.Members : [.. limits.Members, allBeams]);
        _g = new(beams, _cones, objective);
        _normal = new(problem, _cones, _g);

        Cost = new double[beams.Count + 1];
        Offset = new double[Cones.Size];
        Cost[^1] = _g.AsBound - _g.AsMargin;
        Array.ForEach(_cones.GroupStart[..limits.Count], row => Offset[row] = 1);
    }

    public double[] Cost { get; }

    public double[] Offset { get; }

    public ConeProduct Cones => _cones.All;

    /// <summary>Sets the target SINR and the units.</summary>
    public void Aim(double target, double[] reference)
    {
        _budgets[^1] = Vectors.Dot(reference, reference);
        _g.Aim(target, reference, _budgets);
        for (var user = 0; user < _problem.Users; user++)
        {
            Offset[_cones.UserStart[user] + SinrCones.NoiseRow] = _g.InverseW[user];
        }
    }

    public void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x) => _g.AddProduct(sum, factor, x);

    public void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z) =>
        _g.AddTransposedProduct(sum, factor, z);

    public bool FactorNormalEquations() => _normal.Factor();

    public void SolveNormalEquations(Span<double> b) => _normal.Solve(b);

    /// <summary>The amplitudes of a primal point x/τ.</summary>
    public double[] Amplitudes(double[] x, double tau = 1) =>
        Vectors.From(_g.Unit.Length, beam => _g.Unit[beam] * Math.Max(x[beam] / tau, 1e-30));

    /// <summary>For the total power: each limit's price μ in a dual point, where the bound is t.</summary>
    public double[] LimitPrices(double[] z, double t) =>
        Array.ConvertAll(Mu(z), mu => mu * t * _budgets[^1] / z[_cones.GroupStart[^1]]);

    /// <summary>
    /// For the margin: the prices of a dual point. With Z the squared norm of a cone's entries on one user's beams,
    /// they are μ_g = z₀/√P_g, and the λ for which z₀ᵥ²/λ_v = Σ_u Z_uv/λ_u + Σ_g Z_gv/μ_g.
    /// </summary>
    public (double[] Lambda, double[] Mu) Prices(double[] z)
    {
        var shares = SquaresInUserCones(z);
        var noiseShares = Vectors.From(_problem.Users, user =>
        {
            double head = z[_cones.UserStart[user]], noise = z[_cones.UserStart[user] + SinrCones.NoiseRow];
            return Math.Max((head * head) - Vectors.Sum(shares.Row(user)), noise * noise);
        });
        var inverse = SquaresInGroupCones(z);
        new MMatrix(shares, noiseShares, _problem.Workers).SolveTransposed(inverse);
        return (Vectors.From(_problem.Users, user => _g.InverseW[user] * _g.InverseW[user] / inverse[user]), Mu(z));
    }

    private double[] Mu(double[] z) => Vectors.From(_problem.Limits.Count, g => z[_cones.GroupStart[g]] / _budgets[g]);

    // Z_uv.
    private Matrix SquaresInUserCones(double[] z)
    {
        var beams = _problem.Beams;
        var squares = new Matrix(beams.Users, beams.Users);
        for (var user = 0; user < beams.Users; user++)
        {
            Span<double> entries = z.AsSpan(_cones.BeamRows(user)), row = squares.Row(user);
            for (var beam = 0; beam < entries.Length; beam++)
            {
                row[beams.UserOf[beam]] += entries[beam] * entries[beam];
            }

            var at = _cones.UserStart[user] + SinrCones.FirstTermRow;
            foreach (var (source, _) in _cones.Incoming[user])
            {
                row[source] += z[at] * z[at++];
            }
        }

        return squares;
    }

    // Σ_g Z_gv/μ_g.
    private double[] SquaresInGroupCones(double[] z)
    {
        var sums = new double[_problem.Users];
        foreach (var (members, start) in _problem.Limits.Members.Zip(_cones.GroupStart))
        {
            for (var i = 0; i < members.Length; i++)
            {
                sums[_problem.Beams.UserOf[members[i].Beam]] += z[start + 1 + i] * z[start + 1 + i] / z[start];
            }
        }

        return sums;
    }
}
