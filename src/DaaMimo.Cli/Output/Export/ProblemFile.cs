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
            drop.Beams.Users * (drop.Network.Channel.MeanGains.AreComplex ? 2 : 1), drop.Problem.Limits.Count)
        < FileLimits.DataBytes;

    private static bool HasUserNumbers(string path)
    {
        try
        {
            using var file = ArrayFile.Open(path);
            return file.Find(UserNumbers) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static void Write(PreparedDrop drop, Destination to) => to.Write(() =>
    {
        var (beams, limits) = (drop.Beams, drop.Problem.Limits);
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
        WriteMatrix("share", limits.Count, (g, e) => Array.Find(limits.GroupsOf[e], own => own.Group == g).Share);
        file.Write("limit", [limits.Count], limits.Budget.Select(budget => budget * referenceW));
        file.Write("noise", [], [noise * referenceW]);
        file.Write(UserNumbers, [beams.Users], beams.UserOf.Distinct().Select(user => drop.NumberOf(user) + 1));

        void WriteMatrix(string name, int rows, Func<int, int, double> entry) =>
            file.Write(name, [rows, beams.Count], Enumerable.Range(0, rows).SelectMany(_ => allBeams, entry));
    });
}
