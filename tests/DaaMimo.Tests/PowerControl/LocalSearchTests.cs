using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Energy;
using DaaMimo.PowerControl.Local;

namespace DaaMimo.Tests.PowerControl;

public class LocalSearchTests
{
    private static readonly double[,] OneLimit = { { 1, 1 } };

    public static TheoryData<string, bool> Objectives()
    {
        var cases = new TheoryData<string, bool>();
        foreach (var name in new[] { "sum", "fair", "product", "energy", "energy with targets" })
        {
            cases.Add(name, true);
            cases.Add(name, false);
        }

        return cases;
    }

    // The differences are of the SINRs by their formula, and the weights differ from user to user.
    [Theory]
    [MemberData(nameof(Objectives))]
    public void GradientsMatchFiniteDifferences(string name, bool isCoherent)
    {
        var dense = DenseProblem.Typical with { IsCoherent = isCoherent };
        var problem = dense.ToProblem();
        var (x, weights) = (problem.Starts[0](), Vectors.From(dense.Users, user => 0.5 + user));
        var energy = new EfficiencyObjective(new(Fixed: 2, PerPower: 3, PerNat: weights));
        double[] targets = [.. dense.Sinrs(x).Select((sinr, user) => sinr * (user % 2 == 0 ? 1.3 : 0.2))];
        IObjective objective = name switch
        {
            "sum" => new SumSe(weights),
            "fair" => new ProportionalFair(weights),
            "product" => new SinrProduct(weights),
            "energy" => energy,
            _ => energy with { Targets = targets, Multipliers = dense.ForAll(0.1), Penalties = weights },
        };
        double Moved(int beam, double step)
        {
            double[] moved = [.. x.Select((own, i) => own + (i == beam ? step : 0))];
            return objective.Value(dense.Sinrs(moved), moved.Sum(own => own * own));
        }

        foreach (var (beam, slope) in new Iterate(problem, objective, x).Gradient.Index())
        {
            Close.Absolute((Moved(beam, 1e-6) - Moved(beam, -1e-6)) / 2e-6, 2 * slope, 1e-7);
        }
    }

    // It is cancelled from within, at a known step, so no clock is needed.
    [Fact]
    public void ASearchStopsAtItsNextStepOnceItIsCancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var plain = DenseProblem.Typical.ToProblem();
        var problem = new PowerProblem(plain.Beams, plain.Limits, plain.Options, new(1, cancellation.Token));
        var objective = new Cancelling(cancellation, plain.Weights);
        Assert.Throws<OperationCanceledException>(() => LocalSearch.Allocate(problem, objective));
        Assert.Equal(5, objective.Calls);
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

    private sealed class Cancelling(CancellationTokenSource cancellation, double[] weights) : IObjective
    {
        private readonly SumSe _inner = new(weights);

        public int Calls { get; private set; }

        public double Value(double[] sinrs, double power)
        {
            if (++Calls == 5)
            {
                cancellation.Cancel();
            }

            return _inner.Value(sinrs, power);
        }

        public (double[] BySinr, double PowerPrice) Slopes(double[] sinrs, double power) => _inner.Slopes(sinrs, power);

        public double Scale(double value) => value;
    }
}
