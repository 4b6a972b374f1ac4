using System.Text.RegularExpressions;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Arrays or users, one per row. Cells and pilots count from 0. An absent column gives null.</summary>
internal sealed partial class SiteFile : DataFile
{
    public const string RowsColumn = "antenna_rows", DowntiltColumn = "downtilt_deg", WeightColumn = "se_weight";

    private const string Complex = "position";

    private static readonly string[] Latitudes = ["latitude", "lat"];
    private static readonly string[] Longitudes = ["longitude", "lon", "lng", "long"];

    private static readonly string[][] OtherPositions =
        [["easting", "northing"], .. from east in Longitudes from north in Latitudes select new[] { east, north }];

    private readonly List<long> _lines = [];
    private readonly Dictionary<string, List<double>> _values;

    private SiteFile(DataSource file, CsvForm form, int limit, string noun)
        : base(file)
    {
        var map = form.Map!;
        form = form with { Otherwise = $"\nColumns with other names are mapped by {map.Key}: [ours=theirs, …]." };
        (var header, NoPositions) = SiteHeader.Find(CsvLines.Head(file.Stream, Source), form, Source);
        using var csv = file.OpenCsv(form, header);
        var usesBearing = csv.Column("facing_deg") < 0 || map.Targets.Contains("bearing_deg");
        var read = form.Optional.Intersect(csv.Columns).Except([usesBearing ? "facing_deg" : "bearing_deg"]);
        _values = read.ToDictionary(name => name, _ => new List<double>());
        IsInDegrees = AreDegrees(csv.Choice);
        Columns = csv.Describe([.. csv.Choice, .. _values.Keys]);
        if (map.Targets.Except(Columns.Read).FirstOrDefault() is { } idle)
        {
            throw new InputException(
                Columns.Header, $"{map.Key} maps '{idle}', but other columns are read instead. Map both of a pair.");
        }

        // A mapping says which positions are meant.
        var others = csv.Choice.Any(map.Targets.Contains) ? [] : form.Choices;
        UnusedPair = others.LastOrDefault(pair => pair.All(Columns.Ignored.Contains)) ?? [];
        var idColumn = csv.Column(noun);
        var lastId = double.NegativeInfinity;
        var unused = Array.ConvertAll(Columns.Ignored, csv.Column);
        var varying = new HashSet<string>();
        string[]? firstRow = null;
        while (csv.Next())
        {
            if (Count == limit)
            {
                throw new InputException(csv.Place, $"the file is over the limit of {Numbers.Grouped(limit)} {noun}s.");
            }

            if (idColumn >= 0 && Numbers.TryReal(csv.Text(idColumn), out var id))
            {
                FirstUnsortedLine ??= id < lastId ? csv.Line : null;
                lastId = id;
            }

            firstRow ??= Array.ConvertAll(unused, csv.Text);
            varying.UnionWith(Columns.Ignored.Where((_, i) => csv.Text(unused[i]) != firstRow[i]));
            _lines.Add(csv.Line);
            Positions.Add(HasPositions ? ReadPosition(csv) : default);
            UnusedPositions.AddRange(UnusedPair is [var east, var north] ? [(NumberIn(east), NumberIn(north))] : []);
            foreach (var (name, values) in _values)
            {
                values.Add(name == "cell" ? ReadCell(csv, map) : ReadValue(csv, name));
            }
        }

        HasQuoteInComment = csv.HasQuoteInComment;
        Columns = Columns with { Varying = [.. varying] };
        (Cells, Pilots, Antennas) = (Whole("cell"), Whole("pilot"), Whole("antennas"));
        HighestCell = (Cells?.Max() ?? 0) + 1;

        double NumberIn(string column) => CsvLines.NumberIn(csv.Text(csv.Column(column)));
    }

    public static CsvForm UserForm { get; } = new(
        ["x_m", "y_m"], ["cell", "pilot", WeightColumn], "x_m,y_m\n700,0\n-120.5,410")
    {
        Alternatives = OtherPositions,
        ComplexColumn = Complex,
    };

    public static CsvForm ArrayForm { get; } = UserForm with
    {
        Optional =
        [
            "cell", "facing_deg", "bearing_deg", "antennas", "height_m", "power_dbm", "switched_on",
            RowsColumn, DowntiltColumn,
        ],
        Example = "x_m,y_m\n300,0\n-150,260",
    };

    public int Count => _lines.Count;

    /// <summary>East and north: metres, or else longitude and latitude.</summary>
    public List<(double X, double Y)> Positions { get; } = [];

    public bool IsInDegrees { get; }

    /// <summary>Null if the file has positions. Otherwise the error for a scenario that needs them.</summary>
    public InputException? NoPositions { get; }

    public bool HasPositions => NoPositions is null;

    /// <summary>A second pair of columns with positions, east and north, or none.</summary>
    public string[] UnusedPair { get; }

    /// <summary>What those columns hold, with NaN for a cell that is no number.</summary>
    public List<(double X, double Y)> UnusedPositions { get; } = [];

    public int[]? Cells { get; }

    public int[]? Pilots { get; }

    public int[]? Antennas { get; }

    public int[]? Rows => field ??= Whole(RowsColumn);

    public IReadOnlyList<double>? HeightsM => Values("height_m");

    public IReadOnlyList<double>? Weights => Values(WeightColumn);

    public IReadOnlyList<double>? PowersDbm => Values("power_dbm");

