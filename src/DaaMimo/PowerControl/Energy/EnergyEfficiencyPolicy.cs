using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Energy;

/// <summary>
/// A local maximum of rate over consumed power, with every user at or above its target if there is one. The method of
/// multipliers climbs a little from each other policy's allocation, and then to the top from the best of them.
/// </summary>
internal sealed class EnergyEfficiencyPolicy(
    PowerProblem problem, Consumption consumption, double[] targets, double[] interior)
{
    private const int MaxRounds = 60, LastRounds = 5;

    // Enough to tell the starts apart.
    private const double RoughTolerance = 1e-2;

    // A penalty is this many times the user's own slope. It grows whenever a round fails to halve the error.
    private const double FirstStiffness = 2, StiffnessGrowth = 2, MaxStiffness = 1e6;

    private readonly EfficiencyObjective _efficiency = new(consumption);

    /// <param name="targets">Empty for none.</param>
    public static Allocation Allocate(PowerProblem problem, Consumption consumption, double[] targets)
    {
        var least = targets is [] ? null : MinPowerPolicy.Allocate(problem, targets);
        if (least is not null && !problem.Meets(least.Amplitudes, targets))
        {
            return least;
        }

        var maxMin = problem.MaxMinByNewton.Amplitudes;
        var interior = least is null || problem.Meets(maxMin, targets) ? maxMin : least.Amplitudes;
        var search = new EnergyEfficiencyPolicy(problem, consumption, targets, interior);
        return search.Maximise(least).HeldTo(problem, targets);
    }

    private Allocation Maximise(Allocation? least)
    {
        var sumSe = LocalSearch.Allocate(problem, new SumSe(problem.Weights)).Amplitudes;
        double[][] rivals = [.. problem.Starts.Select(start => start()), interior, sumSe];
        Top[] starts =
        [
            .. rivals.Select(x => TopAt(x, new double[targets.Length])),
            .. least is null ? [] : new[] { TopAt(least.Amplitudes, MultipliersOf(least)) },
        ];
        var tolerance = problem.Options.Tolerance;
        var rough = new Top[starts.Length];
        problem.Workers.For(starts.Length, 1000 * problem.PassOperations, i =>
            rough[i] = Climb(starts[i], Math.Max(RoughTolerance, tolerance)));
        var first = Climb(rough.Concat(starts).MaxBy(top => top.Value)!, tolerance);
        var best = LocalSearch.LeaveSaddles(first, top => top.Amplitudes, (last, shaken) =>
        {
            var top = Climb(last with { Amplitudes = problem.Limits.Relieve(shaken) }, tolerance);
            return top.Value > last.Value + (tolerance * (1 + Vectors.Sum(last.Multipliers))) ? top : null;
        });

        // The climb's last tolerance must not leave it below a rival that was the optimum all along.
        var amplitudes = starts.Prepend(best).MaxBy(top => top.Value)!.Amplitudes;
        return new(amplitudes, best.IsStationary ? Status.Local : Status.Uncertified);
    }

    private Top Climb(Top start, double tolerance)
    {
        var (x, multipliers) = (start.Amplitudes, start.Multipliers);
        var (stiffness, error, steps) = (FirstStiffness, 1.0, problem.Options.StepLimits.Ascent);
        for (var round = 1; ; round++)
        {
            var objective = Augmented(x, multipliers, stiffness);
            var accuracy = targets is [] ? tolerance : Math.Max(tolerance, Math.Min(0.1 * error, RoughTolerance));

            // A round ends early while the multipliers still move, but then its momentum is worth keeping.
            var limits = new StepLimits(Ascent: error <= tolerance ? steps / LastRounds : steps / MaxRounds);
            var ofRound = problem.With(problem.Options with { Tolerance = accuracy, StepLimits = limits });
            var point = LocalSearch.Maximise(ofRound, new(ofRound, objective, x));
            var sinrs = point.Received.Sinrs();
            (x, multipliers) = (point.Amplitudes, objective.Pulls(sinrs));

            // What the targets' slacks are worth, and what it costs to meet them in full.
            var top = TopAt(x, multipliers);
            var slackWorth = multipliers.Select((nu, user) => nu * Math.Abs(objective.Slack(sinrs, user))).Sum();
            var lastError = error;
            error = Math.Max(slackWorth, _efficiency.Value(sinrs, point.Power) - top.Value) / point.Scale;
            var isDone = accuracy == tolerance && error <= tolerance && point.IsStationary;
            if (isDone || round == MaxRounds)
            {
                return top with { IsStationary = isDone };
            }

            // Once the targets are met, a stiff penalty only slows the climb.
            var growth = error <= tolerance ? 1 / StiffnessGrowth : error > lastError / 2 ? StiffnessGrowth : 1;
            stiffness = Math.Clamp(stiffness * growth, FirstStiffness, MaxStiffness);
        }
    }

    private EfficiencyObjective Augmented(double[] amplitudes, double[] multipliers, double stiffness)
    {
        var rate = problem.Beams.Receive(amplitudes).Sinrs().Sum(SpectralEfficiency.Nats);
        var penalties = Vectors.From(targets.Length, user =>
            stiffness * (multipliers[user] + (targets[user] / (1 + targets[user]) / rate)));
        return _efficiency with { Targets = targets, Multipliers = multipliers, Penalties = penalties };
    }

    /// <summary>What the targets cost at the least power, less what the users' rates earn anyway.</summary>
    private double[] MultipliersOf(Allocation least)
    {
        var received = problem.Beams.Receive(least.Amplitudes);
        var (slopes, price) = _efficiency.Slopes(received.Sinrs(), Vectors.Dot(least.Amplitudes, least.Amplitudes));
        double Cost(int user) => price * (least.Prices?.Lambda[user] ?? 0) * received.InterferencePlusNoise(user);
        return Vectors.From(problem.Users, user => Math.Max(0, Cost(user) - (slopes[user] * targets[user])));
    }

    private bool MeetsTargets(double[] amplitudes) => problem.Meets(amplitudes, targets);

    /// <summary>The feasible set is convex, so a share of an interior point mends any shortfall.</summary>
    private Top TopAt(double[] amplitudes, double[] multipliers)
    {
        var (low, high) = MeetsTargets(amplitudes) ? (0, 0) : (Tolerances.Rounding, 1.0);
        while (high > 1.1 * low)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = MeetsTargets(problem.Mix(amplitudes, interior, middle)) ? (low, middle) : (middle, high);
        }

        var x = high == 0 ? amplitudes : problem.Mix(amplitudes, interior, high);
        return new(x, multipliers, _efficiency.Value(problem.Beams.Receive(x).Sinrs(), Vectors.Dot(x, x)));
    }

    /// <summary>Amplitudes that meet the targets, with their efficiency.</summary>
    private sealed record Top(double[] Amplitudes, double[] Multipliers, double Value, bool IsStationary = false);
}
