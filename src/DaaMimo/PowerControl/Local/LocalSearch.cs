using DaaMimo.Numerics;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Scenarios;

namespace DaaMimo.PowerControl.Local;

/// <summary>The best of the local maxima that are reached from three other policies' allocations.</summary>
internal static class LocalSearch
{
    public static Allocation Allocate(PowerProblem problem, IUtility utility, double tolerance)
    {
        Func<Allocation>[] starts =
        [
            () => EqualPerCell.Allocate(problem),
            () => Fractional.Allocate(problem, 0.5),
            () => MaxMinPolicy.Allocate(problem, Solver.Newton, tolerance),
        ];
        var tops = new Iterate[starts.Length];
        problem.Workers.For(starts.Length, 1000 * problem.PassOperations, i => tops[i] = Maximise(problem, new(problem, utility, starts[i]().Amplitudes), tolerance));
        var best = tops.MaxBy(top => top.Objective)!;
        return new(best.Amplitudes, best.OptimalityGap() <= tolerance * best.Scale ? Status.Local : Status.Uncertified);
    }

    public static Iterate Maximise(PowerProblem problem, Iterate point, double tolerance)
    {
        for (var stepsLeft = problem.StepLimits.Ascent; ; stepsLeft--)
        {
            var top = Ascent.Climb(problem, point, tolerance, ref stepsLeft);
            point = stepsLeft > 0 ? ReviewFaintUsers(problem, top, tolerance) : top;
            if (point == top)
            {
                return top;
            }
        }
    }

    /// <summary>A user at zero power has zero gradient, even where serving it would pay. So each is tried off, and on at many powers.</summary>
    private static Iterate ReviewFaintUsers(PowerProblem problem, Iterate point, double tolerance)
    {
        var negligible = tolerance * point.Scale;
        var (lambda, received) = (point.Lambda, point.Received);
        var faint = Enumerable.Range(0, problem.Users).Where(user => lambda[user] * received.Disturbance(user) < negligible && received.Sinr(user) < 1).ToList();
        if (faint.Count == 0)
        {
            return point;
        }

        var directions = new Directions(problem, lambda, Array.ConvertAll(point.PowerPrices(), price => price + (1e-9 * point.Scale))).Amplitudes;
        foreach (var user in faint)
        {
            var before = point;
            if (point.Received.Signal[user] > 0 && WithSignal(before, user, 0) is var off && off.Objective >= point.Objective)
            {
                point = off;
            }

            var own = directions.AsSpan(problem.Links.Of(user));
            for (var power = 1 / Vectors.Dot(own, own); power > negligible * received.Disturbance(user); power /= 6)
            {
                point = WithSignal(before, user, power) is var on && on.Objective > point.Objective + (0.01 * negligible) ? on : point;
            }
        }

        return point;

        // Any group that this overloads is scaled back.
        Iterate WithSignal(Iterate from, int user, double power)
        {
            double[] amplitudes = [.. from.Amplitudes];
            Vectors.Scale(amplitudes.AsSpan(problem.Links.Of(user)), Math.Sqrt(power), directions.AsSpan(problem.Links.Of(user)));
            var loads = problem.Limits.Loads(amplitudes);
            return from.At(Vectors.From(amplitudes.Length, link => amplitudes[link] / Math.Sqrt(Math.Max(1, loads[problem.Limits.GroupOf[link]]))));
        }
    }
}
