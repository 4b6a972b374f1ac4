using DaaMimo.Cli.Plots.Reading;
using static DaaMimo.Scenarios.Label;

namespace DaaMimo.Cli.Plots;

/// <summary>The text of axis titles and legends, from the labels of keys and columns.</summary>
internal static class Captions
{
    /// <summary>Most papers mean uniform by equal power, so a reader is told what is equal here.</summary>
    public const string EqualGloss = " (same ν)";

    /// <param name="isMean">Whether the rows are averages over several drops.</param>
    public static string Axis(string column, bool isMean = false)
    {
        if ((Keys.Find(column)?.Label ?? OfColumn(column, isMean)) is not { } label)
        {
            return column;
        }

        var unit = label.Unit == Degrees ? "degrees" : label.Unit;
        var symbol = label.Symbol is null ? "" : $", {label.Symbol}";
        return $"{char.ToUpperInvariant(label.Name[0])}{label.Name[1..]}{symbol}{(unit is null ? "" : $" ({unit})")}";
    }

    /// <summary>The same for results. The title of an SE names its bound, where all rows state the same one.</summary>
    public static string Axis(string column, bool isMean, IEnumerable<Setup> setups) =>
        OfColumn(column, isMean)?.Unit == SeUnit
        && setups.Select(setup => setup[Keys.Bound.Name]).Distinct().ToList() is [{ Length: > 0 } bound]
            ? Axis(column, isMean).Replace($" ({SeUnit})", $", {bound} bound ({SeUnit})", StringComparison.Ordinal)
            : Axis(column, isMean);

    /// <summary>Names a line or a bar by these factors.</summary>
    public static string Legend(Setup setup, IEnumerable<string> factors) => string.Join(", ", factors.Except(setup.Idle)
        .Select(factor => Keys.Find(factor) is { } key ? Phrase(key, setup[factor]) : Policy(setup[factor])));

    /// <summary>An axis's title, followed by those of the keys whose values stand under its ticks.</summary>
    public static string Stacked(string title, IEnumerable<string> keys) =>
        title + string.Concat(keys.Select(key => Axis(key)).Select(text => $" / {Lower(text)}"));

    private static string Lower(string title) =>
        title is [_, >= 'A' and <= 'Z' or '-', ..] ? title : char.ToLowerInvariant(title[0]) + title[1..];

    private static string? Policy(string? name) => name is "equal" or "equal-per-cell" ? name + EqualGloss : name;

    private static string Phrase(Key key, string? value) => value switch
    {
        null => $"{key.Label.Name} not swept",
        "" => $"default {key.Label.Name}",
        _ when key.Kind.IsNumber => Equation(key, value),
        _ when key.Default is bool => $"{(value == "true" ? "with" : "no")} {key.Label.Name}",
        _ when key == Keys.PrecodingScheme =>
            value.StartsWith("optimal-", StringComparison.Ordinal) ? value.Replace('-', ' ') : value.ToUpperInvariant(),
        _ => key.Label.Noun is { } noun ? $"{value} {noun}" : $"{key.Label.Name}: {value}",
    };

    private static string Equation(Key key, string value)
    {
        var suffix = key.Label.Unit is null or Degrees ? key.Label.Unit : $" {key.Label.Unit}";
        return $"{key.Label.Name} = {value.Replace('-', '−')}{suffix}";
    }

    private static Label? OfColumn(string column, bool isMean) => column switch
    {
        "drop" => new("drop number", NoUnit),
        "simulated_sinr" => new("simulated SINR", "linear"),
        "simulated_stderr" => new("standard error of the simulated SINR", "linear"),
        _ => Quantities.All.FirstOrDefault(quantity => quantity.Name == column) switch
        {
            { Label: { } label, MeanName: { } name } when isMean => label with { Name = name },
            var quantity => quantity?.Label,
        },
    };
}
