using System.Numerics;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Slurm;
using DaaMimo.Files.Binary;
using DaaMimo.Scenarios.Tables;
using DaaMimo.Studies;
using static DaaMimo.Scenarios.Tables.DataAxis;

namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>FILE:VARIABLE[AXES].</summary>
public class AxesTests : OwnDataSandbox
{
    private static readonly string[] Sized =
        ["network.cells=1", "arrays.per_cell=3", "users.per_cell=4", "channel.model=uncorrelated"];

    private static readonly string Orders = Saved("axes/octave.mat");

    /// <summary>Complex, with two axes of antennas.</summary>
    internal static ArraySpec Matrices { get; } = new(
        "matrices", [Antenna, Antenna, DataAxis.Array, User, Drop], [Drop, DataAxis.Array, User, Antenna, Antenna])
    {
        Kinds = [VariableKind.Real, VariableKind.Complex],
    };

    [Theory]
    [InlineData("savez.npz")]
    [InlineData("savez-fortran.npz")]
    [InlineData("savemat.mat")]
    [InlineData("octave.mat")]
    public void EveryOrderOfTheAxesGivesOneResult(string file)
    {
        var expected = RunGainFile(Saved("db.drops.npy")).Ok().Output;
        using var saved = ArrayFile.Open(Saved($"axes/{file}"));
        Assert.Equal(6, saved.Variables.Count);
        Assert.All(saved.Variables, variable => Assert.Equal(
            new(0, expected, ""),
            RunGainFile($"{Saved($"axes/{file}")}:{variable.Name}[{variable.Name.Replace('_', ' ')}]")));
    }

    [Fact]
    public void JoinedAxesOfUsersHaveTheLastFastest()
    {
        var spec = Matrices with { MatOrder = [DataAxis.Array, User] };
        var array = Load($"{Saved("arrays/cube.npy")}[user array user]", spec);
        Assert.Equal((3, 8), (array.Arrays, array.Users));
        Assert.Equal([8, 9, 10, 11, 20, 21, 22, 23], Enumerable.Range(0, 8).Select(user => array[new(0, 2, user)]));
    }

    [Fact]
    public void AnAxisOfCellsNumbersTheUsersCellByCell()
    {
        var file = Npz([3, 2, 4], Enumerable.Range(0, 24).Select(i => -90.0 - i));
        var network = Build($"channel: {{gains_file: '{file}[user cell array]'}}");
        Assert.Equal([0, 0, 0, 1, 1, 1], network.Deployment.Users.Select(user => user.Cell));
        Assert.Equal([0, 0, 1, 1], network.Deployment.Arrays.Select(array => array.Cell));
        Assert.Equal([-91, -99, -107, -95, -103, -111], Enumerable.Range(0, 6).Select(user => network.GainDb(1, user)));
    }

    [Fact]
    public void AnAxisOfCellsGivesTheCellsOfListedSites() =>
        Assert.Equal([1, 1, 2, 2], RunByCell("x_m,y_m\n0,0\n1,0\n2,0\n300,0\n").Rows.Select(row => row["cell"]));

    [Fact]
    public void AColumnOfCellsMustAgreeWithTheAxis() =>
        RunByCell("x_m,y_m,cell\n0,0,1\n1,0,2\n2,0,2\n300,0,1\n").IsRefused("user 2 is in cell 2");

    [Theory]
    [InlineData("arrays/savez.npz")]
    [InlineData("arrays/octave-v7.mat")]
    public void AComplexEntryIsFoundByNamedIndices(string file)
    {
        var spec = Matrices with { MatOrder = [Antenna, DataAxis.Array, User] };
        var array = Load($"{Saved(file)}:cube[user antenna array]", spec);
        Assert.Equal((4, 2, 3), (array.Arrays, array.Users, array.Antennas));
        Assert.Equal(new Complex(23 - 2, -2 * (23 - 2)), array[new(0, 1, 1), antenna: 2]);
    }

    [Fact]
    public void TwoAxesOfAntennasStaySeparate()
    {
        var array = Load(Npz([2, 1, 3, 3], Enumerable.Range(0, 18).Select(i => (double)i)), Matrices);
        Assert.Equal((2, 1, 3, null), (array.Arrays, array.Users, array.Antennas, array.Drops));
        Assert.Equal(9 + 3 + 2, array[new(0, 1, 0), 1, 2]);
    }

    [Fact]
    public void MatlabsOmittedTrailingAxisMayBeStated() =>
        Assert.Equal(RunGains(SavedGains).Ok(), RunGainFile(Saved("db.octave-v7.mat[array user drop]")));

