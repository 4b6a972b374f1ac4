using System.Numerics;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;
using DaaMimo.Studies;

namespace DaaMimo.Tests.Studies;

public class SinrProblemTests
{
    private static readonly Complex[,] Mean = { { 2, 0 }, { 0, Complex.ImaginaryOne } };
    private static readonly double[,] Variance = { { 1, 0 }, { 0, 1 } };

    // SINR_1 = 4·p/(p + 1) and SINR_2 = q/(q + 1) are equal at p + q = 1 if 3p² − 8p + 1 = 0.
    [Fact]
    public void TheOptionalArraysMeanABeamForEachUserAndOneLimit()
    {
        var best = new SinrProblem(Mean, Variance, noise: [1], limit: [1]).Solve(tolerance: 1e-9);
        var p = (8 - Math.Sqrt(52)) / 6;
        Assert.Equal(("max-min", "optimal"), (best.Policy, best.Status));
        Assert.All(new[] { p, 1 - p }.PairWith(best.Power), pair => Close.Relative(pair.First, pair.Second, 1e-8));
        Assert.All(best.Sinr, sinr => Close.Relative(4 * p / (p + 1), sinr, 1e-8));
    }

    [Theory]
    [InlineData("max-min")]
    [InlineData("min-power")]
    public void NeitherUnitsNorTheOrderOfTheBeamsChangeTheAnswer(string policy)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var dense = DenseProblem.Mild(seed);
            var random = new Random(seed);
            double AnyUnit(int _) => Math.Pow(10, (30 * random.NextDouble()) - 15);
            int[] order = [.. dense.User.Index().Select(beam => beam.Index).OrderBy(_ => random.Next())];
            double[] noise = Vectors.From(dense.Users, AnyUnit), rowUnit = Vectors.From(dense.Limit.Length, AnyUnit);
            var watt = AnyUnit(0);
            var problem = new SinrProblem(
                DenseProblem.Table(dense.Users, order.Length, (u, e) => dense.Mean[u, order[e]] * Math.Sqrt(noise[u] / watt)),
                DenseProblem.Table(dense.Users, order.Length, (u, e) => dense.Variance[u, order[e]] * noise[u] / watt),
                noise,
                Vectors.From(rowUnit.Length, g => dense.Limit[g] * rowUnit[g] * watt),
                Array.ConvertAll(order, e => dense.User[e] + 1),
                DenseProblem.Table(rowUnit.Length, order.Length, (g, e) => dense.Share[g, order[e]] * rowUnit[g]));

            var maxMin = dense.Sinrs(MaxMinPolicy.Allocate(dense.ToProblem()).Amplitudes).Min();
            var sinr = policy == "max-min" ? maxMin : 0.8 * maxMin;
            var solution = problem.Solve(policy, policy == "max-min" ? null : sinr, threads: 1);
            var x = Vectors.From(order.Length, e => Math.Sqrt(solution.Power[Array.IndexOf(order, e)] / watt));
            Assert.Equal("optimal", solution.Status);
            Assert.InRange(dense.PeakLoad(x), 0, 1 + 1e-9);
            Assert.All(dense.Sinrs(x).Concat(solution.Sinr), reached => Close.Relative(sinr, reached, 2e-6));
            if (policy == "min-power")
            {
                var least = MinPowerPolicy.Allocate(dense.ToProblem(), dense.ForAll(sinr)).Amplitudes;
                Close.Relative(Vectors.Dot(least, least), Vectors.Dot(x, x), 2e-6);
            }
        }
    }

    [Theory]
    [InlineData("max-min")]
    [InlineData("sum-se")]
    [InlineData("proportional-fair")]
    public void ABeamWithNoMeanGainGetsNoPower(string policy)
    {
        var problem = new SinrProblem(new Complex[,] { { 0, 3 } }, new double[1, 2], [1], [2], [1, 1], Variance);
        Assert.Equal([0, 2], problem.Solve(policy).Power.Select(power => Math.Round(power, 9)));
    }

    // The second beam of user 1 does not reach it, but at x₂ = x₁ cancels its interference at user 2.
    [Fact]
    public void ABeamWithNoSignalMayStillCancelInterference()
    {
        Complex[,] mean = { { 1, 0, 0 }, { 5, -5, 1 } };
        var share = DenseProblem.Table(3, 3, (g, e) => g == e ? 1.0 : 0);
        var best = new SinrProblem(mean, new double[2, 3], [1], [1], [1, 1, 2], share).Solve();
        Assert.All(best.Sinr, sinr => Close.Relative(1, sinr, 1e-6));
    }

    [Fact]
    public void ALimitThatIsNeverReachedChangesNothing()
    {
        double[,] share = { { 1, 1 }, { 1, 0 }, { 0, 0 } };
        var loose = new SinrProblem(Mean, Variance, [1], [1, 1e30, 1], share: share).Solve("sum-se");
        Assert.Equal("local", loose.Status);
        Close.Relative(new SinrProblem(Mean, Variance, [1], [1]).Solve("sum-se").Sinr[0], loose.Sinr[0], 1e-2);
    }

    [Theory]
    [InlineData("equal", null, "newton", 1e-6, "policy")]
    [InlineData("min-power", null, "newton", 1e-6, "targetSinr")]
    [InlineData("min-power", -1.0, "newton", 1e-6, "targetSinr")]
    [InlineData("max-min", 2.0, "newton", 1e-6, "targetSinr")]
    [InlineData("max-min", null, "cvx", 1e-6, "solver")]
    [InlineData("max-min", null, "newton", 0, "tolerance")]
    public void ABadArgumentIsNamed(string policy, double? target, string solver, double tolerance, string name)
    {
        var problem = new SinrProblem(Mean, Variance, [1], [1]);
        var error = Assert.Throws<InputException>(() => problem.Solve(policy, target, solver, tolerance));
        Assert.StartsWith($"SinrProblem: {name}: ", error.Message, StringComparison.Ordinal);
    }
}
