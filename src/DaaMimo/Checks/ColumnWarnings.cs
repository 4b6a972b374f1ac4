using System.Text.RegularExpressions;
using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Columns that are ignored, although their author probably expects them to be read.</summary>
internal static partial class ColumnWarnings
{
    private static readonly Meaning[] Meanings =
    [
        new("tilt downtilt etilt mtilt", SiteFile.DowntiltColumn, Otherwise: "Only arrays have a downtilt."),
        new("beamwidth pattern polarization polarisation",
            Otherwise: "The only patterns are those of arrays.pattern: put any other's effect in a gains file."),
        new("rows", SiteFile.RowsColumn, Otherwise: "Each user has one antenna."),
        new("azimuth azim az bearing heading orientation direction facing boresight", "facing_deg"),
        new("angle aoa aod theta azimuth", LongGains.AngleColumn),
        new("gain loss pathloss rsrp shadowing",
            Otherwise: "Gains come from the path loss or from channel.gains_file, and from one column there."),
        new("power pwr eirp erp txpower ptx pmax ptot dbm watts", "power_dbm",
            Otherwise: "Powers come from the radio keys, or from the arrays' column power_dbm."),
        new("height ht hgt altitude alt elevation z agl asl amsl", "height_m",
            Otherwise: "Only arrays have heights, which are above the users."),
        new("active enabled switched sleep", "switched_on", Otherwise: "Only arrays can be switched off."),
        new("weight priority qos target demand", SiteFile.WeightColumn,
            Otherwise: $"Only users have weights, in their column {SiteFile.WeightColumn}."),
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

    /// <summary>What a column must hold to be read under each of our names.</summary>
    private static readonly Dictionary<string, string> Contents = new()
    {
        ["cell"] = "the cell's number, from 1",
        ["pilot"] = "the pilot's number, from 1 across all cells",
        [SiteFile.WeightColumn] = "the weight of the user's SE, by which its target is multiplied too",
        ["antennas"] = "the number of antennas",
        [SiteFile.RowsColumn] = "the number of rows of a planar array",
        [SiteFile.DowntiltColumn] = "degrees below the horizon, for arrays.pattern: sector",
        ["height_m"] = "the height in metres above the users, and not above sea level",
        ["power_dbm"] = "the array's transmit power in dBm, without the antenna gain",
        ["switched_on"] = "1 for an array that is on and 0 for one that is off",
        ["bearing_deg"] = "degrees clockwise from north, as on a map",
        ["facing_deg"] = "degrees anticlockwise from east, as in mathematics",
    };

    private static readonly string[] RemarkWords = ["name", "type", "model"];

    private static readonly string[] DropWords = ["drop", "setup", "realization", "realisation", "snapshot", "trial"];

    public static IEnumerable<Warning> Ignored(Scenario scenario) =>
        from file in scenario.Files
        from name in file.Columns?.Ignored ?? []
        let advice = Advice(name, file.Columns!)
        where advice is { Length: > 0 }
        let text = $"column {Names.Quote(name)} is ignored. {advice}"
        select new Warning($"{file.Source} {name}", file.Columns!.Header, text);

    public static IEnumerable<Warning> WithoutEffect(Scenario scenario)
    {
        var (tilt, rows) = (SiteFile.DowntiltColumn, SiteFile.RowsColumn);
        var file = scenario.ListedArrays;
        if (file?.Values(tilt) is not null && !scenario.HasSectors)
        {
            var text = $"column '{tilt}' is ignored. It needs {Keys.Pattern}: sector.";
            yield return new(tilt, file.Columns!.Header, text);
        }

        if (file?.Rows?.Max() > 1 && !scenario.UsesAngles)
        {
            var text = $"column '{rows}' is ignored. It needs a correlated channel model or lines of sight.";
            yield return new(rows, file.Columns!.Header, text);
        }
    }

    public static IEnumerable<Warning> PositionsUnderOtherNames(Scenario scenario)
    {
        if (scenario.FileWithoutPositions?.Columns is { Varying: [var one, var other, ..] } columns)
        {
            var text = $"there are no positions here, so none are used. If {Names.Quote(one)} and {Names.Quote(other)} "
                + $"or other columns hold them, map those with {columns.Map!.Key}. Otherwise set them aside there.";
            yield return new("no positions", columns.Header, text);
        }
    }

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
        var words = WordsOf(name, columns.AsFound.Text);
        if (DropWords.Any(words.Contains) && columns.Varying.Contains(name))
        {
            return "All rows form one network. Keep the rows of one drop in a file, and sweep over the files.";
        }

        if (RemarkWords.Any(words.Contains))
        {
            return null;
        }

        var meanings = MeaningsOf(words);
        if (Array.Find(meanings, meaning => columns.Absent.Contains(meaning.Column)) is { } absent)
        {
            var isRead = absent.Column == "facing_deg" && !columns.Absent.Contains("bearing_deg");
            return isRead ? null : HowToRead(name, absent.Column, columns);
        }

        if (meanings is [var first, ..])
        {
            // Beside the column that is read, this one is only a remark.
            return columns.Read.Contains(first.Column) ? null : first.Otherwise;
        }

        return Names.Nearest(name, columns.Absent) is { } near ? HowToRead(name, near, columns) : null;
    }

    private static string HowToRead(string name, string ours, CsvColumns columns)
    {
        if (columns.Map is not { } map)
        {
            return $"Did you mean '{ours}'? Rename it, and use that unit.";
        }

        string[] choices = ours is "facing_deg" or "bearing_deg" ? ["bearing_deg", "facing_deg"] : [ours];
        var ways = choices.Select(choice =>
            $"If it holds {Contents.GetValueOrDefault(choice, choice)}, set {map.Adding($"{choice}={name}")}. ");
        return $"{string.Concat(ways)}To set it aside, add {Names.Quote($"{name}=")} to {map.Key}.";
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
