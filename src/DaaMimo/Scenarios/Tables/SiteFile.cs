using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Arrays or users, one per row. Cells and pilots count from 0. An absent column gives null.</summary>
internal sealed class SiteFile : DataFile
{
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
        using var csv = new CsvInput(file.Stream, file.Source, form, file.Warnings);
        var read = form.Optional.Intersect(csv.Columns).Except(csv.Column("facing_deg") < 0 ? [] : ["bearing_deg"]);
        _values = read.ToDictionary(name => name, _ => new List<double>());
        IsInDegrees = Longitudes.Contains(csv.Choice[0]);
        Columns = csv.Describe([.. csv.Choice, .. _values.Keys]);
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
            Positions.Add(ReadPosition(csv));
            foreach (var (name, values) in _values)
            {
                values.Add(ReadValue(csv, name));
            }
        }

        HasQuoteInComment = csv.HasQuoteInComment;
        Columns = Columns with { Varying = [.. varying] };
        (Cells, Pilots, Antennas) = (Whole("cell"), Whole("pilot"), Whole("antennas"));
        HighestCell = (Cells?.Max() ?? 0) + 1;
    }

    public static CsvForm UserForm { get; } = new(["x_m", "y_m"], ["cell", "pilot"], "x_m,y_m\n700,0\n-120.5,410")
    {
        Alternatives = OtherPositions,
        ComplexColumn = Complex,
    };

    public static CsvForm ArrayForm { get; } = UserForm with
    {
        Optional = ["cell", "facing_deg", "bearing_deg", "antennas", "height_m", "power_dbm"],
        Example = "x_m,y_m\n300,0\n-150,260",
    };

    public int Count => _lines.Count;

    /// <summary>East and north: metres, or else longitude and latitude.</summary>
    public List<(double X, double Y)> Positions { get; } = [];

    public bool IsInDegrees { get; }

    public int[]? Cells { get; }

    public int[]? Pilots { get; }

    public int[]? Antennas { get; }

    public IReadOnlyList<double>? HeightsM => Values("height_m");

    public IReadOnlyList<double>? PowersDbm => Values("power_dbm");

    /// <summary>Counting from 1, as the file does.</summary>
    public int HighestCell { get; }

    /// <summary>The first line on which the index column decreases.</summary>
    public long? FirstUnsortedLine { get; }

    public static SiteFile ReadArrays(DataSource file) => new(file, ArrayForm, Limits.Arrays, "array");

    public static SiteFile ReadUsers(DataSource file) => new(file, UserForm, Limits.Users, "user");

    /// <summary>An optional column as it was written.</summary>
    public IReadOnlyList<double>? Values(string column) => _values.GetValueOrDefault(column);

    /// <summary>Anticlockwise from east. A bearing runs clockwise from north.</summary>
    public double FacingDeg(int row) => Values("facing_deg")?[row] ?? (90 - Values("bearing_deg")?[row]) ?? 0;

    public Place PlaceOf(int row) => new(Source, _lines[row]);

    private static double ReadValue(CsvInput csv, string name) => name switch
    {
        "cell" => csv.Index(csv.Column(name), Limits.Cells),
        "pilot" => csv.Index(csv.Column(name), (int)Limits.Magnitude),
        "antennas" => csv.Count(csv.Column(name), Limits.Antennas),
        "height_m" => csv.Number(csv.Column(name), 0, Limits.Magnitude),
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
            ? (csv.Number(x, -180, 360), csv.Number(y, -90, 90, outOfRange: " Are latitude and longitude swapped?"))
            : (csv.Number(x, -Limits.Magnitude, Limits.Magnitude), csv.Number(y, -Limits.Magnitude, Limits.Magnitude));
    }

    private int[]? Whole(string column) => Values(column)?.Select(value => (int)value).ToArray();
}
