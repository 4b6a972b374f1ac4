using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal)
    : ScenarioCommand("check", "Validate a scenario, and print it with all defaults that apply", terminal)
{
    protected override int Execute(ParseResult parsed)
    {
        var study = Load(parsed);
        Heap.MakeRoomFor(study.Preflight.DropBytes);
        var network = study.NetworkOf(new(study.Preflight.LargestPoint, 0));
        Terminal.Print(ScenarioWriter.Write(study.Sweep, study.Preflight.HasEffect, (_, file, _) => file.FullPath));
        Terminal.Say(Describe(study, network));

        var partlyRead = study.Sweep.Files.Where(file => file.Columns?.Ignored.Length > 0);
        foreach (var file in partlyRead.DistinctBy(file => file.FullPath))
        {
            var ignored = file.Columns!.Ignored.Select(column => Names.Quote(column));
            Terminal.Say($"not used:     {string.Join(", ", ignored)} in {file.Source}");
        }

        return ExitCode.Done;
    }

    private static string Describe(Study study, Network largest)
    {
        var sweep = study.Sweep;
        var point = study.Preflight.LargestPoint;
        var remark = sweep.PointCount > 1 ? $"; the sizes below are of the largest.{sweep.Context(point, 0)}" : "";
        var antennas = new[] { largest.Equipment.Antennas.Min(), largest.Equipment.Antennas.Max() }.Distinct();
        var snrsDb = largest.WithoutUnserved().BestPilotSnrsDb();
        var snrRange = largest.IsOutage
            ? "none, since nobody is served in the first drop"
            : $"{Numbers.Fixed(snrsDb.Min(), 1)} to {Numbers.Fixed(snrsDb.Max(), 1)} dB per antenna, "
                + "on the users' strongest links";
        var isPerArray = largest.Equipment.Limit == PowerLimit.PerArray;
        var bytes = study.Preflight.SharedBytes + study.Preflight.DropBytes + study.Preflight.FallbackBytes;
        return $"""
            points:       {sweep.PointCount}{remark}
            drops:        {study.Drops} at each point
            cells:        {largest.Deployment.Cells.Count}
            arrays:       {largest.Deployment.Arrays.Length}, with {string.Join(" to ", antennas)} antennas each
            users:        {largest.Deployment.Users.Length}, on {largest.Radio.PilotLength} pilots
            links:        {largest.Links.Count}
            pilot SNR:    {snrRange}
            array power:  {ArrayPowerRange(sweep)} dBm {(isPerArray ? "at most" : "if a cell's arrays share equally")}
            pre-log:      {Numbers.Fixed(largest.Radio.PreLog, 3)}, which multiplies log₂(1 + SINR)
            memory:       about {MemoryEstimate.Describe(bytes)} on one thread
            """;
    }

    private static string ArrayPowerRange(Sweep sweep)
    {
        var powersDbm = Enumerable.Range(0, sweep.PointCount).Select(sweep.At).SelectMany(ArrayPowersDbm).ToList();
        string[] ends = [Numbers.Fixed(powersDbm.Min(), 2), Numbers.Fixed(powersDbm.Max(), 2)];
        return string.Join(" to ", ends.Distinct());
    }

    private static double[] ArrayPowersDbm(Scenario scenario)
    {
        var deployment = NetworkBuilder.Place(scenario, drop: 0);
        var equipment = NetworkBuilder.EquipmentOf(scenario, deployment);
        var powersDbm = Vectors.From(deployment.Arrays.Length, equipment.ArrayPowerDbm);
        return [powersDbm.Min(), powersDbm.Max()];
    }
}
