using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Tests.Precoding;

public class RouteTests : Sandbox
{
    public static TheoryData<string> Routes => [.. Enum.GetNames<Route>()];

    // A new route fails here until it has a network that takes it.
    [Theory]
    [MemberData(nameof(Routes))]
    public void EachRouteGivesWhatThePlainWayGives(string name)
    {
        var route = Enum.Parse<Route>(name);
        var (network, scheme, tolerance) = route switch
        {
            Route.PlaneWaves or Route.Levinson => (new TestNetwork(Antennas: 64), Scheme.Mr, 1e-9),
            Route.SinglePrecision => (new TestNetwork(PhaseErrorRad: 0.2), Scheme.PMmse, 1e-4),
            Route.FourierEstimates => (new TestNetwork(Cells: 7, ArraysPerCell: 1, UsersPerCell: 2, Antennas: 59, Pilots: 2), Scheme.LMmse, 1e-9),
            Route.UserSide => (new TestNetwork(Antennas: 24), Scheme.LpMmse, 1e-9),
            _ => throw new NotSupportedException(name),
        };
        Plan fast = network.Plan(scheme, allowed: [route]), plain = network.Plan(scheme, allowed: []);
        var (expected, actual) = (Moments(plain), Moments(fast));
        Assert.Equal([route], fast.Taken);
        Assert.Empty(plain.Taken);
        Assert.All(expected.PairWith(actual), pair => Close.Relative(pair.First, pair.Second, tolerance));
    }

    [Theory]
    [InlineData("arrays.antennas=64", "plane-waves, levinson")]
    [InlineData("channel.model=uncorrelated", "plain")]
    public void TheTimingsNameTheRoutes(string setting, string routes) =>
        Assert.Matches($"\nroutes +{routes}\n", Run(Small, "--set", setting, "--timings").Ok().Messages);

    private static double[] Moments(Plan plan)
    {
        var beams = (plan.Precoder.HasClosedForm ? ClosedForm.Compute(plan, Workers.Single, Arena.Heap) : Sampler.Compute(plan, Workers.Single)).Beams;
        var received = beams.Receive(Vectors.From(beams.Count, beam => 0.1 + (0.01 * beam)));
        return [.. beams.Signal, .. received.Noncoherent, .. received.Coherent];
    }
}
