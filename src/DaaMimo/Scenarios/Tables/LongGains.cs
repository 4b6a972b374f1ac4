using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>The long form: a row for each pair of an array and a user, with its gain and perhaps its angle.</summary>
internal sealed class LongGains : PairTable
{
    public const string AngleColumn = "angle_from_broadside_deg";

    private readonly List<Row> _rows = [];

    public LongGains(CsvInput csv, double? noPathValue)
        : base(csv.Source, noPathValue)
    {
        int array = csv.Column("array"), user = csv.Column("user");
        int gain = csv.Column(csv.Choice[2]), angle = csv.Column(AngleColumn);
        IsInDb = csv.Choice == Form.Required;
        HasAngles = angle >= 0;
        while (csv.Next())
        {
            var pair = PairOf(csv.Index(array, Limits.Arrays), csv.Index(user, Limits.Users));
            var cell = csv.Text(gain);
            var value = Numbers.TryExtended(cell, out var number) && double.IsInfinity(number) ? number
                : noPathValue is double.NaN && CsvLines.IsMissing(cell) ? double.NaN
                : csv.Number(gain, double.MinValue, double.MaxValue, $" {AdviseOn(cell)}");
            var angleDeg = HasAngles ? csv.Number(angle, -Limits.Magnitude, Limits.Magnitude) : 0;
            _rows.Add(new(pair, (int)csv.Line, value, angleDeg));
        }

        _rows.Sort((a, b) => a.Pair != b.Pair ? a.Pair - b.Pair : a.Line - b.Line);
        var dropAdvice = csv.Column("drop") >= 0 ? " Several drops need a .npy or .mat file." : "";
        foreach (var (first, repeat) in _rows.Zip(_rows.Skip(1)).Where(rows => rows.First.Pair == rows.Second.Pair))
        {
            var cause = $"{repeat} are listed twice, first on line {first.Line}. Keep one row.{dropAdvice}";
            csv.Errors.Error(new Place(Source, repeat.Line), cause);
        }

        csv.Errors.ThrowIfErrors();
        (Arrays, Users) = (_rows[^1].Array + 1, _rows.Max(row => row.User) + 1);
    }

    public static CsvForm Form { get; } = new(
        ["array", "user", "gain_db"], [AngleColumn], "array,user,gain_db\n1,1,-98.2\n1,2,-120.5")
    {
        Alternatives = [["array", "user", "gain"]],
        Otherwise = "\nOr it may be a matrix of plain numbers, such as -98.2, "
            + "with a row for each array and a column for each user.",
    };

    public bool IsInDb { get; }

    public bool HasAngles { get; }

    public double HeldBytes => FileLimits.BytesOf(_rows);

    public IEnumerable<double> AnglesDeg => _rows.Select(row => row.AngleDeg);

    public override double this[TableIndex at] => At(at).Value;

    public double AngleDeg(int array, int user) => At(new(0, array, user)).AngleDeg;

    public override Place PlaceOf(TableIndex at) => new(Source, At(at).Line);

    public override void ForEach(Action<TableIndex, double> visit) =>
        _rows.ForEach(row => visit(new(0, row.Array, row.User), row.Value));

    /// <summary>Throws unless each pair is listed.</summary>
    public override PairTable FittedTo(NetworkSize network)
    {
        var (arrays, users, _) = network;
        if ((Arrays, Users, _rows.Count) == (arrays, users, arrays * users))
        {
            return this;
        }

        if (_rows.Find(row => row.Array >= arrays || row.User >= users) is { Line: > 0 } extra)
        {
            var cause = $"{extra} are listed, but the network has {arrays} arrays and {users} users.";
            throw new InputException(new Place(Source, extra.Line), cause);
        }

        var pairs = Enumerable.Range(0, arrays * users).Select(i => PairOf(i / users, i % users));
        var missing = pairs.Where((pair, i) => i == _rows.Count || _rows[i].Pair != pair).First();
        throw new InputException(
            new Place(Source),
            $"the pair of {new Row { Pair = missing }} is missing; "
            + $"{_rows.Count} of the network's {arrays} × {users} pairs are listed. List every pair. {NoPathAdvice}");
    }

    private static int PairOf(int array, int user) => (array * Limits.Users) + user;

    // A file that lacks pairs is refused later, but may be asked for a value's place before that.
    private Row At(TableIndex at) => _rows.Count == Arrays * Users
        ? _rows[(at.Array * Users) + at.User]
        : _rows.Find(row => row.Pair == PairOf(at.Array, at.User));

    private readonly record struct Row(int Pair, int Line, double Value, double AngleDeg)
    {
        public int Array => Pair / Limits.Users;

        public int User => Pair % Limits.Users;

        public override string ToString() => $"array {Array + 1} and user {User + 1}";
    }
}
