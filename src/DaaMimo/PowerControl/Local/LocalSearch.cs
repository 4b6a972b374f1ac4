using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl.Local;

/// <summary>The best of the local maxima that are reached from three other policies' allocations.</summary>
internal static class LocalSearch
{
    // A shake moves each amplitude by up to this share, and is repeated while it pays.
    private const double Shake = 0.05;
    private const int MaxShakes = 20;

    // A faint user is tried at powers that fall by this factor, about 8 dB.
    private const double TrialPowerRatio = 6;

    public static Allocation Allocate(PowerProblem problem, IUtility utility, double tolerance)
    {
        Func<Allocation>[] starts =
        [
            () => EqualPerCell.Allocate(problem),
            () => Fractional.Allocate(problem, 0.5),
            () => MaxMinPolicy.Allocate(problem, Solver.Newton, tolerance),
        ];
        var tops = new Iterate[starts.Length];
        problem.Workers.For(starts.Length, 1000 * problem.PassOperations, i =>
            tops[i] = Maximise(problem, new(problem, utility, starts[i]().Amplitudes), tolerance));
        var best = LeaveSaddles(problem, tops.MaxBy(top => top.Objective)!, tolerance);
        return new(best.Amplitudes, best.IsStationary(tolerance) ? Status.Local : Status.Uncertified);
    }

    public static Iterate Maximise(PowerProblem problem, Iterate point, double tolerance)
    {
        for (var stepsLeft = problem.StepLimits.Ascent; ; stepsLeft--)
        {
            var (top, steps) = Ascent.Climb(problem, point, tolerance, stepsLeft);
            stepsLeft -= steps;
            point = stepsLeft > 0 && top.IsStationary(tolerance) ? ReviewFaintUsers(problem, top, tolerance) : top;
            if (point == top)
            {
                return top;
            }
        }
    }

    /// <summary>The starts and the gradient keep a layout's symmetry, so a climb can end on a saddle. A random shake breaks it.</summary>
    private static Iterate LeaveSaddles(PowerProblem problem, Iterate point, double tolerance)
    {
        var random = new RandomStream(key: 0);
        for (var shakes = 0; shakes < MaxShakes; shakes++)
        {
            var shaken = Array.ConvertAll(point.Amplitudes, amplitude => amplitude * (1 + (Shake * ((2 * random.Uniform()) - 1))));
            var top = Maximise(problem, point.At(problem.Limits.ScaleToLimit(shaken)), tolerance);
            if (!(top.Objective > point.Objective + (tolerance * point.Scale)))
            {
                break;
            }

            point = top;
        }

        return point;
    }

    /// <summary>
    /// A user at zero power has zero gradient, even where serving it would pay. So each is tried off, and on at many
    /// powers.
    /// </summary>
    private static Iterate ReviewFaintUsers(PowerProblem problem, Iterate point, double tolerance)
    {
        var negligible = tolerance * point.Scale;
        var (lambda, received) = (point.Lambda, point.Received);
        var faint = Enumerable.Range(0, problem.Users)
            .Where(user => lambda[user] * received.Disturbance(user) < negligible && received.Sinr(user) < 1)
            .ToList();
        if (faint.Count == 0)
        {
            return point;
        }

        // A group with power to spare has a price of zero, and a direction needs one above that.
        var mu = Array.ConvertAll(point.GroupPrices(), price => price + (1e-9 * point.Scale));
        var directions = new Directions(problem, lambda, problem.Limits.BeamPrices(mu)).Amplitudes;
        foreach (var user in faint)
        {
            var before = point;
            if (point.Received.Signal[user] > 0 && WithSignal(before, user, 0) is var off && off.Objective >= point.Objective)
            {
                point = off;
            }

            var own = directions.AsSpan(problem.Beams.Of(user));
            for (var power = 1 / Vectors.Dot(own, own); power > negligible * received.Disturbance(user); power /= TrialPowerRatio)
            {
                point = WithSignal(before, user, power) is var on && on.Objective > point.Objective + (0.01 * negligible) ? on : point;
            }
        }

        return point;

        // Any group that this overloads is scaled back.
        Iterate WithSignal(Iterate from, int user, double power)
        {
            double[] amplitudes = [.. from.Amplitudes];
            Vectors.Scale(amplitudes.AsSpan(problem.Beams.Of(user)), Math.Sqrt(power), directions.AsSpan(problem.Beams.Of(user)));
            return from.At(problem.Limits.Relieve(amplitudes));
        }
    }
}
