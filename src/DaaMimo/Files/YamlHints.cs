using System.Text.RegularExpressions;

namespace DaaMimo.Files;

/// <summary>Common mistakes of pasting and typing, for which the parser's own error would mislead.</summary>
internal static partial class YamlHints
{
    public const string Backslashes = "Between double quotes a backslash starts an escape, "
        + @"so write a path as 'C:\data\gains.csv' or C:/data/gains.csv.";

    /// <summary>The first such mistake in a text that was refused, or null.</summary>
    public static InputException? Find(string text, string source)
    {
        foreach (var (index, line) in text.Split('\n').Index())
        {
            // What is quoted or in a comment may be anything.
            var code = QuotedOrComment().Replace(line.TrimEnd('\r'), Mask);
            foreach (var (pattern, cause) in Causes)
            {
                if (Regex.Match(code, pattern) is { Success: true } match)
                {
                    return new(new Place(source, index + 1, match.Groups["at"].Index + 1), cause);
                }
            }
        }

        return null;

        static string Mask(Match match) => new(match.Value[0] == '#' ? ' ' : '"', match.Length);
    }

    /// <summary>YAML 1.2 allows tabs before a comment and on an empty line, but the parser does not.</summary>
    public static string AllowTabs(string text) => BlankIndent().Replace(text, tabs => new(' ', tabs.Length));

    private static (string Pattern, string Cause)[] Causes =>
    [
        (@"^ *(?<at>```|~~~)",
            "this is a Markdown fence, copied with the scenario. Delete this line and the one that closes it."),
        (@"(?:^|[\s,{\[])(?<at>//\s|/\*)|^\s*(?<at>//)",
            "JSON has no // or /* comments. Delete this one, or start it with #."),
        (@"(?:^[ -]*|[:,{\[])(?<at>[\u00A0\u202F\u2007\u3000])",
            "this is a non-breaking space, as in web pages and documents. Replace it with a plain one."),
        (@"(?<at>[\u200B\u200E\u2060\uFEFF\u00AD])",
            "there is an invisible character here, such as a zero-width space, copied from a web page. "
            + "Delete it, or type the line again."),
        (@"[{\[].*\w ?(?<at>\[) *(?:array|user|drop|cell|antenna)[ ,\]]",
            "inside { } or [ ], a file with its axes needs quotes, as in 'gains.mat[array user]'."),
        (@"^ *[A-Za-z][\w.]+(?<at>:)\S", "a space must follow this colon, as in 'antennas: 64'."),
    ];

    [GeneratedRegex("\"[^\"]*\"|'[^']*'|(?<!\\S)#.*")]
    private static partial Regex QuotedOrComment();

    [GeneratedRegex(@"(?m)^[ \t]+(?=#|\r?$)")]
    private static partial Regex BlankIndent();
}
