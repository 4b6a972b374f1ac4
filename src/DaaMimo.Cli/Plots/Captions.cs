using DaaMimo.Scenarios;

namespace DaaMimo.Cli.Plots;

/// <summary>Words for columns, on axes and in legends.</summary>
internal static class Captions
{
    public static string Axis(string column) => column switch
    {
        "sum_se" => "Sum SE (bit/s/Hz)",
        "sum_se_per_cell" => "Sum SE per cell (bit/s/Hz)",
        "sum_se_stderr" => "Standard error of the sum SE (bit/s/Hz)",
        "se_stderr" => "Sampling error of a user's SE (bit/s/Hz)",
        "unserved" => "Unserved users",
        "sum_se_gain_pct" => "Gain in sum SE (%)",
        "min_se" => "Least SE of a user (bit/s/Hz)",
        "p05_se" => "5th percentile of the users' SE (bit/s/Hz)",
        "se" => "SE of a user (bit/s/Hz)",
        "sinr" => "SINR (linear)",
        "signal" or "noncoherent" or "coherent" => $"{column} (over the noise)",
        "peak_load" => "Peak load (share of the limit)",
        "arrays.antennas" => "Antennas per array, M",
        "arrays.per_cell" => "Arrays per cell, N",
        "users.per_cell" => "Users per cell, K",
        "pilots.length" => "Pilot length (samples)",
        _ => WithUnit(column),
    };

    /// <summary>Names a line or a bar by the values that set it apart from the others.</summary>
    public static string Legend(IEnumerable<string> columns, Func<string, string> value) =>
        string.Join(", ", columns.Select(column => Keys.Find(column) is { Kind.IsNumber: true } or { Default: bool } || value(column) is "" ? $"{column} = {(value(column) is "" ? "default" : value(column))}" : value(column)));

    private static string WithUnit(string key)
    {
        var cut = Math.Max(0, key.LastIndexOf('_'));
        var unit = key[cut..] switch { "_m" => "m", "_deg" => "°", "_db" => "dB", "_dbm" => "dBm", "_wavelengths" => "wavelengths", "_samples" => "samples", _ => null };
        return unit is null ? key : $"{key[..cut]} ({unit})";
    }
}
