using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>The long form: a row for each pair of an array and a user, with its gain and perhaps its angle.</summary>
internal sealed class LongGains : GainTable
{
    public const string AngleColumn = "angle_from_broadside_deg";

    private readonly List<Row> _rows = [];
    private readonly string _source;

    public LongGains(DataSource file)
    {
        using var csv = new CsvInput(file.Stream, _source = file.Source, Form, file.Warnings);
        int array = csv.Column("array"), user = csv.Column("user"), gain = csv.Column(csv.Choice[2]), angle = csv.Column(AngleColumn);
        IsInDb = csv.Choice == Form.Required;
        HasAngles = angle >= 0;
        Described = csv.Describe([.. csv.Choice, .. Form.Optional.Intersect(csv.Columns)]);
        while (csv.Next())
        {
            var pair = (csv.Index(array, Limits.Arrays) * Limits.Users) + csv.Index(user, Limits.Users);
            var value = Numbers.TryExtended(csv.Text(gain), out var number) && double.IsInfinity(number)
                ? number
                : csv.Number(gain, double.MinValue, double.MaxValue, $" {NoPathAdvice}");
            _rows.Add(new(pair, (int)csv.Line, value, HasAngles ? csv.Number(angle, -Limits.Magnitude, Limits.Magnitude) : 0));
        }

        _rows.Sort((a, b) => a.Pair != b.Pair ? a.Pair - b.Pair : a.Line - b.Line);
        var ofDrops = csv.Column("drop") >= 0 ? " Several drops need a .npy or .mat file." : "";
        for (var i = 1; i < _rows.Count; i++)
        {
            if (_rows[i].Pair == _rows[i - 1].Pair)
            {
                csv.Errors.Error(
                    new Place(_source, _rows[i].Line),
                    $"{Describe(_rows[i].Pair)} are listed twice, first on line {_rows[i - 1].Line}. Keep one row.{ofDrops}");
            }
        }

        csv.Errors.ThrowIfErrors();
        (Rows, Columns) = ((_rows[^1].Pair / Limits.Users) + 1, _rows.Max(row => row.Pair % Limits.Users) + 1);
    }

    public static CsvForm Form { get; } = new(["array", "user", "gain_db"], [AngleColumn], "array,user,gain_db\n1,1,-98.2\n1,2,-120.5")
    {
        Alternatives = [["array", "user", "gain"]],
        Otherwise = "\nOr it may be a matrix of plain numbers, such as -98.2, with a row for each array and a column for each user.",
    };

    public override int Rows { get; }

    public override int Columns { get; }

    public bool IsInDb { get; }

    public bool HasAngles { get; }

    public CsvColumns Described { get; }

    public double HeldBytes => ListMemory.Bytes(_rows);

    public IEnumerable<double> AnglesDeg => _rows.Select(row => row.AngleDeg);

    public override double this[GainCell cell] => At(cell).Value;

    public double AngleDeg(int array, int user) => At(new(0, array, user)).AngleDeg;

    public override Place PlaceOf(GainCell cell) => new(_source, At(cell).Line);

    public override void ForEach(Action<GainCell, double> visit) =>
        _rows.ForEach(row => visit(new(0, row.Pair / Limits.Users, row.Pair % Limits.Users), row.Value));

    /// <summary>Never, since the columns are named. Throws unless each pair is listed.</summary>
    public override bool IsTransposedFor(int arrays, int users)
    {
        if ((Rows, Columns, _rows.Count) == (arrays, users, arrays * users))
        {
            return false;
        }

        if (_rows.FindIndex(row => row.Pair / Limits.Users >= arrays || row.Pair % Limits.Users >= users) is >= 0 and var extra)
        {
            throw new InputException(
                new Place(_source, _rows[extra].Line),
                $"{Describe(_rows[extra].Pair)} are listed, but the network has {arrays} arrays and {users} users.");
        }

        var pairs = Enumerable.Range(0, arrays * users).Select(i => (i / users * Limits.Users) + (i % users));
        var missing = pairs.Where((pair, i) => i == _rows.Count || _rows[i].Pair != pair).First();
        throw new InputException(
            new Place(_source),
            $"the pair of {Describe(missing)} is missing; {_rows.Count} of the network's {arrays} × {users} pairs are listed. "
            + $"List every pair. {NoPathAdvice}");
    }

    private static string Describe(int pair) => $"array {(pair / Limits.Users) + 1} and user {(pair % Limits.Users) + 1}";

    // A file that lacks pairs is refused in the end, but is asked for the places of its values first.
    private Row At(GainCell cell) => _rows.Count == Rows * Columns
        ? _rows[(cell.Row * Columns) + cell.Column]
        : _rows.Find(row => row.Pair == (cell.Row * Limits.Users) + cell.Column);

    private readonly record struct Row(int Pair, int Line, double Value, double AngleDeg);
}
