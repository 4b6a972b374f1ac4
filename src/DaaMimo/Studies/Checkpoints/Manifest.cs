using System.IO.Hashing;
using System.Text;
using static DaaMimo.Studies.Checkpoints.ResultKey;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>checkpoint.txt: its format, its level, and the study that started it.</summary>
/// <param name="Inputs">A line for each key that is not at its default, and for each axis.</param>
internal sealed record Manifest(int Format, bool HasLinks, IReadOnlyList<string> Inputs)
{
    public const int NewestFormat = 2;

    private const int MaxStepsListed = 20;
    private const string Title = "daamimo checkpoint, format ";

    /// <summary>A hash of the inputs. Format 1 names its segments and seeds its checksums with it.</summary>
    public ulong Fingerprint { get; } = Hash(Inputs);

    public static string LevelOf(bool hasLinks) => hasLinks ? "links" : "users";

    public static Manifest Describe(Sweep sweep, bool hasLinks)
    {
        var scenario = sweep.Unswept;
        var values = Keys.All.Where(key => key != Keys.Drops && scenario.IsGiven(key))
            .Where(key => Show(scenario.Value(key)) != Show(key.Default))
            .Select(key => $"{key} = {Show(scenario.Value(key))}").Order(StringComparer.Ordinal);
        var axes = sweep.Axes.SelectMany((axis, i) =>
            axis.Keys.Select(swept => $"{swept.Key} on axis {i + 1} = {ShowSteps(swept.Steps)}"));
        return new(NewestFormat, hasLinks, [.. values, .. axes]);
    }

    public static string ShowSteps(IReadOnlyCollection<Setting> steps)
    {
        var shown = steps.Select(step => Show(step.Value));
        var isLong = steps.Count > MaxStepsListed;
        return isLong ? $"{steps.Count} values with hash {Hash(shown):x16}" : string.Join(", ", shown);
    }

    /// <summary>The format that a manifest's first line states, if it can be read.</summary>
    public static int? FormatOf(string text)
    {
        var number = text.StartsWith(Title, StringComparison.Ordinal) ? text.Split('\n')[0][Title.Length..] : "";
        return int.TryParse(number, CultureInfo.InvariantCulture, out var format) ? format : null;
    }

    /// <summary>Null if the text is damaged.</summary>
    public static Manifest? Parse(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var format = FormatOf(text) ?? 0;
        var manifest = lines.Length < 4 ? null : new Manifest(format, lines[1] == "level: links", lines[2..^2]);
        return manifest?.ToString() == string.Join('\n', lines) ? manifest : null;
    }

    public override string ToString()
    {
        string[] lines = [$"{Title}{Format}", $"level: {LevelOf(HasLinks)}", .. Inputs];
        return $"{string.Join('\n', lines)}\nchecksum: {Hash(lines):x16}\n";
    }

    private static ulong Hash(IEnumerable<string> lines) =>
        XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
}
