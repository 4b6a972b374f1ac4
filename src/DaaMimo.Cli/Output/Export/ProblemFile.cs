using DaaMimo.Files.Binary;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>A drop's power control problem as `solve` reads it, in watts.</summary>
internal static class ProblemFile
{
    public const string Name = "problem.npz";

    // Each served user's number in the network. It also marks the file as an export's.
    private const string UserNumbers = "user_number";

    public static ExportFile File { get; } = new(Name, Write) { IsOurs = HasUserNumbers };

    /// <summary>Whether no matrix would be past the size that `solve` reads.</summary>
    public static bool Fits(PreparedDrop drop) =>
        (double)drop.Beams.Count * sizeof(double) * Math.Max(
            drop.Beams.Users * drop.Network.Channel.MeanGains.Parts, drop.Network.Equipment.Limits.Length)
        < FileLimits.DataBytes;

    private static bool HasUserNumbers(string path) =>
        ArrayFile.Satisfies(path, own => own.Find(UserNumbers) is not null);

    private static void Write(PreparedDrop drop, Destination to) => to.Write(() =>
    {
        var (beams, network, numbers) = (drop.Beams, drop.Network, drop.Precoded.LimitNumbers);
        double noise = drop.Precoded.Noise, referenceW = drop.Network.Equipment.ReferenceW;
        var allBeams = Enumerable.Range(0, beams.Count);
        using var file = new NpzWriter(to.Stream);
        var receivers = Enumerable.Range(0, beams.Users);
        var means = receivers.SelectMany(_ => allBeams, (u, e) => beams.Mean(e, u) * Math.Sqrt(noise));
        if (drop.Network.Channel.MeanGains.AreComplex)
        {
            file.Write("mean", [beams.Users, beams.Count], means);
        }
        else
        {
            file.Write("mean", [beams.Users, beams.Count], means.Select(mean => mean.Real));
        }

        WriteMatrix("variance", beams.Users, (user, beam) => beams.Noncoherent[beam, user] * noise);
        file.Write("user", [beams.Count], beams.UserOf.Select(user => user + 1));
        var groupsOf = drop.Precoded.Limits.GroupsOf;
        var limits = network.Equipment.Limits.Select((own, g) => numbers.Contains(g) ? own * referenceW : 1).ToList();
        WriteMatrix("share", limits.Count, (g, e) => Array.Find(groupsOf[e], own => numbers[own.Group] == g).Share);
        file.Write("limit", [limits.Count], limits);
        file.Write("se_weight", [beams.Users], network.Deployment.Weights);
        if (!drop.Precoded.SpanClusters)
        {
            file.Write("array", [beams.Count], network.Links.ArrayOf.Select(array => array + 1));
        }

        file.Write("noise", [], [noise * referenceW]);
        file.Write(UserNumbers, [beams.Users], network.ByUser.Select(user => user.Number + 1));

        void WriteMatrix(string name, int rows, Func<int, int, double> entry) =>
            file.Write(name, [rows, beams.Count], Enumerable.Range(0, rows).SelectMany(_ => allBeams, entry));
    });
}
