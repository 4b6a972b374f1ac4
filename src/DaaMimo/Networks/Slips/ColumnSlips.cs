using System.Text.RegularExpressions;
using DaaMimo.Files;
using DaaMimo.Files.Csv;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Slips;

/// <summary>Columns that are not read, though whoever wrote them would expect it.</summary>
internal static partial class ColumnSlips
{
    private const string Conventions =
        "Name it bearing_deg if it runs clockwise from north, as on a map, or facing_deg if it runs anticlockwise from east, as in mathematics.";

    /// <summary>Words in a column's name, the column that would be read in its place if the file may have one, and advice if not.</summary>
    private static readonly (string[] Words, string Column, string Otherwise)[] Meanings =
    [
        (["tilt", "downtilt", "etilt", "mtilt", "beamwidth", "pattern", "polarization", "polarisation"], "", "The model has no antenna patterns: put their effect in a gains file."),
        (["azimuth", "azim", "az", "bearing", "heading", "orientation", "direction", "facing", "boresight"], "facing_deg", ""),
        (["angle", "aoa", "aod", "theta", "azimuth"], LongGains.AngleColumn, ""),
        (["gain", "loss", "pathloss", "rsrp", "shadowing"], "", "Gains come from the path loss or from channel.gains_file, and from one column there."),
        (["power", "pwr", "eirp", "erp", "txpower", "ptx", "pmax", "ptot", "dbm", "watts"], "power_dbm", "Powers come from the radio keys, or from the arrays' column power_dbm."),
        (["height", "altitude", "alt", "elevation", "z", "agl"], "height_m", "Only arrays have heights, which are above the users."),
        (["weight", "priority", "qos", "target", "demand"], "", "All users count alike in every policy."),
        (["frequency", "freq", "carrier", "bandwidth", "noise"], "", "The whole network has one carrier, and radio.noise_power_dbm."),
    ];

    /// <summary>As <see cref="Meanings"/>, for words that may only qualify one of those, as in antenna_height or pilot_power.</summary>
    private static readonly (string[] Words, string Column, string Otherwise)[] Qualifiers =
    [
        (["antenna", "antennas", "elements", "ant", "ants", "nant", "ntx"], "antennas", "Each user has one antenna."),
        (["pilot"], "pilot", ""),
        (["cell", "sector", "serving"], "cell", ""),
    ];

    private static readonly string[] DropWords = ["drop", "setup", "realization", "realisation", "snapshot", "trial"];

    public static IEnumerable<Slip> Ignored(Scenario scenario)
    {
        foreach (var (file, columns) in scenario.Files.Where(file => file.Columns is not null).Select(file => (file, file.Columns!)))
        {
            foreach (var name in columns.Ignored)
            {
                if (Advice(name, columns) is { Length: > 0 } advice)
                {
                    yield return new($"{file.Source} {name}", columns.Header, $"column {Names.Quote(name)} is ignored. {advice}");
                }
            }
        }
    }

    public static IEnumerable<Slip> Unsorted(Scenario scenario)
    {
        foreach (var (file, thing) in new[] { (scenario.ListedArrays, "array"), (scenario.ListedUsers, "user") })
        {
            if (file?.FirstUnsortedLine is { } line)
            {
                yield return new(
                    $"{file.Source} {thing}",
                    new(file.Source, line),
                    $"column '{thing}' is out of order, but is ignored: {thing}s are numbered by row, in a gains file and in the results. Sort the rows by it.");
            }
        }

        if (scenario.GainTable is TextGains { Matrix.FirstUnsortedLine: { } unsorted } && scenario.Get(Keys.GainsFile) is { } gains)
        {
            yield return new("labels", new(gains.Source, unsorted), "the rows' labels are out of order, but are ignored: rows are numbered as they stand. Sort them.");
        }
    }

    private static string? Advice(string name, CsvColumns columns)
    {
        var words = WordsOf(name, columns.HeaderText);
        if (DropWords.Any(Has) && columns.Varying.Contains(name))
        {
            return "All rows stand in one network at once. Keep the rows of one drop in a file, and sweep over the files.";
        }

        var isRemark = Has("name") || Has("type") || Has("model");
        var meanings = Array.FindAll(Meanings, meaning => meaning.Words.Any(Has) && !isRemark && !Has("id"));
        if (meanings.Length == 0)
        {
            // A pilot's or a cell's id is its number, but an antenna's is no count.
            meanings = Array.FindAll(Qualifiers, meaning => meaning.Words.Any(Has) && !isRemark && (meaning.Column != "antennas" || !Has("id")));
        }

        if (Array.Find(meanings, meaning => columns.Absent.Contains(meaning.Column)).Column is { } column)
        {
            return column is "cell" or "pilot" ? $"Did you mean '{column}'? Name it so, and count from 1 across the network."
                : column != "facing_deg" ? $"Did you mean '{column}'? Name it so, in that unit."
                : columns.Absent.Contains("bearing_deg") ? Conventions
                : null;
        }

        // Where the column that is read is there too, this one is only a remark.
        return meanings is [var first, ..] ? (columns.Read.Contains(first.Column) ? null : first.Otherwise)
            : Names.Nearest(name, columns.Absent) is { } near ? (near is "facing_deg" or "bearing_deg" ? Conventions : $"Did you mean '{near}'?")
            : null;

        bool Has(string word) => words.Contains(word);
    }

    // Words end at capitals and at signs. Where all is run together, the known ones are looked for at both ends.
    private static string[] WordsOf(string name, string header)
    {
        var written = header.IndexOf(name, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? header.Substring(at, name.Length) : name;
        string[] words = [.. Word().Matches(written).Select(match => match.Value.ToLowerInvariant())];
        var whole = string.Concat(words);
        var atEnds = Meanings.Concat(Qualifiers).SelectMany(meaning => meaning.Words).Where(word => word.Length > 4).Concat(["name", "type", "model"])
            .Where(word => whole.StartsWith(word, StringComparison.Ordinal) || whole.EndsWith(word, StringComparison.Ordinal)).ToList();
        return [.. words, whole, .. words.Length == 1 ? atEnds : [], .. atEnds.Exists(word => whole == $"{word}id") ? ["id"] : Array.Empty<string>()];
    }

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();
}
