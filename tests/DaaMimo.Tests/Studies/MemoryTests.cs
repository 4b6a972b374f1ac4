using System.Text;
using System.Text.RegularExpressions;

namespace DaaMimo.Tests.Studies;

/// <summary>The estimate against real processes whose heap is limited, as in a container.</summary>
[Trait("Runs", "Process")]
public class MemoryTests : Sandbox
{
    private const string OneCell = """
        network: {cells: 1}
        arrays: {antennas: 2}
        users: {placement: random, per_cell: 400}
        pilots: {length: 20}
        power: {policies: [equal]}
        drops: 2

        """;

    private const string FewLinks = "clusters: {rule: strongest, size: 1}\n";

    [SkippableFact]
    public void MoreMemoryThanThereIsIsRefused()
    {
        Write("study.yaml", "network: {cells: 400}");
        var outcome = Processes.Bash(Folder, "daamimo run study.yaml", ("DOTNET_GCHeapHardLimit", "10000000"));
        outcome.IsRefused("needs about", "has 268 MB");
    }

    [SkippableFact]
    public void ASweepWhoseLargestDropJustFitsRuns()
    {
        Write("study.yaml", OneCell + "sweep: {arrays.per_cell: [13, 27, 53]}");
        Assert.Matches(@"about 15\d MB", Within(160, "check study.yaml").Messages);
        Assert.Equal(3, Within(160, "run study.yaml --threads 1").Rows.Count);
    }

    [SkippableTheory]
    [InlineData("sweep: {arrays.per_cell: '41:6:83'}", "--set drops=1", 8)]
    [InlineData(FewLinks + "sweep: {arrays.per_cell: [4000, 6000]}", "--set users.per_cell=1500 --set drops=1", 2)]
    [InlineData(FewLinks, "--set arrays.per_cell=4000 --set users.per_cell=1500 --set users.min_gain_db=-110", 1)]
    public void WhatEarlierDropsAndStagesLeaveBehindTakesNoRoom(string yaml, string options, int rows)
    {
        Processes.RequireTime();
        Write("study.yaml", OneCell + yaml);
        Assert.Equal(rows, Within(EstimateMb(options) + 1, $"run study.yaml {options}").Rows.Count);
    }

    [SkippableTheory]
    [InlineData("--set arrays.per_cell=500 --set users.per_cell=70 --set drops=1", 1)]
    [InlineData("--set drops=16", 16)]
    public void NewtonsMethodFitsWithMoreArraysThanUsersOnAnyNumberOfProcessors(string options, int processors)
    {
        Processes.RequireTime();
        Write("study.yaml", File.ReadAllText(Repository.PathOf("scenarios/cell-free.yaml")));
        Assert.Equal(2, Within(EstimateMb(options) + 1, $"run study.yaml {options}", processors).Rows.Count);
    }

    [SkippableFact]
    public void TheEstimateAndTheMemoryToAskForIncludeTheGainsFile()
    {
        const int Drops = 400, Arrays = 250, Users = 200;
        const int FileMb = Drops * Arrays * Users * sizeof(double) / 1_000_000;
        WriteNpy("gains.npy", Drops, Arrays, Users);
        Write("study.yaml", FewLinks + "channel: {gains_file: gains.npy, model: uncorrelated}\n"
            + "pilots: {length: 20}\npower: {policies: [equal]}\ndrops: 2");
        var estimateMb = EstimateMb("");
        Assert.InRange(estimateMb, FileMb, FileMb + 100);
        Assert.Single(Within(estimateMb + 1, "run study.yaml").Rows);

        // .NET gives its heap three quarters of a job's memory.
        const string Submit = "daamimo submit study.yaml --shards 1 --checkpoint kept -o out.csv --dry-run";
        var advice = Processes.Bash(Folder, Submit).Ok();
        Assert.InRange(0.75 * Figure(advice, @"--mem=(\d+)M") * 1.048576, estimateMb, 2 * estimateMb);
    }

    [Fact]
    public void TheEstimateCountsNewtonsFallbackToConePrograms()
    {
        int Under(string solver) => Figure(Check("network: {cells: 37}", $"--set=power.solver={solver}"), @"about (\d+) MB");
        Assert.Equal(Under("bisection"), Under("newton"));
        Assert.InRange(Under("newton"), 130, 200);
    }

    private static int Figure(Outcome outcome, string pattern) =>
        int.Parse(Regex.Match(outcome.Messages, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    private int EstimateMb(string options) =>
        Figure(Processes.Bash(Folder, $"daamimo check study.yaml {options}").Ok(), @"about (\d+) MB");

    private Outcome Within(int megabytes, string command, int processors = 2)
    {
        var heap = ("DOTNET_GCHeapHardLimit", $"{megabytes * 1_000_000L:x}");
        return Processes.Bash(Folder, $"daamimo {command}", heap, ("DOTNET_PROCESSOR_COUNT", $"{processors}")).Ok();
    }

    private void WriteNpy(string name, int drops, int arrays, int users)
    {
        var fields = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({drops}, {arrays}, {users}), }}";
        var header = fields.PadRight(117) + "\n";
        var gainsDb = Enumerable.Range(0, arrays * users).Select(pair => -90.5 - (pair % 37));
        var drop = gainsDb.SelectMany(BitConverter.GetBytes).ToArray();
        using var file = File.Create(PathOf(name));
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        for (var i = 0; i < drops; i++)
        {
            file.Write(drop);
        }
    }
}
