using DaaMimo.Cli.Plots.Reading;

namespace DaaMimo.Cli.Plots;

/// <summary>Words for keys and columns, on axes and in legends.</summary>
internal static class Captions
{
    private const string Se = "bit/s/Hz", Degrees = "°";

    /// <param name="isMean">Whether the rows sum up several drops.</param>
    public static string Axis(string column, bool isMean = false)
    {
        if (WordsFor(column) is not { } words)
        {
            return column;
        }

        var name = isMean ? words.OverDrops ?? words.Name : words.Name;
        var unit = words.Unit == Degrees ? "degrees" : words.Unit;
        var symbol = words.Symbol is null ? "" : $", {words.Symbol}";
        return $"{char.ToUpperInvariant(name[0])}{name[1..]}{symbol}{(unit is null ? "" : $" ({unit})")}";
    }

    /// <summary>Names a line or a bar by these factors.</summary>
    public static string Legend(Setup setup, IEnumerable<string> factors) =>
        string.Join(", ", factors.Select(factor => Phrase(factor, setup[factor])));

    /// <summary>Names a key that moves along an axis, with its values if all lines share them.</summary>
    public static string Companion(string key, string?[]? values)
    {
        var words = WordsFor(key)!;
        var shown = values?.Select(value => string.IsNullOrEmpty(value) ? "default" : Typeset(value, key)).ToArray();
        return shown is null ? $"{words.Name} varying"
            : $"{words.Name} = {string.Join(", ", shown.Length <= 6 ? shown : [shown[0], shown[1], "…", shown[^1]])}{Suffix(words)}";
    }

    private static string Phrase(string factor, string? value) => (WordsFor(factor), value) switch
    {
        (null, _) => value ?? "",
        var (words, _) when value is null => $"{words.Name} not swept",
        var (words, _) when value is "" => $"default {words.Name}",
        var (words, _) when Keys.Find(factor)!.Kind.IsNumber => $"{words.Name} = {Typeset(value, factor)}{Suffix(words)}",
        var (words, _) when Keys.Find(factor)!.Default is bool => $"{(value == "true" ? "with" : "no")} {words.Name}",
        _ when factor == Keys.PrecodingScheme.Name => value.ToUpperInvariant(),
        var (words, _) => words.Noun is null ? $"{words.Name}: {value}" : $"{value} {words.Noun}",
    };

    private static string Typeset(string value, string key) => Keys.Find(key)!.Kind.IsNumber ? value.Replace('-', '−') : value;

    private static string Suffix(Words words) => words.Unit switch { null => "", Degrees => Degrees, var unit => $" {unit}" };

    private static Words? WordsFor(string column) => ForKey(column) ?? ForColumn(column);

