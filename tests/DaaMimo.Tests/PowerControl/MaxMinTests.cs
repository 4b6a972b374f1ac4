using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.PowerControl;

public class MaxMinTests
{
    // SINR_1 = 4·p/(p + 1) and SINR_2 = q/(q + 1) are equal at p + q = 1 if 3p² − 8p + 1 = 0.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TwoUsersShareOneLimitAsByHand(bool bisection)
    {
        Complex[,] mean = { { 2, 0 }, { 0, 1 } };
        var dense = new DenseProblem(mean, new double[,] { { 1, 0 }, { 0, 1 } }, [0, 1], new double[,] { { 1, 1 } }, [1]);
        var x = MaxMinPolicy.Allocate(dense.ToProblem(bisection, tolerance: 1e-9)).Amplitudes;
        Close.Relative((8 - Math.Sqrt(52)) / 6, x[0] * x[0], 1e-8);
    }

    // User 1's beams reach user 2 with the gains 1 and j. Both parts must count: |x₁ + j·x₂|² = x₁² + x₂².
    [Fact]
    public void AnImaginaryMeanGainInterferesLikeARealOne()
    {
        Complex[,] mean = { { 1, 1, 0 }, { 1, Complex.ImaginaryOne, 2 } };
        var dense = new DenseProblem(mean, new double[2, 3], [0, 0, 1], new double[,] { { 1, 1, 1 } }, [1]);
        Assert.Equal([0, 25], dense.ToProblem().Beams.Receive([3, 4, 0]).Coherent);
    }

    [Theory]
    [InlineData(false, 1e-9)]
    [InlineData(true, 1e-9)]
    [InlineData(false, 0.1)]
    [InlineData(true, 0.1)]
    public void BothEndsOfTheToleranceAreCertified(bool bisection, double tolerance)
    {
        var dense = DenseProblem.Typical;
        var result = MaxMinPolicy.Allocate(dense.ToProblem(bisection, tolerance));
        Assert.Equal(Status.Optimal, result.Status);
        Assert.InRange(result.Gap.Value, 0, tolerance);
        Close.Relative(dense.Sinrs(result.Amplitudes).Min(), dense.Sinrs(result.Amplitudes).Max(), 1e-8);
    }

    // Near the optimal prices the bound is tight, so any overstated h_v would put it below the optimum.
    [Fact]
    public void PricesNearTheOptimalOnesGiveATightAndTrueBound()
    {
        var random = new Random(3);
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = DenseProblem.Mild(seed).ToProblem(tolerance: 1e-9);
            var best = MaxMinPolicy.Solve(problem).Bracket;
            foreach (var size in new[] { 1e-8, 1e-5, 1e-2 })
            {
                double[] Shaken(double[] prices) => [.. prices.Select(p => p * (1 + (size * random.NextDouble())))];
                var bound = new Certificate(problem, Shaken(best.Proof.Lambda), Shaken(best.Proof.Mu)).UpperBound;
                Assert.InRange(bound / best.Lower, 1 - 1e-12, 1 + 1e-9 + (3 * size));
            }
        }
    }

    [Fact]
    public void TheCertificatesCostsAreThoseOfTryingEverySupport()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var dense = DenseProblem.Mild(seed);
            var proof = MaxMinPolicy.Solve(dense.ToProblem()).Bracket.Proof;
            Assert.All(proof.Directions.Cost.Index(), h => Close.Relative(Cost(dense, proof, h.Index), h.Item, 1e-9));
        }
    }

    [Theory]
    [InlineData(12)]
    [InlineData(60)]
    public void WithFarMoreLimitsThanUsersNewtonsMethodNeedsFewSteps(int beamsPerUser)
    {
        const int Users = 12, Arrays = 60;
        var random = new Random(5);
        int ArrayOf(int beam) => ((5 * (beam / beamsPerUser)) + (beam % beamsPerUser)) % Arrays;
        var gains = DenseProblem.Table(Users, Arrays, (_, _) => Math.Pow(10, 2 - (4 * random.NextDouble())));
        int[] user = [.. Enumerable.Range(0, Users * beamsPerUser).Select(beam => beam / beamsPerUser)];
        Complex Mean(int u, int e) => (u - user[e]) % 4 == 0 ? Math.Sqrt(gains[u, ArrayOf(e)]) : 0;
        var dense = new DenseProblem(
            DenseProblem.Table(Users, user.Length, Mean),
            DenseProblem.Table(Users, user.Length, (u, e) => gains[u, ArrayOf(e)]),
            user,
            DenseProblem.Table(Arrays, user.Length, (array, e) => ArrayOf(e) == array ? 0.5 + (e % 3) : 0),
            Vectors.From(Arrays, _ => 0.01));

        var (newton, fellBack) = MaxMinPolicy.Solve(dense.ToProblem(steps: new(Newton: 25)));
        Assert.False(fellBack);
        Close.Relative(MaxMinPolicy.Solve(dense.ToProblem(bisection: true)).Bracket.Lower, newton.Lower, 2e-6);
    }

    [Fact]
    public void BisectionFinishesWhatNewtonLeaves()
    {
        var problem = DenseProblem.Typical.ToProblem(steps: new(Newton: 1));
        var (bracket, fellBack) = MaxMinPolicy.Solve(problem);
        Assert.True(fellBack);
        Assert.InRange(bracket.Gap, 0, 1e-6);
    }

    [Theory]
    [InlineData(false, 0, 0, 0)]
    [InlineData(false, 2, 1, 2)]
    [InlineData(true, 0, 100, 2)]
    [InlineData(true, 0, 1, 80)]
    public void AStarvedSolverSaysSoAndItsGapIsStillTrue(bool bisection, int newton, int targets, int cone)
    {
        var dense = DenseProblem.Typical;
        var starved = MaxMinPolicy.Allocate(dense.ToProblem(bisection, steps: new(newton, targets, cone)));
        var reached = dense.Sinrs(starved.Amplitudes).Min();
        var optimum = dense.Sinrs(MaxMinPolicy.Allocate(dense.ToProblem()).Amplitudes).Min();
        Assert.Equal(Status.Uncertified, starved.Status);
        Assert.InRange(dense.PeakLoad(starved.Amplitudes), 0, 1 + 1e-9);
        Assert.InRange(optimum, reached, reached * (1 + starved.Gap.Value));
    }

    // h = min xᵀAx over x ≥ 0 with a·x = 1. On the right support, x ∝ A⁻¹a and h = 1/(aᵀA⁻¹a).
    private static double Cost(DenseProblem dense, Certificate prices, int user)
    {
        var own = dense.BeamsOf(user);
        var supports = Enumerable.Range(1, (1 << own.Length) - 1);
        return supports.Select(bits => own.Where((_, i) => ((bits >> i) & 1) == 1).ToArray()).Min(beams =>
        {
            var a = CreateVector.Dense(beams.Length, i => dense.Mean[user, beams[i]].Real);
            var x = CreateMatrix.Dense(beams.Length, beams.Length, (i, j) => Entry(beams[i], beams[j])).Solve(a);
            return x.Minimum() >= 0 ? 1 / a.DotProduct(x) : double.PositiveInfinity;
        });

        double Entry(int e, int f) => prices.Lambda.Select((lambda, u) => lambda * Interference(u, e, f)).Sum()
            + prices.Mu.Select((mu, g) => e == f ? mu * dense.Share[g, e] : 0).Sum();

        double Interference(int u, int e, int f) => (e == f ? dense.Variance[u, e] : 0)
            + (u == user ? 0 : (dense.Mean[u, e] * Complex.Conjugate(dense.Mean[u, f])).Real);
    }
}
