using DaaMimo.Files.Binary;
using DaaMimo.Networks;

namespace DaaMimo.Cli.Output.Export;

/// <summary>One drop's share of a user's own covariances and means, in linear gains.</summary>
internal static class ChannelFiles
{
    public const string CovariancesValue = "covariances.npy[array user antenna antenna]";
    public const string MeansValue = "means.npy[array user antenna]";

    public static ExportFile Covariances { get; } = Declare(CovariancesValue, own => own.Covariances, antennaAxes: 2);

    public static ExportFile Means { get; } = Declare(MeansValue, own => own.Means!.Value, antennaAxes: 1);

    private static ExportFile Declare(string value, Func<OwnChannel, Matrix> pick, int antennaAxes) =>
        new(value.Split('[')[0], (drop, to) => to.Write(() => Write(drop.FullNetwork, pick, antennaAxes, to.Stream)))
        {
            // A .npy file has no room for a mark, so the scenario beside it must name it.
            IsOurs = path => File.ReadAllText(Path.Combine(Path.GetDirectoryName(path)!, NetworkFiles.All[0].Name))
                .Contains(value, StringComparison.Ordinal),
        };

    private static void Write(Network network, Func<OwnChannel, Matrix> pick, int antennaAxes, Stream stream)
    {
        var entries =
            from array in Enumerable.Range(0, network.Arrays)
            from user in Enumerable.Range(0, network.Users)
            let scale = Decibels.ToLinear(network.GainDb(array, user) * antennaAxes / 2)
            from entry in pick(network.ByUser[user].OwnChannel!).Row(array).AsComplex().ToArray()
            select scale * entry;
        int[] shape = [network.Arrays, network.Users, .. Enumerable.Repeat(network.Equipment.Antennas[0], antennaAxes)];
        NpzWriter.WriteNpy(stream, shape, entries);
    }
}
