using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Studies;

/// <summary>One drop, ready for its policies. Its network has the served users alone.</summary>
internal sealed record PreparedDrop(Scenario Scenario, Network Network, PowerProblem Problem)
{
    public Beams Beams => Problem.Beams;

    /// <summary>Its number, from 0.</summary>
    public required int Drop { get; init; }

    public required ServedUsers Served { get; init; }

    public Network FullNetwork => Served.FullNetwork;

    /// <summary>Null under the closed form.</summary>
    public Sample? Sample { get; init; }

    public Allocation Allocate(Policy policy)
    {
        var settings = Settings.ForPolicies(Scenario) with
        {
            TargetSinr = SpectralEfficiency.SinrFor(Scenario.Get(Keys.TargetSe) ?? 0, Network.Radio.PreLog),
            Amplitudes = policy == Policy.Given ? GivenPowers.Amplitudes(GivenByLink(), Beams) : [],
        };
        var allocation = Policies.Allocate(policy, Problem, settings);
        return Sample is not null && allocation.Status == Status.Exact ? allocation with { Status = Status.Sampled } : allocation;
    }

    public ListedLink[] ListLinks() => ListedLink.All(Scenario, FullNetwork);

    /// <summary>Each link's power in the scenario's power file, over the reference power.</summary>
    public double[] GivenByLink() => GivenPowers.ByLink(Scenario, FullNetwork, Drop);
}
