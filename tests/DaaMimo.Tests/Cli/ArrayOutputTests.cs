using System.IO.Compression;
using DaaMimo.Cli;
using DaaMimo.Files.Binary;

namespace DaaMimo.Tests.Cli;

/// <summary>`run -o` and `solve -o` as arrays. tests/python loads the files with NumPy, SciPy and Octave.</summary>
public class ArrayOutputTests : Sandbox
{
    private const string Clustered = """
        network: {cells: 3, cell_radius_m: 300}
        arrays: {per_cell: 2, antennas: 4, radius_m: 100}
        users: {placement: random, per_cell: 3, min_gain_db: -112}
        clusters: {rule: per-pilot}
        channel: {model: uncorrelated}
        pilots: {assignment: random}
        power: {policies: [fractional, max-min]}
        drops: 4

        """;

    public static TheoryData<string> Names => ["set.npz", "set.MAT"];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryResultEqualsTheRows(string name)
    {
        Run(Clustered, "-o", PathOf(name)).Ok();
        using var file = ArrayFile.Open(PathOf(name));
        var users = Run(Clustered, "--level=users").Rows;
        Assert.Contains(users, row => row.Text("status") == "unserved");
        foreach (var row in users)
        {
            Array.ForEach(["se", "sinr", "sensitivity"], column => Same(row, column, $"{PolicyOf(row)}.{column}", "user"));
            Same(row, "pilot", "pilot", "user");
            Same(row, "cell", "user_cell", "user");
        }

        foreach (var row in Run(Clustered, "--level=links").Rows)
        {
            Same(row, "power_w", $"{PolicyOf(row)}.power_w", "array", "user");
            Same(row, "gain_db", "gain_db", "array", "user");
        }

        Run(Clustered, "--level=drops").Rows.ForEach(row => Same(row, "gap", $"{PolicyOf(row)}.gap"));

        static string PolicyOf(Row row) => row.Text("policy").Replace('-', '_');

        void Same(Row row, string column, string variable, params string[] axes)
        {
            var array = file.Read(variable);
            double[] inner = [.. axes.Select(axis => row[axis])];
            double[] at = !file.IsMatlab ? [row["drop"], .. inner] : [.. inner is [] ? [1] : inner, row["drop"]];
            var value = array.Real[at.Select((number, axis) => ((int)number - 1) * array.Stride(axis)).Sum()];
            Assert.Equal(row.Text(column), double.IsNaN(value) ? "" : Numbers.Rounded(value));
        }
    }

    // As many drops as users, so that no size tells the axes apart.
    [Theory]
    [MemberData(nameof(Names))]
    public void EachArrayFeedsBackToItsKeyWithNoAxesAndNoWarning(string name)
    {
        var yaml = Small.Replace("cells: 3", "cells: 1") + "channel: {model: uncorrelated}\npilots: {length: 2, assignment: random}\ndrops: 3";
        Run(yaml, "-o", PathOf(name)).Ok();
        var again = Run(
            $$"""
            arrays: {antennas: 4}
            channel: {gains_file: "{{name}}:gain_db", model: uncorrelated}
            pilots: {file: "{{name}}:pilot", length: 2}
            clusters: {file: "{{name}}:serves"}
            power: {policies: [given], file: "{{name}}:max_min.power_w"}
            """,
            "--level=users");
        Assert.Equal("", again.Messages);
        foreach (var (row, other) in Run(yaml, "--level=users", "--where=policy=max-min").Rows.PairWith(again.Rows))
        {
            Close.Relative(row["se"], other["se"], 1e-9);
        }
    }

