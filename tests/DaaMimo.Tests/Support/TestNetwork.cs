using DaaMimo.Networks;
using DaaMimo.Precoding;

namespace DaaMimo.Tests.Support;

/// <summary>A network written in memory, with no scenario: seeded gains and angles, and pilots in turn.</summary>
internal sealed record TestNetwork(int Cells = 2, int ArraysPerCell = 3, int UsersPerCell = 4, int Antennas = 4, int Pilots = 3, double PhaseErrorRad = 0)
{
    public ChannelOptions Channel { get; init; } = new(new(ChannelModel.OneRing, 10, null, null, 0.5), Estimator.Mmse, false, false, false);

    public double KFactorDb { get; init; } = 5;

    /// <summary>Of the strongest pair that there may be. The others are up to 25 dB below.</summary>
    public double PilotSnrDb { get; init; } = 20;

    public Plan Plan(Scheme scheme, int blocks = 101, Normalization normalization = Normalization.Average, Route[] allowed = null) =>
        new(Build(), Precoder.Of(scheme, normalization, blocks), allowed);

    public Network Build()
    {
        Site[] Sites(int perCell) => [.. Enumerable.Range(0, Cells * perCell).Select(i => new Site(i / perCell, i % perCell, default))];
        var sites = new Deployment(new(Layout.Hexagonal, Cells, 100, false, default), new(1, 0), Sites(ArraysPerCell), Sites(UsersPerCell), false);
        var random = new Random(1);
        Matrix gainDb = sites.EachPair((_, _) => -100 - (25 * random.NextDouble())), angleDeg = sites.EachPair((_, _) => 360 * random.NextDouble());
        var k = sites.EachPair((_, _) => Math.Pow(10, KFactorDb / 10));
        var users = sites.Users.Select((site, u) => new User(u, site, u % Pilots, sites.ArraysOfCell[site.Cell], new(gainDb, u), new(angleDeg, u))
        {
            KFactor = Channel.HasLinesOfSight ? new(k, u) : null,
        });
        T[] Each<T>(T value) => [.. sites.Arrays.Select(_ => value)];
        var equipment = new Equipment(Each(Antennas), Each(1), Each(10.0), 30, Each(1.0 / ArraysPerCell), Vectors.From(Cells, _ => 1));
        return new(sites, equipment, new(Pilots, 200, PilotSnrDb + 100, -94, 0.9), Channel, new(true, PhaseErrorRad), [.. users]);
    }
}

internal static class NetworkViews
{
    extension(Network network)
    {
        public int[] Pilots => Array.ConvertAll(network.ByUser, user => user.Pilot);

        public Matrix AllGainsDb => network.Deployment.EachPair(network.GainDb);

        public Matrix AngleDeg => network.Deployment.EachPair((array, user) => network.ByUser[user].AngleDeg[array]);
    }
}
