using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Optimal;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Studies;

/// <summary>One drop as its policies see it. Each part is computed when it is first needed.</summary>
/// <param name="number">From 0.</param>
/// <param name="arena">The drop lives as long as this.</param>
internal sealed class PreparedDrop(Settings settings, int number, Network full, Workers workers, Arena arena)
{
    public Settings Settings => settings;

    /// <summary>Told the share that is done of a long search.</summary>
    public Action<double>? Progress { get; init; }

    public Network FullNetwork => full;

    /// <summary>With the served users alone.</summary>
    public Network Network => Plan.Network;

    public Plan Plan { get; } = new(full.WithoutUnserved(), settings.Precoder);

    /// <summary>Under an optimal scheme, they are max-min's.</summary>
    public PrecodedBeams Precoded => field ??= settings.Precoder switch
    {
        _ when Network.IsOutage => new(Network, spanClusters: false, arena),
        { IsOptimal: true } => Optimum.Precoded,
        { HasClosedForm: true } => ClosedForm.Compute(Plan, workers, arena),
        _ => Sampler.Compute(Plan, workers),
    };

    public Beams Beams => Precoded.Beams;

    public PowerProblem Problem => field ??= new(Beams, Precoded.Limits, settings.Solver, workers)
    {
        Weights = Network.Deployment.Weights,
        Starts =
        [
            () => ClosedFormPolicies.EqualPerCell(Precoded.Limits, Precoded.Chi, Precoded.Cells),
            () => ClosedFormPolicies.Fractional(Precoded.Limits, Precoded.Chi, exponent: 0.5),
        ],
    };

    /// <summary>Each user's SINR at its weight times the target SE. Empty if there is none.</summary>
    public double[] Targets => settings.TargetSe is { } se ? Problem.Targets(se, Network.Radio.PreLog) : [];

    /// <summary>Max-min over the beams and the powers together.</summary>
    public PrecodedAllocation Optimum => field ??= new OptimalPrecoding(
        Plan, new(settings.PrecodingTolerance, settings.Solver.StepLimits.Passes, Progress), workers).Solve();

    public ListedLink[] ListedLinks => field ??= ListedLink.All(full, settings.ListsWholeCells);

    public double[] GivenByLink => settings.GivenPowers(full, number);

    /// <summary>A served user's number in the full network.</summary>
    public int NumberOf(int served) => Network.ByUser[served].Number;

    /// <summary>A value for each user of the full network, which is 0 for the unserved.</summary>
    public double[] ForEverybody(double[] ofServed) =>
        Vectors.SumBy(Array.ConvertAll(Network.ByUser, user => user.Number), full.Users, ofServed);
}