    [Fact]
    public void ThePilotsOfOneUserAreNotTakenForThoseOfOneDrop()
    {
        const string Lone = "{network: {cells: 1}, users: {placement: random, per_cell: 1}, drops: 3}";
        Run(Lone, "-o", PathOf("set.mat")).Ok();
        Assert.Equal(Run(Lone).Output, Run(Lone, $"--set=pilots.file={PathOf("set.mat")}:pilot").Ok().Output);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void PowersOfOtherDropsGetAWarning(string name)
    {
        Run(Small, "-o", PathOf(name)).Ok();
        string[] given = ["--set=power.policies=given", $"--set=power.file={PathOf(name)}:max_min.power_w"];
        Assert.Equal("", Run(Small, given).Ok().Messages);
        Run(Small, [.. given, "--set=seed=2"]).Ok().Says("for array 1 and user 1", "another seed");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheBytesDependOnNeitherThreadsNorACheckpoint(string name)
    {
        const string Long = "--set=drops=200";
        Run(Clustered, Long, "-o", PathOf(name), "--threads=1").Ok();
        var alone = File.ReadAllBytes(PathOf(name));
        Run(Clustered, Long, "--shard=1/2", "--level=links", "--checkpoint", PathOf("kept")).Ok();
        Run(Clustered, Long, "-o", PathOf(name), "--threads=3", "--checkpoint", PathOf("kept")).Ok().Says("has 100 of 200");
        Assert.Equal(alone, File.ReadAllBytes(PathOf(name)));
        Assert.Contains("# command: ", File.ReadAllText(PathOf($"{name}.scenario")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("noise_w, max-min.se", "noise_w max_min.se scenario", "max-min")]
    [InlineData("fractional", "fractional.gap fractional.status fractional.se fractional.sinr fractional.sensitivity fractional.power_w scenario", "fractional")]
    [InlineData("coefficients", "mean variance is_coherent scenario", "")]
    [InlineData("serves", "serves scenario", "")]
    public void OnlyWhatIsAskedForIsWrittenOrSolved(string asked, string written, string solved)
    {
        var timings = Run(Small, "-o", PathOf("set.npz"), "--variables", asked, "--timings").Ok().MessageLines;
        using var file = ArrayFile.Open(PathOf("set.npz"));
        Assert.Equal(written, string.Join(' ', file.Variables.Select(variable => variable.Name)));
        Assert.Equal(solved, string.Concat(timings.Select(line => line.Split(' ')[0]).Intersect(["fractional", "max-min"])));
    }

    [Fact]
    public void WithNoPositionsThereAreNoneAndNoAngles()
    {
        Write("gains.csv", "-100,-110,-105\n-107,-101,-inf\n");
        Run("channel: {gains_file: gains.csv, model: uncorrelated}", "-o", PathOf("set.npz")).Ok();
        using var file = ArrayFile.Open(PathOf("set.npz"));
        Assert.DoesNotContain(file.Variables, variable => variable.Name is "angle_deg" or "user_position_m" or "array_position_m");
        Assert.Equal((double.NegativeInfinity, 0.0), (file.Read("gain_db").Real[5], file.Read("serves").Real[5]));
    }

    [Theory]
    [InlineData("Did you mean 'gain_db'?", "--variables=gain")]
    [InlineData("no variable 'share' here", "--variables=share")]
    [InlineData("no variable 'sum_se.se' here", "--variables=sum_se.se")]
    [InlineData("no variable '' here", "--variables=,")]
    [InlineData("Choose one, as with --set arrays.antennas=2", "--sweep=arrays.antennas=2,4")]
    [InlineData("--level: this is for rows", "--level=summary")]
    [InlineData("--columns: this is for rows", "--columns=policy")]
    [InlineData("--where: this is for rows", "--where=policy=max-min")]
    [InlineData("--require: this is for rows", "--require=sum_se>0")]
    [InlineData("--table: this is for rows", "--table")]
    [InlineData("a checkpoint does not keep mean", "--variables=coefficients", "--checkpoint=kept")]
    [InlineData("gain_db would take 2.2 GB", "--set=drops=5000000")]
    public void WhatCannotBeWrittenIsRefusedAtOnce(string cause, params string[] options)
    {
        Run(Small, ["-o", PathOf("set.mat"), .. options]).IsRefused(cause);
        Assert.Equal([PathOf("study.yaml")], Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    public void VariablesNeedAFileOfArrays() =>
        Run(Small, "--variables=network", "-o", PathOf("rows.csv")).IsRefused("Add -o FILE.npz");

    [Fact]
    public void AFileThatTheDiskCannotHoldIsRefusedAtOnce() =>
        Command(["run", Write("study.yaml", Small), "--set=drops=5000000", "-o", PathOf("set.npz")], "", new Faults { FreeBytes = 5e9 })
            .Fails(1, "GB of disk, but 5.0 GB are free");

    [Theory]
    [InlineData("arrays/savez.npz")]
    [InlineData("arrays/octave-v7.mat")]
    [InlineData("refused/hdf5.mat")]
    public void SomebodysWorkspaceIsNotReplaced(string sample)
    {
        var bytes = File.ReadAllBytes(Repository.PathOf($"tests/saved/{sample}"));
        Run(Small, "-o", Write(sample, bytes)).IsRefused("is not replaced");
        Assert.Equal(bytes, File.ReadAllBytes(PathOf(sample)));
    }

    [Fact]
    public void OurOwnFileIsReplacedUnlessItIsAnInputOrWasAddedTo()
    {
        var path = Write("set.npz", Run(Small).Output);
        Run(Small, "-o", path).Ok();
        Run(Small, "-o", path).Ok();
        Run(Small, "-o", path, $"--set=pilots.file={path}:pilot").IsRefused("this is an input");
        using (var archive = ZipFile.Open(path, ZipArchiveMode.Update))
        {
            archive.CreateEntry("mine.npy");
        }

        Run(Small, "-o", path).IsRefused("is not replaced");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AFailedRunLeavesTheOldFileAndNothingElse(string name)
    {
        Run(Small, "-o", PathOf(name)).Ok();
        var links = Run(Small, "--set=drops=300", "--level=links", "--where=policy=max-min", "--columns=drop,user,array,power_w");
        Write("powers.csv", links.Output + "300,1,6,1\n");
        var before = Listing(Folder);
        Run(Small, "--set=drops=300", "--set=power.policies=given", $"--set=power.file={PathOf("powers.csv")}", "-o", PathOf(name))
            .IsRefused("are no link");
        Assert.Equal(before, Listing(Folder));
    }

    [Theory]
    [InlineData("rows.h5")]
    [InlineData("rows.npy")]
    [InlineData("rows.parquet")]
    [InlineData("rows.XLSX")]
    [InlineData("rows.csv.gz")]
    public void OtherBinaryEndingsAreCsvWithAWarning(string name)
    {
        Run(Small, "-o", PathOf(name)).Ok().Says("written as CSV");
        Assert.Equal(Run(Small).Output, File.ReadAllText(PathOf(name)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void SolveWritesItsRowsAsArrays(string name)
    {
        string[] solve = ["solve", Repository.PathOf("tests/saved/problems/stacked-octave.mat"), "--policy=max-min,sum-se"];
        Command([.. solve, "-o", PathOf(name)]).Ok();
        using var file = ArrayFile.Open(PathOf(name));
        foreach (var (level, axis, column) in new[] { ("users", "user", "sinr"), ("beams", "beam", "power") })
        {
            foreach (var row in Command([.. solve, "--level", level]).Rows)
            {
                var array = file.Read($"{row.Text("policy").Replace('-', '_')}.{column}");
                var offset = ((row["problem"] - 1) * array.Length / 2) + row[axis] - 1;
                Assert.Equal(row.Text(column), Numbers.Rounded(array.Real[(int)offset]));
            }
        }

        Command([.. solve, "-o", PathOf("other.npz"), "--level=beams"]).IsRefused("this is for rows");
        Command([.. solve, "-o", PathOf("other.npz"), "--variables=network"]).IsRefused("results: max_min.power");
    }

    // As this release writes them, and as Octave saves them again with compression.
    [Theory]
    [InlineData("written.npz")]
    [InlineData("written.mat")]
    [InlineData("octave-v7.mat")]
    public void AStoredFileStillFeedsBack(string name)
    {
        var powers = $"--set=power.file={Repository.PathOf($"tests/formats/arrays/{name}")}:max_min.power_w";
        var rows = Run(Small, "--set=power.policies=given,max-min", powers).Rows;
        Close.Relative(rows[1]["min_se"], rows[0]["min_se"], 1e-6);
    }

    [Fact]
    public void TheFieldOfAStructIsReadByItsName()
    {
        var path = Repository.PathOf("tests/saved/refused/struct.mat");
        Outcome With(string gains) => Run("channel: {model: uncorrelated}", $"--set=channel.gains_file={gains}");
        Assert.Equal(With(Repository.PathOf("tests/saved/db.savemat.mat")).Ok().Output, With($"{path}:data.beta").Output);
        With($"{path}:data.gain").IsRefused("The struct has 'data.beta'");
        With($"{path}:data").IsRefused("as in 'data.beta'");
    }
}
