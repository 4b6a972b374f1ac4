using System.Globalization;
using System.IO.Hashing;
using System.Text;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A checkpoint's readable first page: its format, its level and what it was computed from.</summary>
/// <param name="Inputs">A line for each key that is not at its default, and for each axis.</param>
internal sealed record Manifest(bool HasLinks, IReadOnlyList<string> Inputs)
{
    public const int Format = 1;
    private const string Title = "daamimo checkpoint, format ";

    /// <summary>A hash of the inputs. It is in each segment's name and seeds each record's checksum.</summary>
    public ulong Fingerprint { get; } = Hash(Inputs);

    public string Level => HasLinks ? "links" : "users";

    /// <summary>Leaving defaults out lets a later release add keys. Leaving drops out lets a study grow.</summary>
    public static Manifest Describe(Sweep sweep, bool hasLinks)
    {
        var scenario = sweep.Unswept;
        var values = Keys.All.Where(key => key != Keys.Drops && scenario.IsGiven(key) && Show(scenario.Value(key)) != Show(key.Default))
            .Select(key => $"{key} = {Show(scenario.Value(key))}").Order(StringComparer.Ordinal);
        var axes = sweep.Axes.SelectMany((axis, i) => axis.Keys.Select(swept => $"{swept.Key} on axis {i + 1} = {ShowAll([.. swept.Steps.Select(step => Show(step.Value))])}"));
        return new(hasLinks, [.. values, .. axes]);

        static string Show(object? value) => value is DataFile file ? $"contents {file.ContentHash}" : ValueKind.Format(value);
        static string ShowAll(string[] steps) => steps.Length <= 20 ? string.Join(", ", steps) : $"{steps.Length} values with hash {Hash(steps):x16}";
    }

    /// <summary>The format that a manifest's first line states, if it can be read.</summary>
    public static int? FormatOf(string text) =>
        text.StartsWith(Title, StringComparison.Ordinal) && int.TryParse(text.Split('\n')[0].AsSpan(Title.Length), CultureInfo.InvariantCulture, out var format) ? format : null;

    /// <summary>Null if the text is damaged.</summary>
    public static Manifest? Parse(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var manifest = lines.Length < 4 ? null : new Manifest(lines[1] == "level: links", lines[2..^2]);
        return manifest?.ToString() == string.Join('\n', lines) ? manifest : null;
    }

    public override string ToString()
    {
        string[] lines = [$"{Title}{Format}", $"level: {Level}", .. Inputs];
        return $"{string.Join('\n', lines)}\nchecksum: {Hash(lines):x16}\n";
    }

    private static ulong Hash(IEnumerable<string> lines) => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
}
