using DaaMimo.Numerics.Cones;

namespace DaaMimo.PowerControl.Cones;

/// <summary>
/// Gᵀ·W⁻²·G for a <see cref="SinrProgram"/>. Each cone adds (2·v·vᵀ − g₀·g₀ᵀ + G₁ᵀG₁)/η² with v = GᵀJw. All but v·vᵀ
/// lies within the users' blocks. The last variable is a border to that.
/// </summary>
internal sealed class NormalEquations(PowerProblem problem, SinrCones cones, SinrMatrix g)
{
    private readonly BlockPlusLowRank _inner = new(
        [.. Enumerable.Range(0, problem.Users + 1).Select(problem.Beams.First)], problem.Users + cones.OfGroup.Length);

    private readonly double[] _border = new double[problem.Beams.Count];
    private readonly double[] _solvedBorder = new double[problem.Beams.Count];
    private double _corner;

    /// <inheritdoc cref="IConeProgram.FactorNormalEquations"/>
    public bool Factor()
    {
        var diagonal = Array.ConvertAll(cones.Orthant.Weights, weight => 1 / (weight * weight));
        Array.Clear(_border);
        _corner = 0;
        AddGroups(diagonal);
        AddUsers(diagonal);
        problem.Workers.For(problem.Users, problem.PassOperations, user => FillBlock(user, diagonal));
        return Loading.ConeStep.Try(TryFactor) is not null;
    }

    /// <inheritdoc cref="IConeProgram.SolveNormalEquations"/>
    public void Solve(Span<double> b)
    {
        b[^1] = (b[^1] - Vectors.Dot(_solvedBorder, b[..^1])) / _corner;
        _inner.Solve(b[..^1]);
        Vectors.AddScaled(b[..^1], -b[^1], _solvedBorder);
    }

    // 1/η².
    private static double WeightOf(SecondOrderCone cone) => 1 / (cone.Stretch * cone.Stretch);

    private void AddGroups(double[] diagonal)
    {
        var v = new double[diagonal.Length];
        foreach (var (group, cone) in cones.OfGroup.Index())
        {
            foreach (var (member, spend) in cones.Members[group].Zip(g.Spend[group]))
            {
                diagonal[member.Beam] += WeightOf(cone) * spend * spend;
            }

            Array.Clear(v);
            g.AddGroupCone(v, 1, group, cone.Axis);
            SetColumn(problem.Users + group, cone, v);
        }

        // The bound is the last cone's g₀, and v is still that cone's.
        AddToBorder(g.AsBound, cones.OfGroup[^1], v);
    }

    private void AddUsers(double[] diagonal)
    {
        var v = new double[diagonal.Length];
        foreach (var (user, cone) in cones.OfUser.Index())
        {
            var own = problem.Beams.Of(user);
            Array.Clear(v);
            g.AddUserCone(v, -1, user, cone.Axis);
            Vectors.AddScaled(v.AsSpan(own), 2 * cone.Axis[0], g.Signal.AsSpan(own));
            SetColumn(user, cone, v);
            Vectors.AddProducts(diagonal, WeightOf(cone), g.RootB.Row(user), g.RootB.Row(user));

            // The margin enters g₀ with −1.
            AddToBorder(g.AsMargin, cone, v);
            Vectors.AddScaled(_border.AsSpan(own), g.AsMargin * WeightOf(cone), g.Signal.AsSpan(own));
        }
    }

    private void SetColumn(int column, SecondOrderCone cone, double[] v)
    {
        var columns = _inner.V;
        var factor = Math.Sqrt(2) / cone.Stretch;
        for (var beam = 0; beam < v.Length; beam++)
        {
            columns[beam, column] = factor * v[beam];
        }
    }

    private void AddToBorder(double share, SecondOrderCone cone, double[] v)
    {
        double weight = share * WeightOf(cone), head = cone.Axis[0];
        Vectors.AddScaled(_border, -2 * weight * head, v);
        _corner += weight * ((2 * head * head) - 1);
    }

    private void FillBlock(int user, double[] diagonal)
    {
        var block = _inner.Block(user);
        var first = problem.Beams.First(user);
        var receivers = problem.Beams.Receivers[user];
        var signal = g.Signal.AsSpan(first, block.Rows);
        for (var i = 0; i < block.Rows; i++)
        {
            Vectors.Scale(block.Row(i), -signal[i] * WeightOf(cones.OfUser[user]), signal);
            block[i, i] += diagonal[first + i];
        }

        using var arena = new Arena();
        var weighted = arena.Zeros(receivers.Length, block.Rows);
        for (var k = 0; k < receivers.Length; k++)
        {
            Vectors.Scale(weighted.Row(k), 1 / cones.OfUser[receivers[k]].Stretch, g.Leakage[user].Row(k));
        }

        MatrixProduct.AddUpper(block, 1, weighted.Transposed, weighted);
    }

    private bool TryFactor(double loading)
    {
        if (!_inner.Factor(loading, problem.Workers))
        {
            return false;
        }

        _border.CopyTo(_solvedBorder, 0);
        _inner.Solve(_solvedBorder);
        _corner = Math.Max(_corner - Vectors.Dot(_border, _solvedBorder), loading * _corner);
        return true;
    }
}
