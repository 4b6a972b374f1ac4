using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>A drop's network as a scenario with its input files.</summary>
internal static class NetworkFiles
{
    private const string Title = "# One drop, written by daamimo export.";
    private const string ArraysName = "arrays.csv", UsersName = "users.csv", GainsName = "gains.csv";
    private const string ClustersTitle = "# Who serves whom: a row for each array, and a column for each user.";
    private const string NoPositions = "# The gains came with no positions, so every site is written at the origin.\n";

    private static readonly string[] OwnEquipment =
        ["antennas", SiteFile.RowsColumn, "height_m", "power_dbm", "switched_on"];

    // The files hold the outcome of these stages. The keys of any other stage are carried over.
    private static readonly Stage[] HeldInFiles = [Stage.Drops, Stage.Sites, Stage.Gains, Stage.Assignment];

    public static ExportFile[] All { get; } =
    [
        new("scenario.yaml", Title, (drop, to) => to.WriteText(Preamble(drop) + Scenario(drop))),
        new(ArraysName, "cell,x_m,y_m", (drop, to) => WriteArrays(drop.Settings.Scenario, drop.FullNetwork, to)),
        new(UsersName, "cell,x_m,y_m", (drop, to) => WriteUsers(drop.FullNetwork, to)),
        new(GainsName, "array,user,gain_db", (drop, to) => WriteGains(drop.FullNetwork, to)),
    ];

    /// <summary>This drop's links, where a file gave the clusters.</summary>
    public static ExportFile Clusters { get; } =
        new("clusters.csv", ClustersTitle, (drop, to) => WriteClusters(drop.FullNetwork, to));

    /// <summary>This drop's rows of the power file, for the policy given.</summary>
    public static ExportFile Powers { get; } = ExportFile.Csv(
        "powers.csv",
        GivenPowers,
        Column<LinkPower>.Ordinal("user", row => row.User),
        Column<LinkPower>.Ordinal("array", row => row.Array),
        Column<LinkPower>.Exact("power_w", row => row.Watts));

    private static IEnumerable<LinkPower> GivenPowers(PreparedDrop drop)
    {
        var (powers, referenceW) = (drop.GivenByLink, drop.Network.Equipment.ReferenceW);
        return drop.ListedLinks
            .Where(link => link.Link >= 0)
            .Select(link => new LinkPower(link.User, link.Array, powers[link.Link] * referenceW));
    }

    private static string Preamble(PreparedDrop drop) =>
        $"{Title}\n{DescribeNoise(drop.Network)}{(drop.Settings.Scenario.HasPositions ? "" : NoPositions)}";

    private static string DescribeNoise(Network network)
    {
        var noise = Math.Pow(10, -network.DownlinkSnrDb / 10);
        var terms = Array.ConvertAll(network.Equipment.CellPowers, power => Numbers.Exact(noise / power));
        var cells = terms.Index().Where(cell => network.Deployment.ActiveArraysOfCell[cell.Index] is not []).ToList();
        return cells.TrueForAll(cell => cell.Item == cells[0].Item)
            ? $"# The SINR's noise term σ² is {cells[0].Item}.\n"
            : string.Concat(cells.Select(cell => OfCell(cell.Index)));

        string OfCell(int cell) => $"# For the links of cell {cell + 1}, the noise term σ² is {terms[cell]}.\n";
    }

    private static string Scenario(PreparedDrop drop)
    {
        var original = drop.Settings.Scenario;
        var values = Keys.All
            .Where(key => key.AppliesTo(original) && key.StagesIn(original).Except(HeldInFiles).Any())
            .Where(key => !key.AddsEnergyColumns || original.IsGiven(key))
            .ToDictionary(key => key, original.Value);
        values[Keys.ArraysFile] = ArraysName;
        values[Keys.UsersFile] = UsersName;
        values[Keys.GainsFile] = GainsName;
        values[Keys.ClustersFile] = original.IsGiven(Keys.ClustersFile) ? Clusters.Name : null;
        values[Keys.PowerFile] = original.Lists(Policy.Given) ? Powers.Name : null;
        values[Keys.CovariancesFile] = original.IsGiven(Keys.CovariancesFile) ? ChannelFiles.CovariancesValue : null;
        values[Keys.MeansFile] = original.IsGiven(Keys.MeansFile) ? ChannelFiles.MeansValue : null;
        values[Keys.PilotLength] = drop.Network.Radio.PilotLength;
        var settings = values.ToDictionary(entry => entry.Key, entry => new Setting(entry.Value, new(original.Source)));
        return ScenarioWriter.Write(new(new(original.Source, settings), []), _ => false, (_, file, _) => file.FullPath);
    }

    private static Column<int>[] SiteColumns(Site[] sites) =>
    [
        Column<int>.Ordinal("cell", i => sites[i].Cell),
        Column<int>.Exact("x_m", i => sites[i].Position.X),
        Column<int>.Exact("y_m", i => sites[i].Position.Y),
    ];

    private static void WriteArrays(Scenario scenario, Network network, Destination to)
    {
        var arrays = network.Deployment.Arrays;
        var facing = Column<int>.Exact("facing_deg", i => Math.IEEERemainder(arrays[i].FacingDeg - 180, 360) + 180);
        var file = scenario.ListedArrays;
        var own = OwnEquipment.Where(name => file?.Values(name) is not null)
            .Select(name => Column<int>.Exact(name, i => file!.Values(name)![i]));
        new Table<int>(to, [.. SiteColumns(arrays), facing, .. own]).Write(Enumerable.Range(0, arrays.Length));
    }

    private static void WriteUsers(Network network, Destination to)
    {
        var pilot = Column<int>.Ordinal("pilot", user => network.ByUser[user].Pilot);
        var users = network.Deployment.Users;
        Column<int>[] weight = Array.Exists(users, user => user.Weight != 1)
            ? [Column<int>.Exact(SiteFile.WeightColumn, user => users[user].Weight)]
            : [];
        new Table<int>(to, [.. SiteColumns(users), pilot, .. weight]).Write(Enumerable.Range(0, users.Length));
    }

    private static void WriteGains(Network network, Destination to) => new Table<Pair>(to,
    [
        Column<Pair>.Ordinal("array", pair => pair.Array),
        Column<Pair>.Ordinal("user", pair => pair.User.Number),
        Column<Pair>.Exact("gain_db", pair => pair.User.GainDb[pair.Array]),
        Column<Pair>.Exact("angle_from_broadside_deg", pair => pair.User.AngleDeg[pair.Array]),
    ]).Write(Enumerable.Range(0, network.Arrays).SelectMany(_ => network.ByUser, (a, user) => new Pair(a, user)));

    private static void WriteClusters(Network network, Destination to)
    {
        var users = Enumerable.Range(0, network.Users);
        var rows = Enumerable.Range(0, network.Arrays).Select(array =>
            string.Join(',', users.Select(user => network.Links.Find(user, array) < 0 ? 0 : 1)));
        to.WriteText($"{string.Join('\n', rows.Prepend(ClustersTitle))}\n");
    }

    private sealed record Pair(int Array, User User);

    private sealed record LinkPower(int User, int Array, double Watts);
}