    private static Words? ForKey(string key) => key switch
    {
        "network.layout" => new("cell shape") { Noun = "cells" },
        "network.cells" => new("number of cells"),
        "network.cell_radius_m" => new("cell radius", "m"),
        "network.cell_side_m" => new("cell side", "m"),
        "network.wrap_around" => new("wrap-around"),
        "arrays.placement" => new("array placement"),
        "arrays.file" => new("arrays"),
        "arrays.per_cell" => new("arrays per cell") { Symbol = "N" },
        "arrays.antennas" => new("antennas per array") { Symbol = "M" },
        "arrays.radius_m" => new("array ring radius", "m"),
        "arrays.slots" => new("places on the array ring"),
        "arrays.first_angle_deg" => new("angle of the first array", Degrees),
        "arrays.spacing_wavelengths" => new("antenna spacing", "wavelengths"),
        "arrays.height_m" => new("array height", "m"),
        "users.placement" => new("user placement"),
        "users.file" => new("users"),
        "users.per_cell" => new("users per cell") { Symbol = "K" },
        "users.radius_m" => new("user ring radius", "m"),
        "users.first_angle_deg" => new("angle of the first user", Degrees),
        "users.min_distance_m" => new("least distance to an array", "m"),
        "users.association" => new("association"),
        "users.min_gain_db" => new("least gain to be served", "dB"),
        "pilots.length" => new("pilot length", "samples"),
        "pilots.assignment" => new("pilot assignment") { Noun = "pilots" },
        "pilots.reuse" => new("pilot reuse factor"),
        "clusters.rule" => new("clustering") { Noun = "clusters" },
        "clusters.size" => new("arrays per user"),
        "channel.model" => new("channel model") { Noun = "channel" },
        "channel.angular_spread_deg" => new("angular spread", Degrees),
        "channel.ring_radius_m" => new("scatterer ring radius", "m"),
        "channel.elevation_spread_deg" => new("elevation spread", Degrees),
        "channel.gain_at_1m_db" => new("channel gain at 1 m", "dB"),
        "channel.path_loss_exponent" => new("path-loss exponent"),
        "channel.free_space_within_m" => new("range of free-space loss", "m"),
        "channel.flat_within_m" => new("range of constant loss", "m"),
        "channel.shadowing_db" => new("shadowing deviation", "dB"),
        "channel.shadowing_model" => new("shadowing model") { Noun = "shadowing" },
        "channel.shadowing_distance_m" => new("decorrelation distance", "m"),
        "channel.gains_file" => new("gains"),
        "channel.gains_unit" => new("unit of the gains"),
        "channel.gains_variable" => new("gain matrix"),
        "precoding.scheme" => new("precoder"),
        "precoding.normalization" => new("normalization") { Noun = "normalization" },
        "precoding.realizations" => new("channel realizations"),
        "radio.coherence_samples" => new("coherence block", "samples"),
        "radio.downlink_share" => new("downlink share"),
        "radio.pilot_power_dbm" => new("pilot power", "dBm"),
        "radio.cell_power_dbm" => new("power per cell", "dBm"),
        "radio.array_power_dbm" => new("power per array", "dBm"),
        "radio.noise_power_dbm" => new("noise power", "dBm"),
        "power.limit" => new("power limit") { Noun = "limit" },
        "power.solver" => new("solver") { Noun = "solver" },
        "power.tolerance" => new("solver tolerance"),
        "power.fractional_exponent" => new("fractional exponent"),
        "power.fractional_basis" => new("fractional basis"),
        "power.target_se" => new("target SE", Se),
        "power.file" => new("powers"),
        "seed" => new("seed"),
        _ => null,
    };

    private static Words? ForColumn(string column) => column switch
    {
        "drops" => new("number of drops"),
        "drop" or "cell" or "user" or "pilot" or "array" => new($"{column} number"),
        "sum_se" => new("sum SE", Se),
        "sum_se_per_cell" => new("sum SE per cell", Se),
        "sum_se_stderr" => new("standard error of the sum SE", Se),
        "sum_se_gain_pct" => new("gain in sum SE", "%"),
        "min_se" => new("minimum SE", Se) { OverDrops = "mean of the minimum SE" },
        "p05_se" => new("5th-percentile SE", Se),
        "p05_se_stderr" => new("standard error of the 5th-percentile SE", Se),
        "se" => new("SE of a user", Se),
        "se_stderr" => new("sampling error of a user's SE", Se),
        "peak_load" => new("peak load", "share of the limit"),
        "gap" => new("optimality gap", "relative"),
        "unserved" => new("unserved users") { OverDrops = "mean number of unserved users" },
        "total_power_w" => new("total transmit power", "W") { OverDrops = "mean total transmit power" },
        "coverage" => new("share of users at the target SE"),
        "sinr" => new("SINR", "linear"),
        "simulated_sinr" => new("simulated SINR", "linear"),
        "simulated_stderr" => new("standard error of the simulated SINR", "linear"),
        "signal" => new("signal over noise", "linear"),
        "noncoherent" => new("non-coherent interference over noise", "linear"),
        "coherent" => new("coherent interference over noise", "linear"),
        "x_m" => new("position along x", "m"),
        "y_m" => new("position along y", "m"),
        "nu" => new("power coefficient") { Symbol = "ν" },
        "power_share" => new("share of the cell's power"),
        "gain_db" => new("channel gain", "dB"),
        "power_w" => new("power of a link", "W"),
        _ => null,
    };

    private sealed record Words(string Name, string? Unit = null)
    {
        public string? Symbol { get; init; }

        /// <summary>What follows a named value in a legend, as in "greedy pilots".</summary>
        public string? Noun { get; init; }

        /// <summary>The name in a summary of several drops, where the usual one would mislead.</summary>
        public string? OverDrops { get; init; }
    }
}