    [Theory]
    [InlineData("axes/savez.npz:drop_array_user[array user]", "(2 × 3 × 4)", "names 2 of 3 axes")]
    [InlineData("db.save.npy[drop array user]", "(3 × 4)", "names 3 of 2 axes")]
    [InlineData("db.savetxt.txt[drop array user]", "(3 × 4)", "names 3 of 2 axes")]
    [InlineData("db.save.npy[array usr]", "--set", "Did you mean 'user'?")]
    [InlineData("db.save.npy[array array]", "array once")]
    [InlineData("db.drops.npy[antenna array user]", "antenna nowhere")]
    [InlineData("db.drops.npy[cell array user]", "cannot be split equally")]
    [InlineData("db.save.npy:beta", "one unnamed array")]
    [InlineData("db.savetxt.txt:beta", "no variables")]
    [InlineData("db.pandas-long.csv[array user]", "not a matrix")]
    [InlineData("axes/savez.npz:beta", "no variable 'beta'", "'drop_array_user'")]
    [InlineData("axes/savez.npz", "several matrices", "savez.npz:NAME")]
    [InlineData("missing.mat:beta[array user]", "no such file", "missing.mat'")]
    public void ANameThatCannotBeRightIsRefused(string name, params string[] fragments) =>
        RunGainFile(Saved(name)).IsRefused(fragments);

    [Theory]
    [InlineData(":drop_array_user", "2 × 3 × 4", "would fit: octave.mat:drop_array_user[drop array user].")]
    [InlineData(":user_array_drop[array user drop]", "4 arrays, 3 users and 2 drops", "[user array drop].")]
    public void SizesThatDoNotFitGetTheAxesThatWould(string selector, params string[] fragments) =>
        RunGainFile(Orders + selector, Sized).IsRefused(fragments);

    [Fact]
    public void KnownSizesSettleTheAxesUnlessTheOtherOrderFitsToo()
    {
        Assert.Equal("", RunGainFile($"{Orders}:array_user_drop", Sized).Ok().Messages);
        RunGainFile(Npz([3, 4, 3], Enumerable.Repeat(-100.0, 36)), Sized).Ok().Says("warning", "[array user drop]");
    }

    [Fact]
    public void AVariableThatIsNamedTwiceIsRefused() =>
        RunGainFile($"{Orders}:array_user_drop", "channel.gains_variable=user_array_drop").IsRefused("Keep one");

    [SkippableTheory]
    [InlineData("gains[user array]")]
    [InlineData("gains:beta")]
    public void AFileWithTheWholeTextAsItsNameWins(string name)
    {
        Skip.If(OperatingSystem.IsWindows());
        Write("gains", "-1");
        Assert.Equal(RunGains(SavedGains).Ok(), RunGainFile(Write(name, SavedGains)));
    }

    [Fact]
    public void ADriveLetterIsPartOfThePath() =>
        Assert.Equal(@"C:\data\set.mat", ArraySelector.Parse(Text(@"C:\data\set.mat:beta[array user]")).Path);

    [Fact]
    public void ASweepLabelsEachReadingAndACheckpointTellsThemApart()
    {
        var file = Write("gains.csv", "-90,-100\n-120,-95\n");
        string[] sweep = ["--sweep", $"channel.gains_file={file}[array, user],{file}[user array]"];
        var fresh = Run(GainStudy, sweep);
        var labels = fresh.Rows.Select(row => row.Text("channel.gains_file"));
        Assert.Equal(["gains.csv[array user]", "gains.csv[user array]"], labels);
        Assert.NotEqual(fresh.Rows[0]["sum_se"], fresh.Rows[1]["sum_se"]);
        Run(GainStudy, "--set", $"channel.gains_file={file}[user array]", "--checkpoint", PathOf("kept")).Ok();
        var resumed = Run(GainStudy, [.. sweep, "--checkpoint", PathOf("kept")]).Says("has 1 of 2");
        Assert.Equal(fresh.Output, resumed.Output);
    }

    [Fact]
    public void ARecordKeepsTheVariableAndTheAxes()
    {
        var setting = $"channel.gains_file={Orders}:user_drop_array[user drop array]";
        Run(GainStudy, "--set", setting, "-o", PathOf("out.csv")).Ok();
        Assert.Equal(new(0, File.ReadAllText(PathOf("out.csv")), ""), Command("run", PathOf("out.csv.scenario")));
    }

    [Fact]
    public void TheCopiesForQueuedJobsKeepTheVariableAndTheAxes()
    {
        File.Copy(Orders, PathOf("set.mat"));
        Write("pilots.csv", "1,2,2,1\n2,1,2,1\n");
        const string Yaml = """
            arrays: {antennas: 4}
            pilots:
              file: pilots.csv[drop user]
            sweep:
              channel.gains_file:
                - set.mat:user_drop_array[user drop array]
                - set.mat:array_user_drop[array user drop]
            """;
        var expected = Run(Yaml).Ok().Output;
        var snapshot = new Snapshot(Study.Load(PathOf("study.yaml")), PathOf("kept"));
        snapshot.Write(new Terminal(Stream.Null, Stream.Null, TextWriter.Null));
        File.Delete(PathOf("set.mat"));
        Assert.Equal(expected, Command("run", snapshot.ScenarioPath).Ok().Output);
    }

    internal static NamedArray Load(string text, ArraySpec spec) =>
        ((ArraySource)ValueKind.ArrayIn("", spec).Parse(Text(text))).Values;

    private static ValueText Text(string text) => new(text, "key", new("test"), ".", new());

    private Outcome RunByCell(string users) => RunSites(
        "x_m,y_m\n0,9\n300,9\n",
        users,
        $"channel.gains_file={Npz([2, 2, 2], Enumerable.Repeat(-100.0, 8))}[user cell array]");
}
