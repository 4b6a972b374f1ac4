using System.Text.RegularExpressions;

namespace DaaMimo.Scenarios.Tables;

/// <summary>What an axis of an array in a file runs over.</summary>
internal enum DataAxis { Array, User, Drop, Cell, Antenna }

/// <summary>What follows the path in FILE:VARIABLE[AXES]. Either part may be absent.</summary>
internal sealed partial record ArraySelector(string? Variable = null, DataAxis[]? Axes = null)
{
    /// <summary>Splits a key's value. A file that has the whole text as its name wins.</summary>
    public static (string Path, ArraySelector Selector) Parse(ValueText value)
    {
        var parts = Pattern().Match(value.Text).Groups;
        var (path, variable, axes) = (parts["path"].Value, parts["variable"], parts["axes"]);
        if (Exists(value.Text) || !(variable.Success || axes.Success))
        {
            return (value.Text, new());
        }

        var words = axes.Value.Split([' ', ',', ';', '×'], StringSplitOptions.RemoveEmptyEntries);
        var selector = new ArraySelector(Axes: axes.Success ? Array.ConvertAll(words, ParseAxis) : null);
        return !variable.Success ? (path, selector)
            : Exists($"{path}:{variable}") ? ($"{path}:{variable}", selector)
            : (path, selector with { Variable = variable.Value.Trim() });

        bool Exists(string name) => File.Exists(Paths.AsTheShellSees(value.PathOf(name)));

        DataAxis ParseAxis(string word)
        {
            try
            {
                return (DataAxis)ValueKind.OneOf<DataAxis>().Parse(value with { Text = word });
            }
            catch (FormatException problem)
            {
                throw new InputException(value.Place, $"{value.Name}: as an axis, {problem.Message}");
            }
        }
    }

    public static string Describe(DataAxis[] axes) => $"[{string.Join(' ', axes.Select(axis => Names.Of(axis)))}]";

    public override string ToString() =>
        (Variable is null ? "" : $":{Variable}") + (Axes is null ? "" : Describe(Axes));

    // A variable has no slash, so C:\data is a path.
    [GeneratedRegex(@"^(?<path>.+?)(?::(?<variable>[^:/\\\[\],]+))?(?: *\[(?<axes>[^\[\]]*)\])? *$")]
    private static partial Regex Pattern();
}
