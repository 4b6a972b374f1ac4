using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>
/// The pens of a figure's lines. Colour shows the policy, or else the scheme, or else the first factor. The other factors
/// set the dash and the marker's shape. For greyscale printing, no two lines differ in colour alone.
/// </summary>
internal sealed class Styles
{
    // Those that are often drawn together also differ in lightness and in dash.
    private static readonly OrderedDictionary<string, Look> Policies = new()
    {
        ["equal"] = new("#0066AA", 0, 0),
        ["max-min"] = new("#EE7733", 1, 1),
        ["fractional"] = new("#119977", 2, 2),
        ["sum-se"] = new("#661144", 3, 3),
        ["proportional-fair"] = new("#77AADD", 4, 4),
        ["equal-per-cell"] = new("#AA55CC", 5, 5),
        ["min-power"] = new("#BBAA33", 0, 6),
        ["given"] = new("#222222", 4, 0),
        ["uniform"] = new("#223399", 0, 4),
        ["sinr-product"] = new("#CC3311", 5, 6),
        ["energy-efficiency"] = new("#448811", 4, 2),
        ["min-consumption"] = new("#774411", 2, 3),
    };

    private static readonly OrderedDictionary<string, Look> Schemes = new()
    {
        ["mr"] = new("#332288", 0, 0),
        ["rzf"] = new("#DD4433", 2, 2),
        ["zf"] = new("#DDAA33", 1, 1),
        ["mmse"] = new("#000000", 5, 5),
        ["p-mmse"] = new("#117733", 1, 3),
        ["lp-mmse"] = new("#33BBEE", 3, 6),
        ["l-mmse"] = new("#888833", 4, 4),
        ["p-rzf"] = new("#EE66AA", 4, 1),
        ["s-mmse"] = new("#885544", 3, 3),
        ["optimal-local"] = new("#1155CC", 0, 2),
        ["optimal-joint"] = new("#AA3377", 0, 4),
    };

    // Paul Tol's colour-blind-safe ones, dark and light in turn.
    private static readonly string[] OtherColours =
        ["#004488", "#DDAA33", "#BB5566", "#44AA99", "#222222", "#66AADD", "#882255", "#999933"];

    private readonly string _colouring;
    private readonly string[] _others;
    private readonly List<string> _coloured, _dashed;
    private readonly bool _isAlone;

    /// <param name="factors">The columns in which the lines differ.</param>
    public Styles(IReadOnlyList<Setup> lines, string[] factors)
    {
        string[] preferred = [Results.PolicyColumn, Keys.PrecodingScheme.Name];
        _colouring = preferred.Intersect(factors).Concat(factors).FirstOrDefault(Results.PolicyColumn);
        _others = [.. factors.Except([_colouring])];
        _coloured = [.. lines.Select(line => line.In([_colouring])).Distinct()];
        _dashed = [.. lines.Select(line => line.In(_others)).Distinct()];
        _isAlone = lines.Count == 1;
    }

    public static (int Max, string Things) Limit => (Pen.MaxStyles, "lines or bars");

    public Pen PenOf(Setup line)
    {
        var (first, second) = (_coloured.IndexOf(line.In([_colouring])), _dashed.IndexOf(line.In(_others)));
        var known = _colouring == Results.PolicyColumn ? Policies : _colouring == Keys.PrecodingScheme.Name ? Schemes : [];

        // A name that the user has put into the file takes a dash and a marker that no known one has.
        var spare = known.Count == 0 ? (Dash: first, Shape: first) : UnusedPairs(known).ElementAtOrDefault(first);
        var look = known.GetValueOrDefault(line[_colouring] ?? "")
            ?? new(OtherColours[first % OtherColours.Length], spare.Dash, spare.Shape);
        var colour = OxyColor.Parse(look.Colour);
        return _isAlone ? new(colour, Marker: new(look.Shape))
            : _others is [] ? new(colour, Dash: look.Dash, Marker: new(look.Shape))
            : new(colour, Dash: second, Marker: new(second, (Filling)(first % Enum.GetValues<Filling>().Length)));
    }

    private static IEnumerable<(int Dash, int Shape)> UnusedPairs(OrderedDictionary<string, Look> known) =>
        Enumerable.Range(0, Pen.MaxStyles).Select(i => (i % (Pen.MaxStyles / Marker.Shapes), i % Marker.Shapes))
            .Except(known.Values.Select(look => (look.Dash, look.Shape)));

    private sealed record Look(string Colour, int Dash, int Shape);
}
