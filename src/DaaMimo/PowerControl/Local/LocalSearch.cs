using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.Local;

/// <summary>The best of the local maxima that are reached from the problem's starts and from max-min.</summary>
internal static class LocalSearch
{
    // A shake moves each amplitude by up to this share, and is repeated while it pays.
    private const double Shake = 0.05;
    public const int MaxShakes = 20;

    // A faint user is tried at powers that fall by this factor, about 8 dB.
    private const double TrialPowerRatio = 6;

    public static Allocation Allocate(PowerProblem problem, IObjective objective)
    {
        Func<double[]>[] starts = [.. problem.Starts, () => problem.MaxMinByNewton.Amplitudes];
        var tops = new Iterate[starts.Length];
        problem.Workers.For(starts.Length, 1000 * problem.PassOperations, i =>
            tops[i] = Maximise(problem, new(problem, objective, starts[i]())));
        var best = LeaveSaddles(problem, tops.MaxBy(top => top.Objective)!);
        return new(best.Amplitudes, best.IsStationary ? Status.Local : Status.Uncertified);
    }

    public static Iterate Maximise(PowerProblem problem, Iterate point)
    {
        for (var stepsLeft = problem.Options.StepLimits.Ascent; ; stepsLeft--)
        {
            var (top, steps) = Ascent.Climb(problem, point, stepsLeft);
            stepsLeft -= steps;
            point = stepsLeft > 0 && top.IsStationary ? ReviewIdleBeams(problem, ReviewFaintUsers(problem, top)) : top;
            if (point == top)
            {
                return top;
            }
        }
    }

    public static double[] Shaken(double[] amplitudes, ref RandomStream random)
    {
        double[] shaken = [.. amplitudes];
        foreach (ref var x in shaken.AsSpan())
        {
            x *= 1 + (Shake * ((2 * random.Uniform()) - 1));
        }

        return shaken;
    }

    /// <summary>The gradient keeps a layout's symmetry, so a climb can end on a saddle. Noise breaks it.</summary>
    private static Iterate LeaveSaddles(PowerProblem problem, Iterate point)
    {
        var random = new RandomStream(key: 0);
        for (var shakes = 0; shakes < MaxShakes; shakes++)
        {
            var top = Maximise(problem, point.At(problem.Limits.ScaleToLimit(Shaken(point.Amplitudes, ref random))));
            if (!(top.Objective > point.Objective + (problem.Options.Tolerance * point.Scale)))
            {
                break;
            }

            point = top;
        }

        return point;
    }

    /// <summary>Where beams add in power, an idle one has no gradient either, but it has a slope in power.</summary>
    private static Iterate ReviewIdleBeams(PowerProblem problem, Iterate point)
    {
        if (point.PowerSlopes is not { } slopes)
        {
            return point;
        }

        var (limits, negligible) = (problem.Limits, problem.Options.Tolerance * point.Scale);
        var prices = limits.BeamPrices(point.GroupPrices());
        foreach (var (group, members) in limits.Members.Index())
        {
            var beam = members.MaxBy(member => slopes[member.Beam] - prices[member.Beam]).Beam;
            var before = point;
            var profit = slopes[beam] - prices[beam];
            for (var power = limits.Budget[group]; power * profit > negligible; power /= TrialPowerRatio)
            {
                double[] amplitudes = [.. before.Amplitudes];
                amplitudes[beam] = Math.Sqrt((amplitudes[beam] * amplitudes[beam]) + power);
                var on = before.At(limits.Relieve(amplitudes));
                point = on.Objective > point.Objective + (0.1 * negligible) ? on : point;
            }
        }

        return point;
    }

    /// <summary>At zero power the gradient is zero even where serving would pay, so many powers are tried.</summary>
    private static Iterate ReviewFaintUsers(PowerProblem problem, Iterate point)
    {
        var negligible = problem.Options.Tolerance * point.Scale;
        var (lambda, received) = (point.Lambda, point.Received);
        var faint = Enumerable.Range(0, problem.Users)
            .Where(u => lambda[u] * received.InterferencePlusNoise(u) < negligible && received.Sinr(u) < 1)
            .ToList();
        if (faint.Count == 0)
        {
            return point;
        }

        // A group with power to spare has a price of zero, and a direction needs one above that.
        var mu = Array.ConvertAll(point.GroupPrices(), price => price + (1e-9 * point.Scale));
        var directions = new Directions(problem, lambda, problem.Limits.BeamPrices(mu, point.PowerPrice)).Amplitudes;
        foreach (var user in faint)
        {
            var before = point;
            var off = before.Received.Signal[user] > 0 ? WithSignal(before, user, 0) : before;
            point = off.Objective >= before.Objective ? off : before;

            var own = directions.AsSpan(problem.Beams.Of(user));
            var minPower = negligible * received.InterferencePlusNoise(user);
            for (var power = 1 / Vectors.Dot(own, own); power > minPower; power /= TrialPowerRatio)
            {
                var on = WithSignal(before, user, power);
                point = on.Objective > point.Objective + (0.01 * negligible) ? on : point;
            }
        }

        return point;

        // Any group that this overloads is scaled back.
        Iterate WithSignal(Iterate from, int user, double power)
        {
            double[] amplitudes = [.. from.Amplitudes];
            var beams = problem.Beams.Of(user);
            Vectors.Scale(amplitudes.AsSpan(beams), Math.Sqrt(power), directions.AsSpan(beams));
            return from.At(problem.Limits.Relieve(amplitudes));
        }
    }
}
