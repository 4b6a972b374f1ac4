using System.Text;
using DaaMimo.Tests.Files;

namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>A gains file's formats, units, sizes, variables and drops. tests/saved/make.py wrote the samples.</summary>
public class GainFileTests : OwnDataSandbox
{
    private static readonly string[] StatedSizes =
        ["network.cells=1", "arrays.per_cell=3", "users.per_cell=4", "channel.model=uncorrelated"];

    private static readonly string TwoDrops = $"channel.gains_file={Saved("db.drops.npy")}[drop array user]";

    [Theory]
    [InlineData("db")]
    [InlineData("loss-db")]
    [InlineData("linear")]
    [InlineData("db-over-noise")]
    [InlineData("linear-over-noise")]
    public void EveryFormOfOneNetworkGivesOneResult(string unit)
    {
        // The second drop has the users in reverse.
        var first = RunLongForm(user => user);
        var second = RunLongForm(user => 3 - user);
        var files = Directory.GetFiles(Saved(""), $"{unit}.*");
        Assert.InRange(files.Length, 14, 30);
        Assert.All(files, file =>
        {
            var outcome = RunGainFile(file, $"channel.gains_unit={unit}");
            var hasDrops = file.Contains("drops.", StringComparison.Ordinal);
            List<Row> expected = [.. first, .. hasDrops ? second : []];
            Assert.Matches(hasDrops ? "^[^\n]*3 arrays, 4 users and 2 drops[^\n]*\n$" : "^$", outcome.Messages);
            foreach (var (wanted, found) in expected.PairWith(outcome.Rows))
            {
                Close.Relative(wanted["sinr"], found["sinr"], 1e-9);
            }
        });
    }

    [Fact]
    public void StatedSizesTellWhetherTheMatrixIsTransposed()
    {
        const string Transposed = "-90.5,-105,-112.25\n-101.25,-95.75,-inf\n-inf,-99,-93\n-110,-120.5,-97.5\n";
        var expected = RunGains(SavedGains).Rows.Select(row => row.Text("sinr"));
        Assert.Equal(expected, RunGains(Transposed, StatedSizes).Rows.Select(row => row.Text("sinr")));
        Assert.Equal(3, RunGains(Transposed).Rows.Count);
    }

    [Theory]
    [InlineData("users.per_cell=4", "3 × 4 is read as [array user]", "28 arrays and 28 users")]
    [InlineData("channel.model=gaussian", "needs angles")]
    [InlineData("channel.gains_unit=linear", "negative", "Are the gains in dB?")]
    public void AKeyThatDoesNotFitTheMatrixIsRefused(string setting, params string[] fragments) =>
        RunGains(SavedGains, setting).IsRefused(fragments);

    [Fact]
    public void StatedPlacementsGiveTheAngles()
    {
        var outcome = RunGains(SavedGains, "channel.model=gaussian", "arrays.placement=ring", "users.placement=ring");
        Assert.Equal("", outcome.Ok().Messages);
    }

    [Theory]
    [InlineData("complex.npy", "complex", "abs(h)**2")]
    [InlineData("objects.npy", "pickled", "np.save")]
    [InlineData("pickle.npy", "pickled", "np.save")]
    [InlineData("vector.npy", "(4)", "Reshape")]
    [InlineData("nan.npy", "array 2, user 3, drop 2: found NaN", "write -inf")]
    [InlineData("complex.mat", "'H' (3 × 4 complex)", "abs(H).^2")]
    [InlineData("sparse.mat", "sparse", "full()")]
    [InlineData("struct.mat", "'data' (1 × 1 struct)")]
    [InlineData("several.mat", "'beta' (3 × 4), 'whole' (3 × 4), 'K' (1 × 1)", "channel.gains_variable")]
    [InlineData("level-4.mat", "-v7")]
    [InlineData("hdf5.mat", "-v7")]
    [InlineData("octave-binary.mat", "-v7")]
    [InlineData("octave-text.mat", "-v7")]
    [InlineData("cell.mat", "'beta' (1 × 2 cell array)", "'K' (1 × 3)", "channel.gains_variable")]
    public void AFileIsRefusedWithTheWayToSaveIt(string name, params string[] fragments) =>
        RunGainFile(Saved($"refused/{name}")).IsRefused([name, .. fragments]);

    [Theory]
    [InlineData("logical_full", "'logical_full' (2 × 3 logical) holds true and false")]
    [InlineData("sparse_logical", "holds true and false")]
    [InlineData("sparse_complex", "full()")]
    [InlineData("text", "is not a numeric array")]
    public void AVariableThatIsNotFullAndRealIsRefused(string name, string fragment) =>
        RunGainFile(Saved("arrays/octave-v7.mat"), $"channel.gains_variable={name}").IsRefused(fragment);

