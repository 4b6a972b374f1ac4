namespace DaaMimo.Tests.Studies;

/// <summary>Checkpoints of studies that change.</summary>
public class GrowthTests : Sandbox
{
    private static readonly int Kills =
        int.Parse(Environment.GetEnvironmentVariable("DAAMIMO_KILLS") ?? "12", CultureInfo.InvariantCulture);

    private string Kept => PathOf("kept");

    [Fact]
    public void OnlyTheNewWorkIsDone()
    {
        const string Yaml = Small + "drops: 3\n";
        Run(Yaml, "--sweep", "arrays.antennas=2,3,4", "--checkpoint", Kept).Ok();
        var before = Records();
        const string Policies = "power.policies=max-min,equal-per-cell,fractional";
        string[] grown = ["--sweep", "arrays.antennas=5,4,2", "--set", Policies, "--level", "users"];
        var resumed = Run(Yaml, [.. grown, "--checkpoint", Kept]).Ok();
        Assert.Equal(Run(Yaml, grown).Output, resumed.Output);
        resumed.Says("has 0 of 9 drops, and some of the policies in 6 more");

        // Three policies at the new point, and one at each of the two old ones.
        Assert.Equal(3 * (3 + 2), Records() - before);
    }

    [Fact]
    [Trait("Runs", "Process")]
    public void KillsOfRunsThatGrowOneCheckpointLoseNothing()
    {
        string[] policies = ["fractional", "max-min", "equal-per-cell"];
        var path = Write("study.yaml", Small);
        var random = new Random(4);
        string[] Stage(int kill) =>
        [
            "run", path, "--level", "drops", "--set", $"drops={200 + (20 * kill)}",
            "--sweep", $"arrays.antennas={3 + (kill % 3)},2",
            "--set", $"power.policies={string.Join(',', policies.Take(1 + (kill % 4)).Reverse())}",
        ];
        for (var kill = 0; kill < Kills; kill++)
        {
            var goal = Bytes() + random.Next(20_000);
            string[] run = [.. Stage(kill), "--checkpoint", "kept", "-o", "out.csv", "--threads", "1"];
            using var process = Processes.StartTool(Folder, run);
            Processes.WaitUntil(() => Bytes() >= goal || process.HasExited);
            process.Kill();
            process.WaitForExit();
        }

        var last = Stage(Kills - 1);
        Assert.Equal(Command(last).Ok().Output, Command([.. last, "--checkpoint", Kept]).Output);

        // Had a kept result been lost, it would have been written a second time.
        Assert.Equal(Records(), Names().Distinct().Count());
    }

    private long Bytes() =>
        Directory.Exists(Kept) ? Directory.GetFiles(Kept, "*.bin").Sum(file => new FileInfo(file).Length) : 0;

    private int Records() => Names().Count();

    // The point, policy and drop of each complete record, by the layout in the docs.
    private IEnumerable<string> Names()
    {
        foreach (var bytes in Directory.GetFiles(Kept, "*.bin").Select(File.ReadAllBytes))
        {
            for (var start = 0; start + 16 <= bytes.Length;)
            {
                var end = start + 16 + BitConverter.ToInt32(bytes, start + 4);
                if (end <= bytes.Length)
                {
                    yield return Convert.ToHexString(bytes, start + 16, 28);
                }

                start = end;
            }
        }
    }
}
