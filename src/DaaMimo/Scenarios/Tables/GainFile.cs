using DaaMimo.Files;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>The gain of every pair of an array and a user, and perhaps its angle.</summary>
internal sealed class GainFile : DataFile
{
    private readonly List<Row> _rows = [];

    private GainFile(CsvInput csv)
        : base(csv.Source)
    {
        int array = csv.Column("array"), user = csv.Column("user"), gain = csv.Column("gain_db"), angle = csv.Column("angle_from_broadside_deg");
        HasAngles = angle >= 0;
        while (csv.Next())
        {
            _rows.Add(new(
                (csv.Index(array, Limits.Arrays) * Limits.Users) + csv.Index(user, Limits.Users),
                (int)csv.Line,
                IsNoPath(csv.Text(gain)) ? double.NegativeInfinity : csv.Number(gain, double.MinValue, double.MaxValue, " For no path, write -inf."),
                HasAngles ? csv.Number(angle, -Limits.Magnitude, Limits.Magnitude) : 0));
        }

        _rows.Sort((a, b) => a.Pair != b.Pair ? a.Pair - b.Pair : a.Line - b.Line);
        for (var i = 1; i < _rows.Count; i++)
        {
            if (_rows[i].Pair == _rows[i - 1].Pair)
            {
                csv.Errors.Error(new Place(Source, _rows[i].Line), $"{Describe(_rows[i].Pair)} are listed twice, first on line {_rows[i - 1].Line}. Keep one row.");
            }
        }

        csv.Errors.ThrowIfErrors();
        WarnIfLinear(csv);
    }

    public static CsvForm Form { get; } = new(["array", "user", "gain_db"], ["angle_from_broadside_deg"], "array,user,gain_db\n1,1,-98.2\n1,2,-120.5");

    public bool HasAngles { get; }

    /// <summary>The row of a pair, counted as array × users + user, once <see cref="RequireAllPairs"/> has passed.</summary>
    public Row this[int pair] => _rows[pair];

    public static GainFile Read(CsvInput csv) => new(csv);

    public void RequireAllPairs(int arrays, int users)
    {
        if (_rows.FindIndex(row => row.Pair / Limits.Users >= arrays || row.Pair % Limits.Users >= users) is >= 0 and var extra)
        {
            throw new InputException(new Place(Source, _rows[extra].Line), $"{Describe(_rows[extra].Pair)} are listed, but the network has {arrays} arrays and {users} users.");
        }

        for (var i = 0; i < arrays * users; i++)
        {
            var pair = (i / users * Limits.Users) + (i % users);
            if (i == _rows.Count || _rows[i].Pair != pair)
            {
                throw new InputException(
                    new Place(Source),
                    $"the pair of {Describe(pair)} is missing; {_rows.Count} of the network's {arrays} × {users} pairs are listed. List every pair, with gain_db -inf where there is no path.");
            }
        }
    }

    private static bool IsNoPath(string cell) =>
        cell is ['-' or '−' or '–', not (>= '0' and <= '9'), ..] && cell[1..].ToLowerInvariant() is "inf" or ".inf" or "infinity" or "∞";

    private static string Describe(int pair) => $"array {(pair / Limits.Users) + 1} and user {(pair % Limits.Users) + 1}";

    // Gains over the noise may lie around 0 dB, but not all within a hair of it, and not next to losses of the usual size.
    private void WarnIfLinear(CsvInput csv)
    {
        var others = _rows.Where(row => row.GainDb is not (0 or double.NegativeInfinity)).Select(row => row.GainDb);
        if (others.Any() && others.All(gain => gain is > 0 and < 0.01))
        {
            csv.Warn("linear", _rows[0].Line, "the gains are read as dB, but look linear. Write 10·log10 of each.");
        }
        else if (_rows.FindIndex(row => row.GainDb == 0) is >= 0 and var zero && others.Any() && others.All(gain => gain < -50))
        {
            csv.Warn("linear", _rows[zero].Line, "a gain of 0 dB is a path with no loss. For no path, write -inf.");
        }
    }

    internal readonly record struct Row(int Pair, int Line, double GainDb, double AngleDeg);
}
