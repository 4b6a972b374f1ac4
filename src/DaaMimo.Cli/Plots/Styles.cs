using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>
/// The pens of a figure's lines. Colour shows the policy, or the scheme if the policy is fixed. The other factors set
/// the dash and the marker's shape. For greyscale printing, no two lines differ in colour alone.
/// </summary>
internal sealed class Styles
{
    // Those that are often drawn together also differ in lightness.
    private static readonly OrderedDictionary<string, string> PolicyColours = new()
    {
        ["equal"] = "#0066AA",
        ["max-min"] = "#EE7733",
        ["fractional"] = "#119977",
        ["sum-se"] = "#661144",
        ["proportional-fair"] = "#77AADD",
        ["equal-per-cell"] = "#AA55CC",
        ["min-power"] = "#BBAA33",
        ["given"] = "#222222",
        ["uniform"] = "#332288",
        ["sinr-product"] = "#CC3311",
        ["energy-efficiency"] = "#117733",
        ["min-consumption"] = "#885544",
    };

    private static readonly OrderedDictionary<string, string> SchemeColours = new()
    {
        ["mr"] = "#332288",
        ["rzf"] = "#DD4433",
        ["zf"] = "#DDAA33",
        ["mmse"] = "#000000",
        ["p-mmse"] = "#117733",
        ["lp-mmse"] = "#33BBEE",
        ["l-mmse"] = "#888833",
        ["p-rzf"] = "#EE66AA",
        ["s-mmse"] = "#885544",
        ["optimal-local"] = "#0066AA",
        ["optimal-joint"] = "#AA3377",
    };

    private readonly string _colouring;
    private readonly string[] _others;
    private readonly List<string?> _coloured;
    private readonly List<string> _dashed;

    /// <param name="factors">The columns in which the lines differ.</param>
    public Styles(IReadOnlyList<Setup> lines, string[] factors)
    {
        var scheme = Keys.PrecodingScheme.Name;
        var byScheme = factors.Contains(scheme) && !factors.Contains(Results.PolicyColumn);
        _colouring = byScheme ? scheme : Results.PolicyColumn;
        _others = [.. factors.Except([_colouring])];
        _coloured = [.. lines.Select(line => line[_colouring]).Distinct()];
        _dashed = [.. lines.Select(line => line.In(_others)).Distinct()];
    }

    public Pen PenOf(Setup line)
    {
        var (first, second) = (_coloured.IndexOf(line[_colouring]), _dashed.IndexOf(line.In(_others)));
        var colours = _colouring == Results.PolicyColumn ? PolicyColours : SchemeColours;

        // A name that the user has put into the file takes a colour of the other kind.
        var spare = colours == PolicyColours ? SchemeColours : PolicyColours;
        var hex = colours.GetValueOrDefault(line[_colouring] ?? "") ?? spare.GetAt(first % spare.Count).Value;
        var colour = OxyColor.Parse(hex);
        return _others.Length == 0
            ? new(colour, Dash: first, Marker: new(first))
            : new(colour, Dash: second, Marker: new(second, (Filling)(first % Enum.GetValues<Filling>().Length)));
    }
}
