namespace DaaMimo.Files;

/// <summary>Spells names for messages, and suggests corrections of misspelt ones.</summary>
internal static class Names
{
    /// <summary>MaxMin becomes max-min.</summary>
    public static string Of(Enum value) => string.Concat(value.ToString()
        .Select((letter, i) => (char.IsUpper(letter) && i > 0 ? "-" : "") + char.ToLowerInvariant(letter)));

    /// <summary>The known name that differs only by a typo, a unit or a section.</summary>
    public static string? Nearest(string written, IEnumerable<string> known) => written.Length is 0 or > 80 ? null : (
        from name in known
        let distance = Distance(written.ToLowerInvariant(), name)
        where distance <= 3
        orderby distance
        select name).FirstOrDefault();

    public static string Suggestion(string written, IEnumerable<string> known) =>
        Nearest(written, known) is { } name ? $" Did you mean '{name}'?" : "";

    /// <summary>The user's text in quotes, truncated and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int MaxLength = 100;
        return $"'{Printable(text.Length > MaxLength ? $"{text[..MaxLength]}…" : text.ToString())}'";
    }

    /// <summary>The text on one line, without control characters.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => IsHidden(c) ? '?' : c));

    /// <summary>"1 user" or "2 users".</summary>
    public static string Count(int count, string noun) => $"{Numbers.Grouped(count)} {noun}{(count == 1 ? "" : "s")}";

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
        var letters = nameEnd.TrimStart('-').Length;
        var sameSection = word[..^wordEnd.Length] == name[..^nameEnd.Length];
        return edits <= Math.Min(2, (letters + 1) / 2) ? edits
            : sameSection && Stem(wordEnd) == Stem(nameEnd) ? 2.2 + (edits * 0.001)
            : wordEnd == nameEnd ? 2.4 + (edits * 0.001)
            : sameSection && wordEnd.Length > 3 && nameEnd.Contains(wordEnd, StringComparison.Ordinal) ? 2.6
            : edits == 3 && letters > 7 ? 3
            : double.PositiveInfinity;
    }

    private static string Stem(string name) => name.TrimStart('-').Split('_', ' ', '-', '(', '[')[0];
}
