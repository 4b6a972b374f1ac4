using System.IO.Hashing;
using System.Text;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A checkpoint's readable first page: its format, its level, and the study that started it.</summary>
/// <param name="Inputs">A line for each key that is not at its default, and for each axis.</param>
internal sealed record Manifest(int Format, bool HasLinks, IReadOnlyList<string> Inputs)
{
    public const int NewestFormat = 2;

    private const int MaxStepsListed = 20;
    private const string Title = "daamimo checkpoint, format ";

    /// <summary>A hash of the inputs. In format 1 it is in each segment's name and seeds each record's checksum.</summary>
    public ulong Fingerprint { get; } = Hash(Inputs);

    public static string LevelOf(bool hasLinks) => hasLinks ? "links" : "users";

    public static Manifest Describe(Sweep sweep, bool hasLinks)
    {
        var scenario = sweep.Unswept;
        var values = Keys.All
            .Where(key => key != Keys.Drops && scenario.IsGiven(key) && ResultKey.Show(scenario.Value(key)) != ResultKey.Show(key.Default))
            .Select(key => $"{key} = {ResultKey.Show(scenario.Value(key))}").Order(StringComparer.Ordinal);
        var axes = sweep.Axes.SelectMany((axis, i) => axis.Keys.Select(swept => $"{swept.Key} on axis {i + 1} = {ShowSteps(swept.Steps)}"));
        return new(NewestFormat, hasLinks, [.. values, .. axes]);
    }

    public static string ShowSteps(IReadOnlyCollection<Setting> steps)
    {
        var shown = steps.Select(step => ResultKey.Show(step.Value));
        return steps.Count <= MaxStepsListed ? string.Join(", ", shown) : $"{steps.Count} values with hash {Hash(shown):x16}";
    }

    /// <summary>The format that a manifest's first line states, if it can be read.</summary>
    public static int? FormatOf(string text) => text.StartsWith(Title, StringComparison.Ordinal)
        && int.TryParse(text.Split('\n')[0].AsSpan(Title.Length), CultureInfo.InvariantCulture, out var format) ? format : null;

    /// <summary>Null if the text is damaged.</summary>
    public static Manifest? Parse(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var manifest = lines.Length < 4 ? null : new Manifest(FormatOf(text) ?? 0, lines[1] == "level: links", lines[2..^2]);
        return manifest?.ToString() == string.Join('\n', lines) ? manifest : null;
    }

    public override string ToString()
    {
        string[] lines = [$"{Title}{Format}", $"level: {LevelOf(HasLinks)}", .. Inputs];
        return $"{string.Join('\n', lines)}\nchecksum: {Hash(lines):x16}\n";
    }

    private static ulong Hash(IEnumerable<string> lines) => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
}
