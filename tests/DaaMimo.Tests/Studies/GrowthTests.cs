namespace DaaMimo.Tests.Studies;

/// <summary>Checkpoints of studies that change.</summary>
public class GrowthTests : Sandbox
{
    private static readonly int Kills = int.Parse(Environment.GetEnvironmentVariable("DAAMIMO_KILLS") ?? "12", CultureInfo.InvariantCulture);

    private string Kept => PathOf("kept");

    [Fact]
    public void OnlyTheNewWorkIsDone()
    {
        const string Yaml = Small + "drops: 3\n";
        Run(Yaml, "--sweep", "arrays.antennas=2,3,4", "--checkpoint", Kept).Ok();
        var before = Records();
        string[] grown = ["--sweep", "arrays.antennas=5,4,2", "--set", "power.policies=max-min,equal-per-cell,fractional", "--level", "users"];
        var resumed = Run(Yaml, [.. grown, "--checkpoint", Kept]).Ok();
        Assert.Equal(Run(Yaml, grown).Output, resumed.Output);
        Assert.Contains("has 0 of 9 drops, and some of the policies in 6 more", resumed.Messages, StringComparison.Ordinal);

        // Three policies at the new point, and one at each of the two old ones.
        Assert.Equal(3 * (3 + 2), Records() - before);
    }

    [Fact]
    public void ACheckpointOfFormat1GrowsAndIsNotTouched()
    {
        var sample = Repository.PathOf("tests/formats/1");
        var originals = Directory.GetFiles($"{sample}/checkpoint");
        Array.ForEach(originals, file => Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        string[] grown = ["run", $"{sample}/scenario.yaml", "--sweep", "arrays.antennas=5,7", "--set", "power.policies=max-min,proportional-fair", "--level", "users"];
        var resumed = Command([.. grown, "--checkpoint", Kept]);
        Assert.Contains("some of the policies in 2 more", resumed.Messages, StringComparison.Ordinal);
        Assert.All(Command(grown).Rows.Zip(resumed.Rows), pair => Close.Relative(pair.First["se"], pair.Second["se"], 1e-6));
        Assert.All(originals, file => Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(PathOf($"kept/{Path.GetFileName(file)}"))));
    }

    [Fact]
    [Trait("Runs", "Process")]
    public void KillsOfRunsThatGrowOneCheckpointLoseNothing()
    {
        string[] policies = ["fractional", "max-min", "equal-per-cell"];
        var (path, random) = (Write("study.yaml", Small), new Random(4));
        string[] Stage(int kill) =>
        [
            "run", path, "--level", "drops", "--set", $"drops={200 + (20 * kill)}", "--sweep", $"arrays.antennas={3 + (kill % 3)},2",
            "--set", $"power.policies={string.Join(',', policies.Take(1 + (kill % 4)).Reverse())}",
        ];
        for (var kill = 0; kill < Kills; kill++)
        {
            var goal = Bytes() + random.Next(20_000);
            using var process = Processes.Start(Processes.Tool, Folder, [.. Stage(kill), "--checkpoint", "kept", "-o", "out.csv", "--threads", "1"]);
            Processes.WaitUntil(() => Bytes() >= goal || process.HasExited);
            process.Kill();
            process.WaitForExit();
        }

        // Had a kept result been lost, it would have been written a second time.
        Assert.Equal(Command(Stage(Kills - 1)).Ok().Output, Command([.. Stage(Kills - 1), "--checkpoint", Kept]).Output);
        Assert.Equal(Records(), Names().Distinct().Count());
    }

    private long Bytes() => Directory.Exists(Kept) ? Directory.GetFiles(Kept, "*.bin").Sum(file => new FileInfo(file).Length) : 0;

    private int Records() => Names().Count();

    // The point, policy and drop of each whole record, by the layout in the docs.
    private IEnumerable<string> Names()
    {
        foreach (var bytes in Directory.GetFiles(Kept, "*.bin").Select(File.ReadAllBytes))
        {
            for (int start = 0, end; start + 16 <= bytes.Length && (end = start + 16 + BitConverter.ToInt32(bytes, start + 4)) <= bytes.Length; start = end)
            {
                yield return Convert.ToHexString(bytes, start + 16, 28);
            }
        }
    }
}
