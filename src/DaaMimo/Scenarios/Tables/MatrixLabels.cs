using static DaaMimo.Files.Csv.CsvLines;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Heuristics that tell a matrix's row and column labels from its values, all in lower case.</summary>
internal static class MatrixLabels
{
    private static readonly string[] ArrayWords =
        ["array", "ap", "bs", "site", "cell", "sector", "gnb", "enb", "ru", "rru", "rrh", "trp"];

    private static readonly string[] UserWords = ["user", "ue", "ms", "u"];

    private static readonly string[] OtherWords =
    [
        "id", "index", "idx", "row", "name", "no", "nr", "num", "number", "label", "tx", "rx",
        "apid", "bsid", "cellid", "siteid", "ueid", "userid",
    ];

    private static readonly (string Column, string[] Words)[] Coordinates =
    [
        ("latitude", ["lat", "latitude"]),
        ("longitude", ["lon", "lng", "long", "longitude"]),
        ("x_m", ["x", "easting", "xpos", "posx", "xcoord"]),
        ("y_m", ["y", "northing", "ypos", "posy", "ycoord"]),
    ];

    private static readonly string[] OtherQuantities =
    [
        "z", "alt", "altitude", "height", "dist", "distance", "azimuth", "bearing", "angle", "time", "timestamp",
        "freq", "frequency", "speed", "pci", "drop", "pilot",
    ];

    private static readonly string[] Qualifiers =
        ["m", "km", "deg", "s", "hz", "mhz", "ghz", "pos", "position", "coord", "gps", "utm", "wgs"];

    private static readonly string[] LabelWords = [.. ArrayWords, .. UserWords, .. OtherWords];

    /// <summary>A whole number, written as an index is.</summary>
    public static bool IsIndex(string cell) => cell.Length is > 0 and < 10 && cell.All(char.IsAsciiDigit);

    /// <summary>A whole number from 0, in any notation.</summary>
    public static bool IsWhole(string cell) => NumberIn(cell) is >= 0 and var number && double.IsInteger(number);

    public static bool IsFraction(string cell) => Math.Abs(NumberIn(cell) % 1) > 0;

    public static bool AreMostlyFractions(IEnumerable<string> cells) =>
        cells.Sum(cell => IsFraction(cell) ? 1 : IsNumber(cell) ? -1 : 0) > 0;

    public static bool CountsUp(IReadOnlyList<string> cells) => NumberIn(cells[0]) is (0 or 1) and var start
        && cells.Index().All(cell => NumberIn(cell.Item) == start + cell.Index);

    /// <summary>The heading of an index column, such as "ap_id" but not "ap_1" or "ap north".</summary>
    public static bool IsLabelWord(string cell) => cell is "" or "unnamed: 0"
        || (!HasDigit(cell) && Words(cell) is [.., var last] words
            && (words.All(word => IsAmong(word, LabelWords)) || last is "id" or "index" or "idx"));

    /// <summary>True for "ue_1" and "ue_2", or "ap north" and "ap south", but not for "ue" and "ue_1".</summary>
    public static bool AreAlike(string a, string b) =>
        Words(a) is [var first, ..] && first == Words(b).FirstOrDefault() && a != first && HasDigit(a) == HasDigit(b);

    /// <summary>Names that differ only in a number, as "v1" and "v2" do.</summary>
    public static bool IsSeries(string[] names) =>
        names.Length > 0 && names.All(name => HasDigit(name) && Words(name).SequenceEqual(Words(names[0])));

    public static bool NamesAnArray(string cell) =>
        Words(cell).Any(word => IsAmong(word, ArrayWords)) && !Words(cell).Any(word => IsAmong(word, UserWords));

    public static bool NamesAUser(string cell) =>
        Words(cell) is [var first, ..] && (IsAmong(first, UserWords) || first is "userid" or "ueid");

    /// <summary>Such as "lon", "ue_x_m" or "cell_lat", but not "x1" or "ap north".</summary>
    public static bool NamesACoordinate(string cell) => Coordinates.Any(known => NamesOneOf(cell, known.Words));

    /// <summary>The site files' column that any word of this name suggests.</summary>
    public static string? CoordinateIn(string name) =>
        Array.Find(Coordinates, known => Words(name).Any(known.Words.Contains)).Column;

    /// <summary>Whether this names what is measured beside a matrix's values, and not an array or a user.</summary>
    public static bool NamesAnotherQuantity(string cell) =>
        NamesACoordinate(cell) || NamesOneOf(cell, OtherQuantities) || cell == "cell";

    /// <summary>Whether a row or column is too orderly to be values. A few whole numbers may be chance.</summary>
    public static bool LookLikeLabels(IReadOnlyList<string> line, IEnumerable<string> rest)
    {
        var numbers = line.Select(NumberIn).ToList();
        var rises = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        var isOrderly = numbers switch
        {
            [var first, var second] => rises && (first <= 1 || second == first + 1),
            [_, _, _] => rises,
            _ => numbers.Count > 3,
        };
        var areDistinct = numbers.Distinct().Count() == numbers.Count;
        return isOrderly && line.All(IsWhole) && areDistinct && AreMostlyFractions(rest);
    }

    private static bool NamesOneOf(string cell, string[] quantities) => !HasDigit(cell)
        && Words(cell).Except(Qualifiers).Except(LabelWords).ToList() is [var word] && quantities.Contains(word);

    private static bool HasDigit(string cell) => cell.Any(char.IsAsciiDigit);

    private static bool IsAmong(string word, string[] words) =>
        words.Contains(word) || (word is [.. var one, 's'] && words.Contains(one));

    private static string[] Words(string cell) =>
        cell.Split([.. cell.Where(c => !char.IsLetter(c)), '_'], StringSplitOptions.RemoveEmptyEntries);
}
