using System.Text;

namespace DaaMimo.Files;

/// <summary>How names are spelt for the user, and guessed from what the user wrote.</summary>
internal static class Names
{
    /// <summary>MaxMin becomes max-min.</summary>
    public static string Of(Enum value)
    {
        var name = new StringBuilder();
        foreach (var letter in value.ToString())
        {
            name.Append(char.IsUpper(letter) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    /// <summary>The known name that is a warning of the pen away, or that lacks only a unit or a section.</summary>
    public static string? Nearest(string written, IEnumerable<string> known)
    {
        if (written.Length is 0 or > 80)
        {
            return null;
        }

        var word = written.ToLowerInvariant();
        return known.Select(name => (Name: name, Distance: Distance(word, name))).Where(match => match.Distance <= 3)
            .OrderBy(match => match.Distance).Select(match => match.Name).FirstOrDefault();
    }

    public static string Suggestion(string written, IEnumerable<string> known) =>
        Nearest(written, known) is { } name ? $" Did you mean '{name}'?" : "";

    /// <summary>The user's text in quotes, cut short and with nothing that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 100;
        var shown = text.Length > Longest ? $"{text[..Longest]}…" : text.ToString();
        return $"'{Printable(shown)}'";
    }

    /// <summary>The text on one line, with nothing that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => IsHidden(letter) ? '?' : letter));

    /// <summary>"a, b or c".</summary>
    public static string Alternatives(IReadOnlyList<string> names) => Listed(names, "or");

    public static string Listed(IReadOnlyList<string> names, string conjunction) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.Take(names.Count - 1))} {conjunction} {names[^1]}";

    private static bool IsHidden(char letter) =>
        char.IsControl(letter) || letter is '\u2028' or '\u2029' or '\u200B' or '\u2060' or '\uFEFF';

    private static double Distance(string word, string name)
    {
        string wordEnd = word[(word.LastIndexOf('.') + 1)..], nameEnd = name[(name.LastIndexOf('.') + 1)..];
        var edits = Fastenshtein.Levenshtein.Distance(word, name);
        var sameSection = word[..^wordEnd.Length] == name[..^nameEnd.Length];
        return edits <= Math.Min(2, (nameEnd.Length + 1) / 2) ? edits
            : sameSection && Stem(wordEnd) == Stem(nameEnd) ? 2.2 + (edits * 0.001)
            : wordEnd == nameEnd ? 2.4 + (edits * 0.001)
            : sameSection && wordEnd.Length > 3 && nameEnd.Contains(wordEnd, StringComparison.Ordinal) ? 2.6
            : edits == 3 && nameEnd.Length > 7 ? 3
            : double.PositiveInfinity;
    }

    private static string Stem(string name) => name.Split('_', ' ', '-', '(', '[')[0];
}
