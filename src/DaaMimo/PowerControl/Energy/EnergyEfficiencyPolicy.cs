using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Energy;

/// <summary>
/// A local maximum of rate over consumed power, with every user at or above its target if there is one. The method of
/// multipliers climbs a little from each other policy's allocation, and then to the top from the best of them.
/// </summary>
internal sealed class EnergyEfficiencyPolicy
{
    private const int MaxRounds = 60, LastRounds = 5;

    // Enough to tell the starts apart.
    private const double RoughTolerance = 1e-2;

    // A penalty is this many times the user's own slope. It grows whenever a round fails to halve the error.
    private const double FirstStiffness = 2, StiffnessGrowth = 2, MaxStiffness = 1e6;

    private readonly PowerProblem _problem;
    private readonly EfficiencyObjective _efficiency;
    private readonly double[] _targets, _interior;

    private EnergyEfficiencyPolicy(PowerProblem problem, Consumption consumption, double[] targets, double[] feasible)
    {
        _problem = problem;
        _efficiency = new(consumption);
        _targets = targets;
        _interior = MeetsTargets(problem.MaxMinByNewton.Amplitudes) ? problem.MaxMinByNewton.Amplitudes : feasible;
    }

    /// <param name="targets">Empty for none.</param>
    public static Allocation Allocate(PowerProblem problem, Consumption consumption, double[] targets)
    {
        var least = targets is [] ? null : MinPowerPolicy.Allocate(problem, targets);
        if (least is not null && !problem.Meets(least.Amplitudes, targets))
        {
            return least;
        }

        var search = new EnergyEfficiencyPolicy(problem, consumption, targets, least?.Amplitudes ?? []);
        return search.Maximise(least).HeldTo(problem, targets);
    }

    private Allocation Maximise(Allocation? least)
    {
        var sumSe = LocalSearch.Allocate(_problem, new SumSe(_problem.Weights)).Amplitudes;
        double[][] rivals = [.. _problem.Starts.Select(start => start()), _interior, sumSe];
        Top[] starts =
        [
            .. rivals.Select(x => TopAt(x, new double[_targets.Length])),
            .. least is null ? [] : new[] { TopAt(least.Amplitudes, MultipliersOf(least)) },
        ];
        var tolerance = _problem.Options.Tolerance;
        var rough = new Top[starts.Length];
        _problem.Workers.For(starts.Length, 1000 * _problem.PassOperations, i =>
            rough[i] = Climb(starts[i], Math.Max(RoughTolerance, tolerance)));
        var best = Climb(rough.Concat(starts).MaxBy(top => top.Value)!, tolerance);

        // As in the other local searches, noise breaks a symmetry that would hold the climb on a saddle.
        var random = new RandomStream(key: 0);
        for (var shakes = 0; shakes < LocalSearch.MaxShakes; shakes++)
        {
            var shaken = _problem.Limits.Relieve(LocalSearch.Shaken(best.Amplitudes, ref random));
            var top = Climb(best with { Amplitudes = shaken }, tolerance);
            var hasRisen = top.Value > best.Value + (tolerance * (1 + Vectors.Sum(best.Multipliers)));
            if (!hasRisen)
            {
                break;
            }

            best = top;
        }

        // The climb's last tolerance must not leave it below a rival that was the optimum all along.
        var amplitudes = starts.Prepend(best).MaxBy(top => top.Value)!.Amplitudes;
        return new(amplitudes, best.IsStationary ? Status.Local : Status.Uncertified);
    }

    private Top Climb(Top start, double tolerance)
    {
        var (x, multipliers) = (start.Amplitudes, start.Multipliers);
        var (stiffness, error, steps) = (FirstStiffness, 1.0, _problem.Options.StepLimits.Ascent);
        for (var round = 1; ; round++)
        {
            var objective = Augmented(x, multipliers, stiffness);
            var accuracy = _targets is [] ? tolerance : Math.Max(tolerance, Math.Min(0.1 * error, RoughTolerance));

            // A round ends early while the multipliers still move, but then its momentum is worth keeping.
            var limits = new StepLimits(Ascent: error <= tolerance ? steps / LastRounds : steps / MaxRounds);
            var problem = _problem.With(_problem.Options with { Tolerance = accuracy, StepLimits = limits });
            var point = LocalSearch.Maximise(problem, new(problem, objective, x));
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
        var rate = _problem.Beams.Receive(amplitudes).Sinrs().Sum(SpectralEfficiency.Nats);
        var penalties = Vectors.From(_targets.Length, user =>
            stiffness * (multipliers[user] + (_targets[user] / (1 + _targets[user]) / rate)));
        return _efficiency with { Targets = _targets, Multipliers = multipliers, Penalties = penalties };
    }

    /// <summary>What the targets cost at the least power, less what the users' rates earn anyway.</summary>
    private double[] MultipliersOf(Allocation least)
    {
        var received = _problem.Beams.Receive(least.Amplitudes);
        var (slopes, price) = _efficiency.Slopes(received.Sinrs(), Vectors.Dot(least.Amplitudes, least.Amplitudes));
        return Vectors.From(_problem.Users, user => Math.Max(
            0, (price * (least.Prices?.Lambda[user] ?? 0) * received.InterferencePlusNoise(user)) - (slopes[user] * _targets[user])));
    }

    private bool MeetsTargets(double[] amplitudes) => _problem.Meets(amplitudes, _targets);

    /// <summary>The feasible set is convex, so a share of an interior point mends any shortfall.</summary>
    private Top TopAt(double[] amplitudes, double[] multipliers)
    {
        var (low, high) = MeetsTargets(amplitudes) ? (0, 0) : (Tolerances.Rounding, 1.0);
        while (high > 1.1 * low)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = MeetsTargets(_problem.Mix(amplitudes, _interior, middle)) ? (low, middle) : (middle, high);
        }

        var x = high == 0 ? amplitudes : _problem.Mix(amplitudes, _interior, high);
        return new(x, multipliers, _efficiency.Value(_problem.Beams.Receive(x).Sinrs(), Vectors.Dot(x, x)));
    }

    /// <summary>Amplitudes that meet the targets, with their efficiency.</summary>
    private sealed record Top(double[] Amplitudes, double[] Multipliers, double Value, bool IsStationary = false);
}
