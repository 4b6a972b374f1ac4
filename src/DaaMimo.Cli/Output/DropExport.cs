using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Precoding;
using DaaMimo.Scenarios;

namespace DaaMimo.Cli.Output;

/// <summary>The files of an export, with all digits, so that its scenario gives the same results to the last bit.</summary>
internal sealed class DropExport(Network network, PaperTerms coefficients)
{
    public const string Title = "# One drop, written by daamimo export.";

    // What the files do not already hold.
    private static readonly Key[] CarriedOver = [.. Keys.All.Where(key => key.Name.Split('.')[0] is "network" or "radio" or "power"),
        Keys.Antennas, Keys.SpacingWavelengths, Keys.HeightM, Keys.Model, Keys.AngularSpreadDeg, Keys.RingRadiusM];

    public static IReadOnlyList<(string Name, Action<DropExport, Destination> Write)> Files { get; } =
    [
        ("scenario.yaml", (export, to) => to.WriteText(export.Scenario())),
        ("arrays.csv", (export, to) => export.WriteArrays(to)),
        ("users.csv", (export, to) => export.WriteUsers(to)),
        ("gains.csv", (export, to) => export.WriteGains(to)),
        ("chi.csv", (export, to) => export.WriteChi(to)),
        ("zeta.csv", (export, to) => export.WriteZeta(to)),
        ("xi.csv", (export, to) => export.WriteXi(to)),
    ];

    // Links with no path are listed too, with zeros, as in the rows of `run --level links`.
    private IEnumerable<Entry> Links => Enumerable.Range(0, network.Users)
        .SelectMany(user => network.Deployment.ArraysOfCell[network.Deployment.Users[user].Cell].Select(array => new Entry(user, array, network.Links.Find(user, array))));

    private static Column<Entry>[] LinkColumns => [Column<Entry>.Ordinal("user", row => row.User), Column<Entry>.Ordinal("array", row => row.Array)];

    private static Column<Entry> Receiver => Column<Entry>.Ordinal("receiver", row => row.Receiver);

    private static Column<int>[] SiteColumns(Site[] sites) =>
        [Column<int>.Ordinal("cell", i => sites[i].Cell), Column<int>.Exact("x_m", i => sites[i].Position.X), Column<int>.Exact("y_m", i => sites[i].Position.Y)];

    private static Column<Entry> Coefficient(string name, Func<Entry, double> value) => Column<Entry>.Exact(name, row => row.Link < 0 ? 0 : value(row));

    private string Scenario()
    {
        var original = network.Deployment.Scenario;
        var values = CarriedOver.Where(key => key.AppliesTo(original) && (key != Keys.HeightM || original.ScatteringRadiusM is not null)).ToDictionary(key => key, original.Value);
        (values[Keys.ArraysFile], values[Keys.UsersFile], values[Keys.GainsFile], values[Keys.PilotLength]) = ("arrays.csv", "users.csv", "gains.csv", network.Radio.PilotLength);
        var scenario = new Scenario(original.Source, values.ToDictionary(entry => entry.Key, entry => new Setting(entry.Value, new(original.Source))));
        return $"{Title}\n# The SINR's noise term σ² is {Numbers.Exact(Math.Pow(10, -network.DownlinkSnrDb / 10))}.\n{ScenarioWriter.Write(new(scenario, []), _ => false, (_, file, _) => file.FullPath)}";
    }

    private void WriteArrays(Destination to)
    {
        var arrays = network.Deployment.Arrays;
        new Table<int>(to, [.. SiteColumns(arrays), Column<int>.Exact("facing_deg", i => Math.IEEERemainder(arrays[i].FacingDeg - 180, 360) + 180)]).Write(Enumerable.Range(0, arrays.Length));
    }

    private void WriteUsers(Destination to) =>
        new Table<int>(to, [.. SiteColumns(network.Deployment.Users), Column<int>.Ordinal("pilot", user => network.Pilots[user])]).Write(Enumerable.Range(0, network.Users));

    private void WriteGains(Destination to) => new Table<Entry>(to,
    [
        Column<Entry>.Ordinal("array", row => row.Array),
        Column<Entry>.Ordinal("user", row => row.User),
        Column<Entry>.Exact("gain_db", row => network.GainDb[row.Array, row.User]),
        Column<Entry>.Exact("angle_from_broadside_deg", row => network.AngleDeg[row.Array, row.User]),
    ]).Write(Enumerable.Range(0, network.Arrays * network.Users).Select(pair => new Entry(pair % network.Users, pair / network.Users)));

    private void WriteChi(Destination to) => new Table<Entry>(to, [.. LinkColumns, Coefficient("chi", row => coefficients.Chi(row.Link))]).Write(Links);

    private void WriteZeta(Destination to) =>
        new Table<Entry>(to, [Receiver, .. LinkColumns, Coefficient("zeta", row => coefficients.Zeta(row.Link, row.Receiver))]).Write(AtEachReceiver());

    private void WriteXi(Destination to) =>
        new Table<Entry>(to, [Receiver, .. LinkColumns, Coefficient("xi", row => coefficients.Xi(row.Link, row.Receiver))]).Write(AtEachReceiver().Where(row => Sharer(row) >= 0));

    private int Sharer(Entry row) => Array.BinarySearch(network.Links.Sharers[row.User], row.Receiver);

    private IEnumerable<Entry> AtEachReceiver()
    {
        var links = Links.ToList();
        return Enumerable.Range(0, network.Users).SelectMany(receiver => links.Select(link => link with { Receiver = receiver }));
    }

    private sealed record Entry(int User, int Array, int Link = -1, int Receiver = -1);
}
