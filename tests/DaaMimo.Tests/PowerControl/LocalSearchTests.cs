using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Local;

namespace DaaMimo.Tests.PowerControl;

public class LocalSearchTests
{
    private static readonly double[,] OneLimit = { { 1, 1 } };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void GradientsMatchFiniteDifferences(bool isFair)
    {
        var problem = DenseProblem.Typical.ToProblem();
        var point = new Iterate(problem, isFair ? new ProportionalFair(problem.Weights) : new SumSe(problem.Weights), problem.Starts[0]());
        double Moved(int beam, double step) =>
            point.At([.. point.Amplitudes.Select((x, i) => x + (i == beam ? step : 0))]).Objective;
        foreach (var (beam, slope) in point.Gradient.Index())
        {
            Close.Absolute((Moved(beam, 1e-6) - Moved(beam, -1e-6)) / 2e-6, 2 * slope, 1e-7);
        }
    }

    // With the gains 1 and 1/2, no interference and 2·p + q ≤ 7, the level w in p = w/2 − 1 and q = w − 2 is 5.5.
    [Fact]
    public void WithNoInterferenceSumSeFillsWater()
    {
        Complex[,] mean = { { 1, 0 }, { 0, Math.Sqrt(0.5) } };
        var dense = new DenseProblem(mean, new double[2, 2], [0, 1], new double[,] { { 2, 1 } }, [7]);
        var result = LocalSearch.Allocate(dense.ToProblem(tolerance: 1e-9), new SumSe([1, 1]));
        Assert.Equal(Status.Local, result.Status);
        Assert.Equal([1.75, 3.5], result.Amplitudes.Select(x => Math.Round(x * x, 3)));
    }

    [Fact]
    public void AUserAtZeroPowerIsRevivedWhereThatPays()
    {
        var problem = new DenseProblem(new Complex[,] { { 3, 0 }, { 0, 3 } }, new double[2, 2], [0, 1], OneLimit, [1]);
        var top = LocalSearch.Maximise(problem.ToProblem(), new(problem.ToProblem(), new SumSe([1, 1]), [1, 0]));
        Close.Relative(4.5, top.Received.Sinr(1), 1e-2);
    }

    // Sharing the power is stationary, by symmetry. Each is better off alone, so one of them gets it all.
    [Fact]
    public void SumSeLeavesTheSaddleOfTwoMirroredUsers()
    {
        var dense = new DenseProblem(new Complex[,] { { 9, 9 }, { 9, 9 } }, new double[2, 2], [0, 1], OneLimit, [1]);
        Close.Relative(81, dense.Sinrs(LocalSearch.Allocate(dense.ToProblem(), new SumSe([1, 1])).Amplitudes).Max(), 1e-5);
    }

    [Fact]
    public void AnAscentThatRunsOutOfStepsIsUncertified()
    {
        var problem = DenseProblem.Typical.ToProblem(steps: new(Ascent: 2));
        Assert.Equal(Status.Uncertified, LocalSearch.Allocate(problem, new SumSe(problem.Weights)).Status);
    }
}
