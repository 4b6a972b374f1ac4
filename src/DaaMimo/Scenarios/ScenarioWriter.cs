using System.Text;
using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>Writes a sweep as YAML that reads back to the same values.</summary>
internal static class ScenarioWriter
{
    /// <param name="sweep">What to write.</param>
    /// <param name="inEffect">The keys whose defaults are worth showing.</param>
    /// <param name="pathOf">How to name a key's file, given its step if the key is swept.</param>
    public static string Write(Sweep sweep, Func<Key, bool> inEffect, Func<Key, DataFile, int?, string> pathOf)
    {
        var yaml = new StringBuilder();
        var unswept = sweep.Unswept;
        var shown = Keys.All.Where(key => !sweep.Sweeps(key)
            && (unswept.IsGiven(key) || (inEffect(key) && !key.AddsEnergyColumns && (key.Default ?? key.Derived) is not null)));
        foreach (var section in shown.GroupBy(key => key.Section))
        {
            var indent = section.Key.Length > 0 ? "  " : "";
            yaml.Append(section.Key.Length > 0 ? $"{section.Key}:\n" : "");
            foreach (var key in section)
            {
                // Spelling out a derived default would stop it from following a later --set or --sweep.
                yaml.Append(unswept.IsGiven(key) || (IsPlainDefault(key, sweep) && !sweep.Sweeps(Keys.RivalOf(key)))
                    ? $"{indent}{key.ShortName}: {Format(key, unswept.Value(key), null)}\n"
                    : $"{indent}# {key.ShortName}: {Describe(key, sweep)}\n");
            }
        }

        yaml.Append(sweep.Axes.Count > 0 ? "sweep:\n" : "");
        foreach (var axis in sweep.Axes)
        {
            var names = string.Join(", ", axis.Keys.Select(swept => swept.Key));
            var steps = Enumerable.Range(0, axis.Length).Select(step => FormatStep(axis, step));
            yaml.Append($"  {names}: {AsRange(axis) ?? List(steps)}\n".AsSpan());
        }

        return yaml.ToString();

        string FormatStep(SweepAxis axis, int step)
        {
            var values = axis.Keys.Select(swept => Format(swept.Key, swept.Steps[step].Value, step));
            return axis.Keys.Length > 1 ? List(values) : values.Single();
        }

        // YAML 1.1 reads 1e-06 as text, and 1.0e-06 as a number.
        string Format(Key key, object? value, int? step) => value switch
        {
            DataFile file => Quote(pathOf(key, file, step) + file.Selector),
            ColumnMap map => List(map.Items.Select(Quote)),
            double[] numbers => List(numbers.Select(number => Format(key, number, step))),
            double number when Numbers.Exact(number).Split('e') is [var whole, var exponent] && !whole.Contains('.') =>
                $"{whole}.0e{exponent}",
            _ => ValueKind.Format(value),
        };
    }

    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static bool IsPlainDefault(Key key, Sweep sweep) => key.Derived is null
        || (key.Default is not null && sweep.Points.All(point => key.Derived.Value(point) is null));

    private static string Describe(Key key, Sweep sweep)
    {
        var value = sweep.At(0).Value(key);
        var laterValues = sweep.Points.Skip(1).Select(point => point.Value(key));
        var constant = value is not null && laterValues.All(value.Equals) ? $"{ValueKind.Format(value)} " : "";
        var rule = key.Derived?.Rule ?? $"unless {Keys.RivalOf(key)} is given";
        return $"{constant}(default: {rule})";
    }

    // A long range written out in full could pass the limit on a scenario's size.
    private static string? AsRange(SweepAxis axis)
    {
        if (axis.Keys is not [{ Key.Kind.IsNumber: true, Steps: { Length: > 20 } steps }])
        {
            return null;
        }

        var values = Array.ConvertAll(steps, AsDecimal);
        var stride = values[1] - values[0];
        var isEven = stride is not (null or 0) && values.Skip(1).Select((v, i) => v - values[i]).All(d => d == stride);
        var (from, to) = (ValueKind.Format(values[0]), ValueKind.Format(values[^1]));
        return isEven ? $"{{from: {from}, to: {to}, step: {ValueKind.Format(stride)}}}" : null;
    }

    private static decimal? AsDecimal(Setting step) =>
        Numbers.TryDecimal(ValueKind.Format(step.Value), out var number) ? number : null;

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Escape(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ when char.IsControl(letter) || letter is '\u2028' or '\u2029' => $"\\u{(int)letter:x4}",
        _ => $"{letter}",
    };
}
