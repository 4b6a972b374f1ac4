using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal) : ScenarioCommand("check", "Validate a scenario, and print it with all defaults that apply", terminal)
{
    protected override int Execute(ParseResult parsed)
    {
        var study = Load(parsed);
        var scenario = study.Sweep.At(study.Preflight.LargestPoint);
        var network = study.NetworkOf(new(study.Preflight.LargestPoint, 0));
        Terminal.Print(ScenarioWriter.Write(study.Sweep, study.Preflight.HasEffect, (_, file, _) => file.FullPath));

        var (largest, antennas) = (network.Deployment, network.Equipment.Antennas);
        var powersDbm = Enumerable.Range(0, study.Sweep.PointCount).SelectMany(point => ArrayPowersDbm(study.Sweep.At(point))).ToList();
        var arrayDbm = new[] { powersDbm.Min(), powersDbm.Max() }.Select(dbm => Numbers.Fixed(dbm, 2)).Distinct();
        var snrsDb = network.WithoutUnserved().BestPilotSnrsDb();
        Terminal.Say($"""
            points:       {study.Sweep.PointCount}{(study.Sweep.PointCount > 1 ? $"; the sizes below are of the largest.{study.Sweep.Occasion(study.Preflight.LargestPoint, 0)}" : "")}
            drops:        {study.Drops} at each point
            cells:        {largest.Cells.Count}
            arrays:       {largest.Arrays.Length}, with {string.Join(" to ", new[] { antennas.Min(), antennas.Max() }.Distinct())} antennas each
            users:        {largest.Users.Length}, on {network.Radio.PilotLength} pilots
            links:        {network.Links.Count}
            pilot SNR:    {Numbers.Fixed(snrsDb.Min(), 1)} to {Numbers.Fixed(snrsDb.Max(), 1)} dB per antenna, on the users' strongest links
            array power:  {string.Join(" to ", arrayDbm)} dBm{(scenario.Get(Keys.Limit) == PowerLimit.PerArray ? " at most" : " if a cell's arrays share equally")}
            memory:       about {MemoryEstimate.Describe(MemoryEstimate.FixedBytes + study.Preflight.DropBytes)} on one thread
            """);
        foreach (var file in study.Sweep.Files.Where(file => file.Columns?.Ignored.Length > 0).DistinctBy(file => file.FullPath))
        {
            Terminal.Say($"not used:     {string.Join(", ", file.Columns!.Ignored.Select(column => Names.Quote(column)))} in {file.Source}");
        }

        return ExitCode.Done;
    }

    private static double[] ArrayPowersDbm(Scenario scenario)
    {
        var deployment = new Deployment(scenario, drop: 0);
        var powersDbm = Vectors.From(deployment.Arrays.Length, Equipment.Of(scenario, deployment).ArrayPowerDbm);
        return [powersDbm.Min(), powersDbm.Max()];
    }
}
