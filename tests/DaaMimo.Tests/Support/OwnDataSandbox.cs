using DaaMimo.Files.Binary;

namespace DaaMimo.Tests.Support;

/// <summary>Runs a small study on a user's own gains or sites, with a row of output for each user.</summary>
public abstract class OwnDataSandbox : Sandbox
{
    protected const string GainStudy = "{arrays: {antennas: 4}, pilots: {length: 2}, power: {policies: [fractional]}}";

    protected const string SiteStudy =
        "{arrays: {file: arrays.csv, antennas: 4}, users: {file: users.csv}, power: {policies: [fractional]}}";

    /// <summary>The gains in dB that every sample of tests/saved holds.</summary>
    protected const string SavedGains = "-90.5,-101.25,-inf,-110\n-105,-95.75,-99,-120.5\n-112.25,-inf,-93,-97.5\n";

    protected static string Saved(string name) => Repository.PathOf($"tests/saved/{name}");

    protected static string[] Set(params string[] settings) =>
        ["--level", "users", .. settings.SelectMany(setting => new[] { "--set", setting })];

    /// <summary>Saves one array, with the last index varying fastest.</summary>
    protected string Npz(int[] shape, IEnumerable<double> values, string name = "values")
    {
        using var file = File.Create(PathOf($"{name}.npz"));
        using var writer = new NpzWriter(file);
        writer.Write(name, shape, values);
        return file.Name;
    }

    internal Outcome RunGainFile(string path, params string[] settings) =>
        Run(GainStudy, Set([$"channel.gains_file={path}", .. settings]));

    internal Outcome RunGains(string text, params string[] settings) => RunGainFile(Write("gains.csv", text), settings);

    internal Outcome RunGainsIn(string unit, string text) => RunGains(text, $"channel.gains_unit={unit}");

    internal Outcome RunSites(string arrays, string users, params string[] settings)
    {
        Write("arrays.csv", arrays);
        Write("users.csv", users);
        return Run(SiteStudy, Set(settings));
    }
}
