using System.Diagnostics;
using DaaMimo.Networks;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using DaaMimo.Studies;

namespace DaaMimo.Benchmarks;

/// <summary>The GFLOP/s of the sampler on each sampled workload, beside the matrix product's, on one thread.</summary>
internal static class SamplerRates
{
    private const int Size = 256;

    public static void Print(string workloads)
    {
        Matrix a = Matrix.From(Size, Size, (i, j) => 1.0 / (1 + i + j)), product = new(Size, Size);
        Console.WriteLine("| workload | GFLOP | GFLOP/s in double precision | with single precision | the matrix product's, in double |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        foreach (var name in new[] { "local-mmse", "joint-mmse", "multicell-mmse", "thousand-arrays" })
        {
            var study = Study.Load(Path.Combine(workloads, name, "scenario.yaml"));
            var (network, precoder) = (study.NetworkOf(new(0, 0)), study.Sweep.At(0).Precoder);
            var gflop = precoder.Realizations * new Plan(network, precoder).Groups.Sum(group => FlopsInABlock(network, group)) / 1e9;
            double Rate(bool single) => gflop / Seconds(3, () => Sampler.Compute(new(network, precoder, single ? null : [.. Enum.GetValues<Route>().Except([Route.SinglePrecision])]), Workers.Single));
            var productRate = 2e-9 * Size * Size * Size / Seconds(200, () => MatrixProduct.Add(product, 1, a, a));
            Console.WriteLine(FormattableString.Invariant($"| `{name}` | {gflop:F0} | {Rate(false):F0} | {Rate(true):F0} | {productRate:F0} |"));
        }
    }

    // A complex product is 8 operations, and a real one with a complex is 4. Drawing normals and setting up count as none.
    private static double FlopsInABlock(Network network, PrecodingGroup group)
    {
        double antennas = group.Antennas(network), users = group.Suppressed, beams = group.Served;
        var squares = group.Arrays.Sum(array => Math.Pow(network.Equipment.Antennas[array], 2));
        var byUsers = Solve(users, antennas) + (users * squares / 2) + (antennas * users * beams);
        var (estimates, moments) = (4 * group.Users.Length * squares, (8 * antennas * group.Users.Length * beams) + (2 * beams * squares));
        return estimates + (8 * Math.Min(byUsers, Solve(antennas, users))) + moments;

        double Solve(double size, double depth) => size * size * ((depth / 2) + (size / 6) + beams);
    }

    private static double Seconds(int runs, Action work) => Enumerable.Range(0, runs).Select(_ =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }).Order().ElementAt(runs / 2);
}
