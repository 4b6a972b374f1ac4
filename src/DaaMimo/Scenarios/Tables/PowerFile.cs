using DaaMimo.Files.Binary;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>One link's power: in watts, as a share of its cell's, or both. An absent column gives NaN.</summary>
internal readonly record struct GivenPower(int Line, int User, int Array, double Watts, double Share, double GainDb);

/// <summary>A power allocation from a file: an array in watts, or rows, perhaps for several points and drops.</summary>
internal sealed class PowerFile : ArraySource
{
    private const int EveryDrop = -1;
    private const double MaxPower = 1e30;

    // The keys that have columns, and each distinct combination of their values.
    private readonly Key[] _keys = [];
    private readonly OrderedDictionary<string, Point> _points = [];

    public PowerFile(DataSource file)
        : base(file, Spec)
    {
        if (Values is not null)
        {
            FirstGainsDb = Values.Origin.Kind is FileKind.Mat or FileKind.Zip ? GainsBeside(Values, file.Stream) : null;
            return;
        }

        using var csv = file.OpenCsv(Form);
        _keys = [.. csv.Columns.Distinct().Select(Keys.Find).OfType<Key>().Where(key => key.CanBeSwept)];
        Columns = csv.Describe([.. Form.Required, .. Form.Optional, .. _keys.Select(key => key.Name)]);
        var keyColumns = Array.ConvertAll(_keys, key => csv.Column(key.Name));
        int user = csv.Column("user"), array = csv.Column("array"), drop = csv.Column("drop");
        int watts = csv.Column("power_w"), share = csv.Column("power_share"), gain = csv.Column("gain_db");
        while (csv.Next())
        {
            var cells = Array.ConvertAll(keyColumns, csv.Text);
            _points.TryAdd(string.Join('\n', cells), new(cells, []), out var index);
            var drops = _points.GetAt(index).Value.Drops;
            var number = drop < 0 ? EveryDrop : csv.Index(drop, Limits.PointsTimesDrops);
            var rows = drops.GetValueOrDefault(number) ?? (drops[number] = []);
            var link = (User: csv.Index(user, Limits.Users), Array: csv.Index(array, Limits.Arrays));
            rows.Add(new((int)csv.Line, link.User, link.Array, Power(watts), Power(share), Gain()));
        }

        HasQuoteInComment = csv.HasQuoteInComment;

        // This column only hints at the network that the powers are for, so a bad cell is not an error.
        double Gain() => gain >= 0 && Numbers.TryReal(csv.Text(gain), out var gainDb) ? gainDb : double.NaN;

        double Power(int column) => column < 0 ? double.NaN : csv.Number(column, 0, MaxPower);
    }

    /// <summary>By array and user, the first drop of a variable gain_db that stands beside the powers.</summary>
    public Matrix? FirstGainsDb { get; }

    public static CsvForm Form { get; } = new(
        ["user", "array", "power_w"], ["power_share", "drop"], "user,array,power_w\n1,1,0.2\n1,2,0.05")
    {
        Alternatives = [["user", "array", "power_share"]],
        Otherwise = "\nOr it may be a matrix of powers in watts, with a row for each array and a column for each user.",
    };

    private static ArraySpec Spec => ArraySpec.OfPairs("powers") with
    {
        LongForm = Form,
        Kinds = [VariableKind.Real, VariableKind.Sparse],
        WhyInvalid = watts => watts is >= 0 and <= MaxPower ? null : "a power is in watts, from 0 to 1e30.",
    };

    public override double HeldBytes =>
        base.HeldBytes + _points.Values.Sum(point => point.Drops.Values.Sum(FileLimits.BytesOf));

    /// <summary>The cells by which a scenario's point chooses its rows.</summary>
    public string Choice(Scenario scenario) => string.Join('\n', PointsOf(scenario).SelectMany(point => point.Cells));

    /// <summary>Throws if the file has no rows for this point and drop.</summary>
    public List<GivenPower> RowsFor(Scenario scenario, int drop)
    {
        var points = PointsOf(scenario);
        if (points.Count == 0)
        {
            var values = string.Join(", ", _keys.Select(key => $"{key}={ValueKind.Format(scenario.Value(key))}"));
            throw new InputException(
                Columns!.Header,
                $"no row is for {values}. "
                + "A column named after a key selects the point; without it, the rows apply to all the key's values.");
        }

        List<GivenPower> rows = [.. points.SelectMany(point => point.RowsOf(drop))];
        return rows.Count > 0
            ? rows
            : throw new InputException(Columns!.Header, $"no row is for drop {drop + 1}. List it, or lower drops.");
    }

    // They only hint at the network that the powers are for, so any other gain_db is not an error.
    private static Matrix? GainsBeside(NamedArray watts, Stream stream)
    {
        var (file, name) = (new ArrayFile(stream, new(watts.Source)), watts.Origin.Selector.Variable ?? "");
        var variable = file.Find($"{name[..(name.LastIndexOf('.') + 1)]}gain_db") ?? file.Find("gain_db");
        if (variable is not { Kind: VariableKind.Real } || !variable.Shape.SequenceEqual(watts.Shape))
        {
            return null;
        }

        var gains = NamedArray.Of(variable.Read(), ArraySpec.OfPairs("gains"), watts.Origin, noPathValue: null);
        return Matrix.From(gains.Arrays, gains.Users, (array, user) => gains[new(0, array, user)]);
    }

    // How well a cell matches the key's value, or −1. A file matches a suffix of its path; longer is better.
    private static int Fit(Scenario scenario, Key key, string cell) => scenario.Value(key) switch
    {
        _ when cell is "" or "NA" or "NaN" => scenario.IsGiven(key) ? -1 : 1,
        DataFile file => IsSameFile(cell, file) ? cell.Length : -1,
        double value => Numbers.Rounded(CsvLines.NumberIn(cell)) == Numbers.Rounded(value) ? 0 : -1,
        var value when key.Kind.IsNumber => IsSameWhole(cell, ValueKind.Format(value)) ? 0 : -1,
        var value => cell.Equals(ValueKind.Format(value), StringComparison.OrdinalIgnoreCase) ? 0 : -1,
    };

    private static bool IsSameFile(string cell, DataFile file) =>
        ValueKind.Format(file).Replace('\\', '/').EndsWith($"/{cell.TrimStart('\'')}", StringComparison.Ordinal);

    private static bool IsSameWhole(string cell, string value) =>
        Numbers.TryDecimal(cell, out var theirs) && Numbers.TryDecimal(value, out var ours) && theirs == ours;

    // Several, if one value is spelt in several ways.
    private List<Point> PointsOf(Scenario scenario)
    {
        var fitting =
            from point in _points.Values
            let fits = _keys.Select((key, i) => Fit(scenario, key, point.Cells[i])).ToList()
            where !fits.Contains(-1)
            group point by fits.Sum();
        return [.. fitting.MaxBy(group => group.Key) ?? Enumerable.Empty<Point>()];
    }

    private sealed record Point(string[] Cells, Dictionary<int, List<GivenPower>> Drops)
    {
        public List<GivenPower> RowsOf(int drop) =>
            Drops.GetValueOrDefault(EveryDrop) ?? Drops.GetValueOrDefault(drop) ?? [];
    }
}
