using DaaMimo.Networks.Building;
using DaaMimo.PowerControl;
using DaaMimo.Precoding.Simulation;

namespace DaaMimo.Studies;

/// <summary>One user's SINR under one policy, as a run has it and from simulated channels.</summary>
internal sealed record Comparison(
    DropId Id, Policy Policy, int Cell, int User, double Sinr, SimulatedSinr Simulated, bool Agrees);

/// <summary>Holds a study's SINRs against simulated channels.</summary>
internal sealed class Verification
{
    /// <summary>The chance that a run with correct SINRs reports any mismatch is below this.</summary>
    private const double FalseAlarm = 1e-3;

    private readonly Study _study;
    private readonly DropSolver _solver;
    private readonly Policy[] _policies;
    private readonly int _realizations;
    private readonly double _quantile;

    public Verification(Study study, int realizations, int threads)
    {
        _study = study;
        _realizations = realizations;
        _solver = new(study, new Workers(study.ThreadsThatFit(threads)));
        _policies = study.Policies;
        var users = 0.0;
        for (var point = 0; point < study.Sweep.PointCount; point++)
        {
            var scenario = study.Sweep.At(point);
            var deployment = NetworkBuilder.Place(scenario, drop: 0);
            var (precoder, antennas) = (scenario.Precoder, scenario.MaxAntennas);
            users += deployment.Users.Length;
            var links = DeploymentBuilder.MaxLinks(scenario, deployment);
            var bytes = ChannelSimulation.EstimateBytes(
                deployment, links, precoder, antennas, _policies.Length, realizations, threads);
            MemoryEstimate.Require(
                MemoryEstimate.DropBytes(deployment, scenario, study.Preflight.ThreadBytes).Least + bytes,
                new(new(scenario.Source), "the simulation", "Use fewer realizations, threads, antennas or users."));
        }

        // Bonferroni's bound: the whole run's chance is shared among its rows.
        _quantile = SimulatedSinr.Quantile(FalseAlarm / (users * study.Drops * _policies.Length), realizations);
    }

    /// <summary>A wrong SINR to use instead, in a test of this check.</summary>
    public Func<ReceivedPowers, int, double>? ClosedForm { get; init; }

    /// <summary>Spoils the beams before any policy sees them, in a test of this check.</summary>
    public Action<Beams>? Corrupt { get; init; }

    /// <summary>The rows of each drop in turn. <paramref name="advance"/> is told each share that is done.</summary>
    public IEnumerable<List<Comparison>> Run(Action<double>? advance = null) =>
        Enumerable.Range(0, _study.DropCount).Select(index => Compare(_study.IdOf(index), advance));

    private List<Comparison> Compare(DropId id, Action<double>? advance)
    {
        var drop = _solver.Prepare(_solver.Begin(id), Arena.Heap);
        var (network, precoder) = (drop.Network, drop.Settings.Precoder);
        Corrupt?.Invoke(drop.Beams);
        var amplitudes = Array.ConvertAll(_policies, policy => drop.Allocate(policy).Allocation.Amplitudes);
        var simulation = new ChannelSimulation(network, precoder, drop.Precoded, amplitudes, _realizations);
        simulation.Run(_solver.Workers, advance);

        var blocks = precoder.HasClosedForm ? double.PositiveInfinity : precoder.Realizations;
        var rows = new List<Comparison>();
        for (var policy = 0; policy < _policies.Length; policy++)
        {
            var received = drop.Beams.Receive(amplitudes[policy]);
            for (var user = 0; user < network.Users; user++)
            {
                var sinr = ClosedForm?.Invoke(received, user) ?? received.Sinr(user);
                var simulated = simulation.Estimate(policy, user);
                if (!double.IsFinite(simulated.Sinr + simulated.Stderr))
                {
                    var cause = $"the gains and powers are too extreme to simulate.{_study.Sweep.Context(id.Point, id.Drop)}";
                    throw new InputException(new Place(drop.Settings.Scenario.Source), cause);
                }

                var agrees = simulated.AgreesWith(sinr, _quantile, blocks);
                var cell = network.Deployment.Users[user].Cell;
                rows.Add(new(id, _policies[policy], cell, drop.NumberOf(user), sinr, simulated, agrees));
            }
        }

        return rows;
    }
}