    [Theory]
    [InlineData("beta", SavedGains)]
    [InlineData("whole", "-100,-100,-100,-100\n-100,-100,-100,-100\n-100,-100,-100,-100\n")]
    public void AVariableIsChosenByName(string name, string gains) =>
        Assert.Equal(RunGains(gains).Ok(), RunGainFile(Saved("refused/several.mat"), $"channel.gains_variable={name}"));

    [Fact]
    public void AnUnknownVariableGetsAListOfTheOthers() =>
        RunGainFile(Saved("refused/several.mat"), "channel.gains_variable=Beta")
            .IsRefused("no variable 'Beta'", "'beta' (3 × 4)");

    [Fact]
    public void ABigEndianFileWithDoublesStoredAsBytesIsRead()
    {
        uint[] words = [14, 48, 6, 8, 6, 0, 5, 8, 2, 2, 0x0001_0001, 0x6200_0000, 0x0004_0002, 0x5A64_6E5F];
        var variable = words.SelectMany(word => Enumerable.Reverse(BitConverter.GetBytes(word)));
        byte[] file = [.. Encoding.ASCII.GetBytes("MATLAB 5.0".PadRight(124)), 1, 0, .. "MI"u8, .. variable];
        var outcome = RunGainFile(Write("gains.mat", file), "channel.gains_unit=loss-db");
        Assert.Equal(RunGains("-90,-110\n-100,-95\n").Ok(), outcome);
    }

    [Theory]
    [InlineData("claims 800000000 bytes")]
    [InlineData("claims 400000048 bytes")]
    [InlineData("'b' (10000 × 20000) inflates past the limit of 1 GB")]
    public void AHeaderThatClaimsTooMuchTakesNoMemory(string cause)
    {
        var path = Write("gains.bin", ArrayFileTests.Forgeries[cause]());
        var before = GC.GetAllocatedBytesForCurrentThread();
        RunGainFile(path).IsRefused("gains.bin", cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5e6);
    }

    [Fact]
    public void FewerDropsThanTheFileHasAreItsFirst() =>
        Assert.Equal(RunGains(SavedGains).Ok(), Run(GainStudy, Set(TwoDrops, "drops=1")));

    [Fact]
    public void MoreDropsThanTheFileHasAreRefused()
    {
        Run(GainStudy, Set(TwoDrops, "drops=3")).IsRefused("drops is 3", "only 2");
        Command("export", PathOf("study.yaml"), "--set", TwoDrops, "--drop", "5", "--to", PathOf("out"))
            .IsRefused("has only 2 drops");
    }

    [Fact]
    public void SweptFilesMustHaveTheSameNumberOfDrops()
    {
        Outcome SweepWith(string other) => Run(GainStudy, "--sweep", $"{TwoDrops},{Saved(other)}");
        Assert.Equal([2, 2], SweepWith("db.octave-drops.mat").Rows.Select(row => row["drops"]));
        SweepWith("db.save.npy").IsRefused("1 drop, but the first has 2");
    }

    [Fact]
    public void TheScenarioThatCheckPrintsKeepsTheFilesDrops() =>
        Assert.Equal(Run(GainStudy, Set(TwoDrops)).Ok(), Run(Check(GainStudy, "--set", TwoDrops).Ok().Output, Set()));

    [Fact]
    public void ALaterDropOfTheFileIsExported()
    {
        var expected = Run(GainStudy, Set(TwoDrops)).Rows[4..];
        var study = Write("full.yaml", Check(GainStudy, "--set", TwoDrops).Ok().Output);
        Command("export", study, "--drop", "2", "--to", PathOf("out")).Ok();
        var exported = Command(["run", PathOf("out/scenario.yaml"), .. Set()]).Rows;
        Assert.Equal(expected.Select(row => row["se"]), exported.Select(row => row["se"]));
    }

    [Fact]
    public void ACheckpointTellsStatedSizesFromThoseOfTheTable()
    {
        var matrix = string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Repeat("-100", 70)) + "\n", 28));
        string[] kept = ["--checkpoint", PathOf("kept"), "--set", $"channel.gains_file={Write("gains.csv", matrix)}"];
        Run(GainStudy, kept).Ok();
        Assert.Contains("has 0 of 1", Run(GainStudy, [.. kept, "--set", "arrays.per_cell=4"]).Messages);
    }

    private List<Row> RunLongForm(Func<int, int> columnOf)
    {
        var rows =
            from line in SavedGains.TrimEnd().Split('\n').Index()
            from user in Enumerable.Range(0, 4)
            select $"{line.Index + 1},{user + 1},{line.Item.Split(',')[columnOf(user)]}\n";
        return RunGains("array,user,gain_db\n" + string.Concat(rows), StatedSizes).Rows;
    }
}
