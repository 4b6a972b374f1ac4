using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using DaaMimo.Studies;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Precoding;

public class SinglePrecisionTests(ITestOutputHelper log) : Sandbox
{
    internal static Route[] InDoubles { get; } = [.. Enum.GetValues<Route>().Except([Route.SinglePrecision])];

    // A gain's variance is a small difference here, and single precision would be wrong by many standard errors.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ItIsNotUsedWhereAGainHardlyVaries(bool isRician)
    {
        var network = new TestNetwork { KFactorDb = 60 };
        network = network with { Channel = network.Channel with { HasLinesOfSight = isRician, Estimator = isRician ? Estimator.Mmse : Estimator.Perfect } };
        double[] Variances(Route[] allowed) =>
            Sampler.Compute(network.Plan(Scheme.PMmse, 100, Normalization.Instant, allowed), Workers.Single).Beams.Noncoherent.Entries.ToArray();
        Assert.Equal(Variances(InDoubles), Variances(null));
    }

    // The pilots' powers run past where singles are given up, and the downlink is so strong that no noise hides an error.
    [Theory]
    [InlineData("mr")]
    [InlineData("rzf")]
    [InlineData("l-mmse")]
    [InlineData("p-rzf")]
    [InlineData("p-mmse")]
    public void ItsErrorIsFarBelowThatOfSamplingAtAnySnr(string scheme)
    {
        var shares = new List<double>();
        for (var seed = 0; seed < 96; seed++)
        {
            var path = Write("study.yaml", $$"""
                network: {cells: 1, cell_radius_m: 100}
                arrays: {placement: random, per_cell: 3, antennas: {{(seed % 2 == 0 ? 2 : 13)}}}
                users: {placement: random, per_cell: 4}
                pilots: {length: {{(seed % 3 == 0 ? 2 : 4)}}}
                clusters: {rule: strongest, size: 2}
                channel: {angular_spread_deg: {{(seed % 5 < 2 ? 1 : 30)}}}
                precoding: {scheme: {{scheme}}, realizations: 1003, normalization: {{(scheme == "mr" || seed % 7 < 2 ? "instant" : "average")}}}
                radio: {pilot_power_dbm: {{-60 + (seed * 5 % 96)}}, cell_power_dbm: 80}
                seed: {{seed}}
                """);
            var study = Study.Load(path);
            var (network, precoder) = (study.NetworkOf(new(0, 0)), study.Sweep.At(0).Precoder);
            var exact = Sampler.Compute(new(network, precoder, InDoubles), Workers.Single);
            var fast = Sampler.Compute(new(network, precoder), Workers.Single).Beams;
            double Distance(Beams other) => Math.Sqrt(Ses(exact.Beams).Zip(Ses(other), (one, two) => Math.Pow(one - two, 2)).Sum());
            shares.Add(Distance(fast) / (Distance(exact.Sample.Half.Beams) * exact.Sample.ErrorFactor));
        }

        log.WriteLine($"{scheme}: at most {shares.Max():G2} of the sampling error, and {shares.Count(share => share == 0)} networks in double precision");
        Assert.InRange(shares.Max(), 1e-9, 0.01);
        Assert.Contains(0, shares);

        static IEnumerable<double> Ses(Beams beams) => beams.Receive(Vectors.From(beams.Count, _ => 0.3)).Sinrs().Select(sinr => Math.Log2(1 + sinr));
    }
}
