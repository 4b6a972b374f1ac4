using System.Text.RegularExpressions;
using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Columns that are ignored, although their author probably expects them to be read.</summary>
internal static partial class ColumnWarnings
{
    private const string Conventions =
        "Name it bearing_deg if it runs clockwise from north, as on a map, "
        + "or facing_deg if it runs anticlockwise from east, as in mathematics.";

    private static readonly Meaning[] Meanings =
    [
        new("tilt downtilt etilt mtilt beamwidth pattern polarization polarisation",
            Otherwise: "The model has no antenna patterns: put their effect in a gains file."),
        new("azimuth azim az bearing heading orientation direction facing boresight", "facing_deg"),
        new("angle aoa aod theta azimuth", LongGains.AngleColumn),
        new("gain loss pathloss rsrp shadowing",
            Otherwise: "Gains come from the path loss or from channel.gains_file, and from one column there."),
        new("power pwr eirp erp txpower ptx pmax ptot dbm watts", "power_dbm",
            Otherwise: "Powers come from the radio keys, or from the arrays' column power_dbm."),
        new("height altitude alt elevation z agl", "height_m",
            Otherwise: "Only arrays have heights, which are above the users."),
        new("weight priority qos target demand", Otherwise: "Every policy weights all users equally."),
        new("frequency freq carrier bandwidth noise",
            Otherwise: "The whole network has one carrier, and radio.noise_power_dbm."),
    ];

    /// <summary>Words that may merely qualify one of the <see cref="Meanings"/>, as in antenna_height.</summary>
    private static readonly Meaning[] Qualifiers =
    [
        new("antenna antennas elements ant ants nant ntx", "antennas", Otherwise: "Each user has one antenna."),
        new("pilot", "pilot"),
        new("cell sector serving", "cell"),
    ];

    private static readonly string[] RemarkWords = ["name", "type", "model"];

    private static readonly string[] DropWords = ["drop", "setup", "realization", "realisation", "snapshot", "trial"];

    public static IEnumerable<Warning> Ignored(Scenario scenario) =>
        from file in scenario.Files
        from name in file.Columns?.Ignored ?? []
        let advice = Advice(name, file.Columns!)
        where advice is { Length: > 0 }
        let text = $"column {Names.Quote(name)} is ignored. {advice}"
        select new Warning($"{file.Source} {name}", file.Columns!.Header, text);

    public static IEnumerable<Warning> Unsorted(Scenario scenario)
    {
        foreach (var (file, thing) in new[] { (scenario.ListedArrays, "array"), (scenario.ListedUsers, "user") })
        {
            if (file?.FirstUnsortedLine is { } line)
            {
                var text = $"column '{thing}' is out of order, but is ignored: "
                    + $"{thing}s are numbered by row, in a gains file and in the results. Sort the rows by it.";
                yield return new($"{file.Source} {thing}", new(file.Source, line), text);
            }
        }
    }

    private static string? Advice(string name, CsvColumns columns)
    {
        var words = WordsOf(name, columns.HeaderText);
        if (DropWords.Any(words.Contains) && columns.Varying.Contains(name))
        {
            return "All rows form one network. Keep the rows of one drop in a file, and sweep over the files.";
        }

        var meanings = RemarkWords.Any(words.Contains) ? [] : MeaningsOf(words);
        if (Array.Find(meanings, meaning => columns.Absent.Contains(meaning.Column)) is { } absent)
        {
            return absent.Column switch
            {
                "cell" or "pilot" => $"Did you mean '{absent.Column}'? Rename it, and count from 1 across all cells.",
                "facing_deg" => columns.Absent.Contains("bearing_deg") ? Conventions : null,
                _ => $"Did you mean '{absent.Column}'? Rename it, and use that unit.",
            };
        }

        if (meanings is [var first, ..])
        {
            // Beside the column that is read, this one is only a remark.
            return columns.Read.Contains(first.Column) ? null : first.Otherwise;
        }

        return Names.Nearest(name, columns.Absent) switch
        {
            null => null,
            "facing_deg" or "bearing_deg" => Conventions,
            var near => $"Did you mean '{near}'?",
        };
    }

    private static Meaning[] MeaningsOf(string[] words)
    {
        var isId = words.Contains("id");
        if (!isId && Array.FindAll(Meanings, IsNamed) is { Length: > 0 } meanings)
        {
            return meanings;
        }

        // A pilot's or a cell's id is its number, but an antenna's is no count.
        return Array.FindAll(Qualifiers, meaning => IsNamed(meaning) && !(isId && meaning.Column == "antennas"));

        bool IsNamed(Meaning meaning) => meaning.Words.Any(words.Contains);
    }

    // Words end at capitals and punctuation. In a name without either, known words are sought at both ends.
    private static string[] WordsOf(string name, string header)
    {
        var at = header.IndexOf(name, StringComparison.OrdinalIgnoreCase);
        var written = at >= 0 ? header.Substring(at, name.Length) : name;
        string[] words = [.. Word().Matches(written).Select(match => match.Value.ToLowerInvariant())];
        var whole = string.Concat(words);
        var known = Meanings.Concat(Qualifiers).SelectMany(meaning => meaning.Words).Where(word => word.Length > 4);
        var atEnds = known.Concat(RemarkWords).Where(IsAtAnEnd).ToList();
        string[] id = atEnds.Exists(word => whole == $"{word}id") ? ["id"] : [];
        return [.. words, whole, .. words.Length == 1 ? atEnds : [], .. id];

        bool IsAtAnEnd(string word) =>
            whole.StartsWith(word, StringComparison.Ordinal) || whole.EndsWith(word, StringComparison.Ordinal);
    }

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();

    /// <param name="Hints">The words in a column's name that suggest it, separated by spaces.</param>
    /// <param name="Column">The column that would be read instead.</param>
    /// <param name="Otherwise">The advice if the file cannot have that column.</param>
    private sealed record Meaning(string Hints, string Column = "", string Otherwise = "")
    {
        public string[] Words { get; } = Hints.Split(' ');
    }
}
