using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Energy;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Bounds;
using DaaMimo.Precoding.Optimal;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Studies;

/// <summary>One drop, ready for its policies.</summary>
/// <param name="Drop">Its number, from 0.</param>
/// <param name="Sample">Null under the closed form.</param>
internal sealed record PreparedDrop(
    Scenario Scenario, int Drop, ServedUsers Served, PrecodedBeams Precoded, PowerProblem Problem, Sample? Sample)
{
    /// <summary>What forms the beams. Under an optimal scheme it holds the prices that were found.</summary>
    public Precoder Precoder => Optimum?.Pass.Precoder ?? Settings.ForPrecoding(Scenario);

    /// <summary>Under an optimal scheme, the powers come with the beams.</summary>
    public Optimum? Optimum { get; init; }

    /// <summary>With the served users alone.</summary>
    public Network Network => Served.Network;

    public Network FullNetwork => Served.FullNetwork;

    public Beams Beams => Problem.Beams;

    public Allocation Allocate(Policy policy)
    {
        if (Optimum is not null)
        {
            return Optimum.Allocation;
        }

        var limits = Problem.Limits;
        var targetSinr = SpectralEfficiency.SinrFor(Scenario.Get(Keys.TargetSe) ?? 0, Network.Radio.PreLog);
        var result = policy switch
        {
            Policy.Equal => Fixed(ClosedFormPolicies.Equal(Precoded.Chi, Precoded.PowerOfAllCells)),
            Policy.EqualPerCell => Fixed(ClosedFormPolicies.EqualPerCell(limits, Precoded.Chi, Precoded.Cells)),
            Policy.Uniform => Fixed(ClosedFormPolicies.Uniform(limits)),
            Policy.Fractional => Fixed(Fractional()),
            Policy.Given => Fixed(GivenPowers.Amplitudes(GivenByLink(), Precoded)),
            Policy.EnergyEfficiency => EnergyEfficiencyPolicy.Allocate(Problem, Energy().ForSearch(Network), targetSinr),
            Policy.MinConsumption => MinConsumptionPolicy.Allocate(Problem, Energy().ForSwitching(Network), targetSinr),
            _ => Policies.Optimise(policy, Problem, targetSinr),
        };
        return Sample is not null && result.Status == Status.Exact ? result with { Status = Status.Sampled } : result;

        Allocation Fixed(double[] amplitudes) => Allocation.AsGiven(limits, amplitudes);
        EnergyModel Energy() => new(Scenario, ArrayUse.All(Network, Scenario.Get(Keys.Limit)));
    }

    /// <summary>The SEs of each allocation under the scenario's bound, and then from half of the samples.</summary>
    public double[][] SampleBound(Allocation[] allocations, Workers workers)
    {
        var (precoder, half) = (Precoder, Sample?.Half ?? Precoded);
        Trial[] trials =
        [
            .. allocations.Select(own => new Trial(own.Amplitudes, Precoded, precoder.Realizations)),
            .. allocations.Select(own => new Trial(own.Amplitudes, half, precoder.Realizations / 2)),
        ];
        return new SampledBound(Network, precoder, Scenario.Get(Keys.Bound), Scenario.Get(Keys.CoherenceSamples))
            .Compute(trials, workers);
    }

    public ListedLink[] ListLinks() => ListedLink.All(Scenario, FullNetwork);

    /// <summary>Each link's power in the scenario's power file / reference power.</summary>
    public double[] GivenByLink() => GivenPowers.ByLink(Scenario, FullNetwork, Drop);

    private double[] Fractional()
    {
        var basis = Scenario.Get(Keys.Basis) == FractionalBasis.Gain ? Precoded.Gain : Precoded.Chi;
        var exponent = Scenario.Get(Keys.FractionalExponent);
        if (!Precoder.IsJoint || Scenario.Get(Keys.PeakExponent) is not { } peakExponent)
        {
            return ClosedFormPolicies.Fractional(Problem.Limits, basis, exponent);
        }

        var peakShares = Vectors.From(Network.Users, user => Vectors.Max(Precoded.Share.AsSpan(Network.Links.Of(user))));
        return ClosedFormPolicies.FractionalByPeak(Problem.Limits, basis, exponent, peakShares, peakExponent);
    }
}
