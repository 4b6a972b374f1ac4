namespace DaaMimo.Files;

/// <summary>Words for a command line.</summary>
internal static class Shell
{
    /// <summary>Quotes a word for a POSIX shell, if it needs that.</summary>
    public static string Quote(string word) =>
        IsPlain(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>For the user to paste: in double quotes, which cmd knows too, unless a shell would expand those.</summary>
    public static string Hint(string word) =>
        IsPlain(word) || word.Replace("!=", "", StringComparison.Ordinal).AsSpan().ContainsAny(Expanded)
            ? Quote(word)
            : $"\"{word}\"";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Expanded => OperatingSystem.IsWindows() ? "\"" : "\"$`\\!";

    private static bool IsPlain(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=%.,:/@".Contains(letter));
}
