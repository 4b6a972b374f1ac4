using System.Reflection;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>A scenario with its overrides applied, headed by the version, the command and each input's hash.</summary>
internal static class RunRecord
{
    public const string Ending = ".scenario";

    private const string Title = "# The record of a run of daamimo ";
    private const string CommandLabel = "# command: ", InputLabel = "# input: ";

    // A record must stay within the limit on a scenario's size.
    private const int MaxCommandLength = 20_000;

    private static readonly string Version =
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static bool StartsOne(string text) => text.StartsWith(Title, StringComparison.Ordinal);

    /// <param name="command">Null to leave its line out.</param>
    public static string Write(Sweep sweep, Func<Key, bool> inEffect, string? command)
    {
        var shown = command?.Length > MaxCommandLength ? $"{command[..MaxCommandLength]}…" : command;
        string[] comments =
        [
            $"{Title}{Version}. Run it to get the same rows.",
            .. shown is null ? [] : (string[])[CommandLabel + Names.Printable(shown)],
            .. sweep.Files.Select(InputLine).Distinct(),
        ];
        return $"{string.Join('\n', comments)}\n{ScenarioWriter.Write(sweep, inEffect, (_, file, _) => file.FullPath)}";
    }

    /// <summary>Whether two records have the same scenario and inputs. A later release may have more keys.</summary>
    public static bool DescribeTheSame(string earlier, string later)
    {
        var names = Essence(earlier).Select(line => line.Split(':')[0].Trim()).ToList();
        var added = Keys.All.Where(key => !names.Contains(key.ShortName))
            .Select(key => $"  {key.ShortName}: {ValueKind.Format(key.Default)}").ToList();
        return Essence(earlier).SequenceEqual(Essence(later).Where(line => !added.Contains(line)));

        // Without the headings of sections and the comments on defaults, and with 1.0e-06 as it was first written.
        static IEnumerable<string> Essence(string record) => Lines(record).Skip(2)
            .Where(line => !line.EndsWith(':') && !line.Contains("(default: ", StringComparison.Ordinal))
            .Select(line => line.Replace(".0e", "e", StringComparison.Ordinal));
    }

    /// <summary>If the text is a record, warns of each input file that has changed since it was written.</summary>
    public static void WarnOfChanges(ScenarioText text, Sweep sweep, Diagnostics diagnostics)
    {
        if (!StartsOne(text.Text))
        {
            return;
        }

        var lines = Lines(text.Text);
        foreach (var file in sweep.Files)
        {
            var start = InputLineStart(file);
            var index = Array.FindIndex(lines, line => line.StartsWith(start, StringComparison.Ordinal));
            if (index >= 0 && lines[index] != InputLine(file))
            {
                var cause = $"{file.FullPath} has changed since this record was written, so the rows may differ.";
                diagnostics.Warnings.Add(new($"{file.FullPath} changed", new(text.Source, index + 1), cause));
            }
        }
    }

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").Split('\n');

    private static string InputLineStart(DataFile file) =>
        $"{InputLabel}{ScenarioWriter.Quote(file.FullPath)} has the XXH128 hash ";

    private static string InputLine(DataFile file) => InputLineStart(file) + file.ContentHash;
}
