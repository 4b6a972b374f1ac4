using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.Local;

/// <summary>The best of the local maxima that are reached from the problem's starts and from max-min.</summary>
internal static class LocalSearch
{
    // A shake moves each amplitude by up to this share, and is repeated while it pays.
    private const double Shake = 0.05;
    private const int MaxShakes = 20;

    // A faint user is tried at powers that fall by this factor, about 8 dB.
    private const double TrialPowerRatio = 6;

    public static Allocation Allocate(PowerProblem problem, IObjective objective)
    {
        Func<double[]>[] starts = [.. problem.Starts, () => problem.MaxMinByNewton.Amplitudes];
        var tops = new Iterate[starts.Length];
        problem.Workers.For(starts.Length, 1000 * problem.PassOperations, i =>
            tops[i] = Maximise(problem, new(problem, objective, starts[i]())));
        var best = LeaveSaddles(tops.MaxBy(top => top.Objective)!, top => top.Amplitudes, (last, shaken) =>
        {
            var top = Maximise(problem, last.At(problem.Limits.ScaleToLimit(shaken)));
            return top.Objective > last.Objective + (problem.Options.Tolerance * last.Scale) ? top : null;
        });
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

    /// <summary>The gradient keeps a layout's symmetry, so a climb can end on a saddle. Noise breaks it.</summary>
    /// <param name="climb">From a top and its shaken amplitudes to a clearly higher top, or else null.</param>
    public static T LeaveSaddles<T>(T top, Func<T, double[]> amplitudesOf, Func<T, double[], T?> climb)
    {
        var random = new RandomStream(key: 0);
        for (var shakes = 0; shakes < MaxShakes; shakes++)
        {
            var shaken = Array.ConvertAll(amplitudesOf(top), x => x * (1 + (Shake * ((2 * random.Uniform()) - 1))));
            if (climb(top, shaken) is not { } higher)
            {
                break;
            }

            top = higher;
        }

        return top;
    }

    /// <summary>Where beams add in power, an idle one has no gradient either, but it has a slope in power.</summary>
    private static Iterate ReviewIdleBeams(PowerProblem problem, Iterate point)
    {
        if (point.Slopes.InPowers is not { } slopes)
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
        var (lambda, received) = (point.Slopes.Lambda, point.Received);
        var faint = Enumerable.Range(0, problem.Users)
            .Where(u => lambda[u] * received.InterferencePlusNoise(u) < negligible && received.Sinr(u) < 1)
            .ToList();
        if (faint.Count == 0)
        {
            return point;
        }

        // A group with power to spare has a price of zero, and a direction needs one above that.
        var mu = Array.ConvertAll(point.GroupPrices(), price => price + (1e-9 * point.Scale));
        var directions = new Prices(problem, lambda, mu, point.Slopes.PowerPrice).Directions.Amplitudes;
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
