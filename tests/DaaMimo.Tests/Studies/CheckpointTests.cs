namespace DaaMimo.Tests.Studies;

public class CheckpointTests : Sandbox
{
    private const string Yaml = Small + "drops: 6\nsweep: {arrays.antennas: [2, 5]}\n";

    private string Kept => PathOf("kept");

    private string Segment => Directory.GetFiles(Kept, "*.bin").Single();

    [Theory]
    [InlineData("summary")]
    [InlineData("drops")]
    [InlineData("users")]
    [InlineData("links")]
    public void ACheckpointOfLinksServesEveryLevelWithoutComputing(string level)
    {
        Resume("--level", "links").Ok();
        var before = Listing(Kept);
        var again = Resume("--level", level, "--timings");
        Assert.Equal(Run(Yaml, "--level", level).Output, again.Ok().Output);
        Assert.DoesNotContain("coefficients", again.Messages, StringComparison.Ordinal);
        Assert.Equal(before, Listing(Kept));
    }

    [Fact]
    public void ACheckpointGrowsToMoreDropsAndServesFewer()
    {
        Resume().Ok();
        var longer = Resume("--set", "drops=9");
        longer.Says("has 12 of 18 drops");
        Assert.Equal(Run(Yaml, "--set", "drops=9").Output, longer.Output);
        Assert.Equal(Run(Yaml, "--set", "drops=2").Output, Resume("--set", "drops=2").Output);
    }

    [Fact]
    public void AFlippedBitAnywhereCostsOnlyItsOwnRecord()
    {
        var expected = Resume("--level", "users").Ok().Output;
        var path = Segment;
        var intact = File.ReadAllBytes(path);
        var random = new Random(1);
        var anywhere = Enumerable.Range(0, 30).Select(_ => random.Next(intact.Length));
        foreach (var position in Enumerable.Range(0, 40).Concat(anywhere))
        {
            Array.ForEach(Directory.GetFiles(Kept, "*.bin"), File.Delete);
            byte[] damaged = [.. intact];
            damaged[position] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(path, damaged);
            var resumed = Resume("--level", "users");
            Assert.Equal(expected, resumed.Output);
            resumed.Says("has 11 of 12");
        }
    }

    [Theory]
    [InlineData(1, 11)]
    [InlineData(100_000, 0)]
    public void ACutTailIsComputedAgain(int cut, int left)
    {
        var expected = Resume().Ok().Output;
        File.WriteAllBytes(Segment, [.. File.ReadAllBytes(Segment).SkipLast(cut)]);
        var resumed = Resume();
        Assert.Equal(expected, resumed.Output);
        resumed.Says($"has {left} of 12");
    }

    [Fact]
    public void ADamagedManifestIsRebuiltOnlyForTheSameInputs()
    {
        var expected = Resume().Ok().Output;
        var manifest = File.ReadAllText(PathOf("kept/checkpoint.txt"));
        Write("kept/checkpoint.txt", manifest[..^9]);
        Resume("--set", "seed=2").IsRefused("damaged");
        Assert.Equal(expected, Resume().Output);
        Assert.Equal(manifest, File.ReadAllText(PathOf("kept/checkpoint.txt")));
    }

    [Theory]
    [InlineData("other inputs", "--set", "seed=2")]
    [InlineData("arrays.antennas on axis 1 = 2, 5", "--sweep", "arrays.antennas=3,4")]
    [InlineData("precoding.scheme", "--set", "precoding.scheme=rzf")]
    [InlineData("holds no links", "--level", "links")]
    public void OtherInputsAreRefusedAndNothingIsTouched(string cause, string flag, string value)
    {
        Resume().Ok();
        var before = Listing(Kept);
        Resume(flag, value).IsRefused(cause);
        Assert.Equal(before, Listing(Kept));
    }

    [Fact]
    public void AFileCountsByItsContentsAndNotItsPath()
    {
        const string Users = "x_m,y_m\n10,20\n-50,70\n";
        Outcome With(string name, string text) =>
            Resume("--set", "users.placement=file", "--set", $"users.file={Write(name, text)}");
        With("users.csv", Users).Ok();
        With("moved.csv", Users).Says("has 12 of 12");
        With("users.csv", Users.Replace("70", "71", StringComparison.Ordinal)).IsRefused("other inputs", "users.file");
    }

    [Fact]
    public void ANewerFormatIsRefusedAndNothingIsTouched()
    {
        Resume().Ok();
        var manifest = File.ReadAllText(PathOf("kept/checkpoint.txt"));
        Write("kept/checkpoint.txt", manifest.Replace("format 2", "format 3", StringComparison.Ordinal));
        var before = Listing(Kept);
        Resume().IsRefused("format 3", "newer");
        Assert.Equal(before, Listing(Kept));
    }

    [Fact]
    [Trait("Runs", "Process")]
    public void ThreeShardsAtOnceShareTheWork()
    {
        Write("study.yaml", Yaml);
        string[] run = ["run", "study.yaml", "--checkpoint", "kept", "--shard"];
        var shards = Enumerable.Range(1, 3).Select(i => Processes.StartTool(Folder, [.. run, $"{i}/3"])).ToList();
        Assert.All(shards, shard => Assert.Equal("", shard.Finish().Ok().Output));
        Assert.Single(Directory.GetFiles(Kept, "*.bin").Select(file => new FileInfo(file).Length).Distinct());
        Assert.Equal(4, Directory.GetFiles(Kept).Length);
        var last = Resume();
        last.Says("has 12 of 12");
        Assert.Equal(Run(Yaml).Output, last.Output);
    }

    [Fact]
    public void AShardChecksOnlyItsOwnPoints()
    {
        string[] options = ["--sweep", "radio.pilot_power_dbm=20,200", "--checkpoint", PathOf("kept"), "--shard"];
        Run(Small, [.. options, "1/2"]).Ok();
        Run(Small, [.. options, "2/2"]).IsRefused("pilot_power_dbm=200");
    }

    private Outcome Resume(params string[] options) => Run(Yaml, ["--checkpoint", Kept, .. options]);
}