    /// <summary>Counting from 1, as the file does.</summary>
    public int HighestCell { get; }

    /// <summary>The first line on which the index column decreases.</summary>
    public long? FirstUnsortedLine { get; }

    public static SiteFile ReadArrays(DataSource file) =>
        new(file, ArrayForm with { Map = MapOf(file, Keys.ArrayColumns) }, Limits.Arrays, "array");

    public static SiteFile ReadUsers(DataSource file) =>
        new(file, UserForm with { Map = MapOf(file, Keys.UserColumns) }, Limits.Users, "user");

    public static bool AreDegrees(string[] pair) => pair.Any(Longitudes.Contains);

    /// <summary>An optional column as it was written.</summary>
    public IReadOnlyList<double>? Values(string column) => _values.GetValueOrDefault(column);

    /// <summary>Anticlockwise from east. A bearing runs clockwise from north.</summary>
    public double FacingDeg(int row) => Values("facing_deg")?[row] ?? (90 - Values("bearing_deg")?[row]) ?? 0;

    public bool IsOn(int row) => Values("switched_on")?[row] != 0;

    public Place PlaceOf(int row) => new(Source, _lines[row]);

    private static ColumnMap MapOf(DataSource file, Key<ColumnMap?> key) => file.Options.Get(key) ?? new(key.Name, []);

    // Identifiers would be wrong in every row, so the first stops the reading.
    private static int ReadCell(CsvInput csv, ColumnMap map)
    {
        var text = csv.Text(csv.Column("cell"));
        var isIdentifier = !CsvLines.IsMissing(text) && CsvLines.NumberIn(text) is double.NaN or > Limits.Cells;
        return !isIdentifier ? csv.Index(csv.Column("cell"), Limits.Cells) : throw new InputException(
            csv.Place,
            $"column 'cell': found {Names.Quote(text)}, but cells are numbered from 1 to at most "
            + $"{Numbers.Grouped(Limits.Cells)}. Number them so, or set the column aside with {map.Adding("cell=")}. "
            + "Without it, all arrays form one cell, and users follow users.association.");
    }

    private static double Degrees(CsvInput csv, int column, double min, double max, string outOfRange = "")
    {
        var text = csv.Text(column);
        if (CsvLines.IsNumber(text.TrimEnd('°')) || Sexagesimal().Match(text) is not { Success: true } match)
        {
            return csv.Number(column, min, max, outOfRange: outOfRange);
        }

        var parts = match.Groups["part"].Captures.Select((part, i) => CsvLines.NumberIn(part.Value) / Math.Pow(60, i));
        var degrees = (text.AsSpan().ContainsAny("SW-−") ? -1 : 1) * parts.Sum();
        throw new InputException(
            csv.Place,
            $"column '{csv.NameOf(column)}': {Names.Quote(text)} is in degrees, minutes and seconds, or has a compass "
            + $"letter. Save decimal degrees, with south and west negative: here {Numbers.Fixed(degrees, 6)}.");
    }

    [GeneratedRegex(
        """^[NSEW+−-]? ?(?:(?<part>[0-9]{1,3}(?:[.,][0-9]+)?)(?:[°º:'′’"″” ]+|(?=[NSEW]|$))){1,3}[NSEW]?$""")]
    private static partial Regex Sexagesimal();

    private static double ReadValue(CsvInput csv, string name) => name switch
    {
        "switched_on" => csv.Switch(csv.Column(name)),
        "pilot" => csv.Index(csv.Column(name), (int)Limits.Magnitude),
        DowntiltColumn => ReadDowntilt(csv),
        WeightColumn => ReadWeight(csv),
        "antennas" or RowsColumn => csv.Count(csv.Column(name), Limits.Antennas),
        "power_dbm" => csv.Number(csv.Column(name), -Limits.Decibels, Limits.Decibels, outOfRange: " Is it in mW?"),
        _ => csv.Number(csv.Column(name), -Limits.Magnitude, Limits.Magnitude),
    };

    private (double X, double Y) ReadPosition(CsvInput csv)
    {
        if (csv.Choice is not [var east, var north])
        {
            return csv.ComplexNumber(csv.Column(Complex), Limits.Magnitude);
        }

        var (x, y) = (csv.Column(east), csv.Column(north));
        return IsInDegrees
            ? (Degrees(csv, x, -180, 360), Degrees(csv, y, -90, 90, " Are latitude and longitude swapped?"))
            : (csv.Number(x, -Limits.Magnitude, Limits.Magnitude), csv.Number(y, -Limits.Magnitude, Limits.Magnitude));
    }

    private static double ReadWeight(CsvInput csv)
    {
        var column = csv.Column(WeightColumn);
        var weight = csv.Number(column, double.MinValue, double.MaxValue);
        return Limits.IsWeight(weight) ? weight : throw new InputException(
            csv.Place,
            $"column '{csv.NameOf(column)}': found {Names.Quote(csv.Text(column))}, but a weight must be {Limits.WeightRule}.");
    }

    // Older files may have this column with anything in it, so a bad value is an error only where it is used.
    private static double ReadDowntilt(CsvInput csv)
    {
        var column = csv.Column(DowntiltColumn);
        var isTilt = Numbers.TryReal(csv.Text(column).Replace(',', '.'), out var degrees) && Math.Abs(degrees) <= 90;
        return isTilt ? csv.Number(column, -90, 90) : double.NaN;
    }

    private int[]? Whole(string column) => Values(column)?.Select(value => (int)value).ToArray();
}
