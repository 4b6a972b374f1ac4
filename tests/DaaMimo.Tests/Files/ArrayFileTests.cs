using System.IO.Compression;
using System.Numerics;
using DaaMimo.Files.Binary;
using static DaaMimo.Tests.Files.Forged;

namespace DaaMimo.Tests.Files;

/// <summary>Arrays as NumPy, SciPy and Octave save them. tests/saved/make.py wrote the samples.</summary>
public class ArrayFileTests : Sandbox
{
    private static readonly string[] MatSamples =
        ["savemat.mat", "savemat-compressed.mat", "octave-v6.mat", "octave-v7.mat"];

    private static readonly Complex[] Whole = [1, 0, -3, 0, 5, 6];
    private static readonly Complex[] Quarters = [0.25, 0, -0.75, 0, 1.25, 1.5];
    private static readonly Complex[] Phased = [0.25, new(0, 2), -0.75, 0, new(1.25, -1), new(1.5, 7)];
    private static readonly Complex[] Positive = [1, 0, 0, 0, 1, 1];

    internal static readonly Dictionary<string, Func<byte[]>> Forgeries = new()
    {
        ["claims 800000000 bytes"] = () => Npy("100, 1000, 1000", 800),
        ["claims 400000048 bytes"] = () => Mat(MatrixHead(5000)),
        ["'b' (10000 × 20000) inflates past the limit of 1 GB"] = () => Mat(Compressed(MatrixHead(20_000), 3_000_000)),
        ["'b' (10000 × 5000) claims 400000048 bytes, which"] = () => Mat(Compressed(MatrixHead(5000), 80_000)),
        ["'b' (10000 × 1) does not inflate to the size"] = () => Mat(Compressed(MatrixHead(1), 30_000_000)),
        ["version 7.3"] = () => [.. "MATLAB 7.3 MAT-file"u8, .. new byte[105], 0, 2, .. "IM"u8],
        ["'b' (100000000 × 2 sparse) is past the limit of 1 GB"] = () => Mat(Sparse(100_000_000, [0], [0, 1, 1])),
        ["'b' (2 × 2 sparse) has a row out of range"] = () => Mat(Sparse(2, [2], [0, 1, 1])),
        ["wrong number of entries in column 1"] = () => Mat(Sparse(2, [0], [0, 2, 2])),
        ["wrong number of entries in column 2"] = () => Mat(Sparse(2, [0], [0, 1, 0])),
        ["'b': an array of 20000 × 10000 is past the limit of 1 GB"] =
            () => Npz("20000, 10000", 2_000_000, 1_600_000_000, CompressionLevel.NoCompression),
        ["'b': this .npz file is damaged or cut short: it claims"] = () => Npz("10000, 10000", 80_000, 800_000_000),
        ["it does not inflate to the size that it claims"] = () => Npz("2000,", 15_000, 16_000),
        ["its checksum is wrong"] = () => Npz("2000,", 30_000_000, 16_000),
        ["'b': this array is damaged or cut short: its header claims"] = () => Npz("10000, 10000", 800, 800),
        ["file: this .npz file is damaged or cut short"] = () => Npz("1,", 8, 8)[..^30],
    };

    public static TheoryData<string> MatFiles() => [.. MatSamples];

    public static TheoryData<string> AllFiles() =>
        [.. MatSamples, "savez.npz", "savez-compressed.npz", "savez-fortran-big-endian-zip64.npz"];

    public static TheoryData<string> ForgeryCauses() => [.. Forgeries.Keys];

    [Theory]
    [MemberData(nameof(AllFiles))]
    public void FullMatricesOfEveryTypeAreRead(string sample)
    {
        using var file = Open(sample);
        AssertMatrices(file, Whole, "int8_real", "int64_real");
        AssertMatrices(file, Quarters, "double_real", "single_real");
        AssertMatrices(file, Phased, "double_complex", "single_complex");
        AssertMatrices(file, Positive, "logical_full");
    }

    [Theory]
    [MemberData(nameof(MatFiles))]
    public void SparseMatricesAreReadAsFull(string sample)
    {
        using var file = Open(sample);
        AssertMatrices(file, Quarters, "sparse_real");
        AssertMatrices(file, Phased, "sparse_complex");
        AssertMatrices(file, Positive, "sparse_logical");
        AssertMatrices(file, new Complex[6], "sparse_zero");
    }

    [Fact]
    public void MatlabsSparseTruthValuesAreBytesTaggedAsDoubles()
    {
        using var file = ArrayFile.Open(Write("file", Mat(Sparse(2, [0, 1, 1], [0, 1, 2, 3], isLogical: true))));
        AssertMatrices(file, Positive, "b");
    }

    [Theory]
    [MemberData(nameof(AllFiles))]
    public void StridesHideTheStorageOrder(string sample)
    {
        using var file = Open(sample);
        var cube = file.Read("cube");
        Assert.Equal([2, 3, 4], cube.Shape);
        Assert.Equal(Enumerable.Range(0, 24).Select(i => new Complex(i, -2 * i)), RowByRow(cube));
    }

    [Theory]
    [MemberData(nameof(AllFiles))]
    public void ScalarsAndVectorsKeepTheShapeThatTheirFormatGivesThem(string sample)
    {
        using var file = Open(sample);
        Assert.Equal(file.IsMatlab ? [1, 1] : [], file["scalar"].Shape);
        Assert.Equal([2.5], RowByRow(file.Read("scalar")));
        Assert.Equal(file.IsMatlab ? [1, 3] : [3], file["vector"].Shape);
        Assert.Equal([3, 1, 2], RowByRow(file.Read("vector")));
        Assert.Equal(0, file.Read("empty").Length);
    }

    [Theory]
    [MemberData(nameof(AllFiles))]
    public void WhatIsNotNumbersIsAnErrorThatNamesTheVariable(string sample)
    {
        using var file = Open(sample);
        Assert.All(["text", "record", "objects"], name =>
            Assert.Contains($"{sample}: '{name}'", Assert.Throws<InputException>(() => file.Read(name)).Message));
    }

    [Theory]
    [InlineData("octave-v7.mat", "there is no variable 'mean'. The file has 'cube', ")]
    [InlineData("savez.npz", "there is no variable 'mean'. The file has 'double_real', ")]
    [InlineData("cube.npy", "there is no variable 'mean'. A .npy file holds one unnamed array")]
    [InlineData("../db.octave-text.mat", "this is not a binary .mat or .npz file. Save it with save('-v7'")]
    public void AMissingVariableIsExplained(string sample, string cause) =>
        Assert.Contains($"{sample}: {cause}", Refusal(Sample(sample), file => file.Read("mean")));

    [Theory]
    [MemberData(nameof(ForgeryCauses))]
    public void AFileThatClaimsTooMuchIsRefusedBeforeTheMemoryIsTaken(string cause)
    {
        var path = Write("file", Forgeries[cause]());
        var before = GC.GetAllocatedBytesForCurrentThread();
        var message = Refusal(path, file => file.Variables[0].Read());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5e6);
        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
    }

    [SkippableFact]
    public void AHugeVariableThatIsNotAskedForIsSkipped()
    {
        Skip.If(OperatingSystem.IsWindows(), "Files there have no holes, so this would write 1.6 GB.");
        var path = Write("file", Mat(MatrixHead(20_000)));
        using (var stream = File.OpenWrite(path))
        {
            stream.Position = stream.Length + 1_600_000_000;
            stream.Write(File.ReadAllBytes(Sample("savemat.mat")).AsSpan(MatFile.HeaderBytes));
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        using var file = ArrayFile.Open(path);
        AssertMatrices(file, Phased, "double_complex");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5e6);
    }

    [Fact]
    public void NoChangeToOneByteGivesAnythingButNumbersOrAnInputError()
    {
        foreach (var sample in new[] { "octave-v6.mat", "octave-v7.mat", "savez-fortran-big-endian-zip64.npz" })
        {
            var bytes = File.ReadAllBytes(Sample(sample));
            for (var at = 0; at < bytes.Length; at++)
            {
                bytes[at] ^= 0x81;
                var error = Record.Exception(() => ReadEveryNumber(bytes));
                Assert.True(error is null or InputException, $"{sample}, byte {at}: {error}");
                bytes[at] ^= 0x81;
            }
        }
    }

    private static void ReadEveryNumber(byte[] bytes)
    {
        using var file = new ArrayFile(new MemoryStream(bytes), new("file"));
        var numeric = file.Variables.Where(variable => !variable.IsContainer && variable.Kind != VariableKind.Text);
        foreach (var variable in numeric.Where(variable => variable.Shape is [< 1000, < 1000, ..]))
        {
            _ = RowByRow(variable.Read());
        }
    }

    private static string Sample(string name) => Repository.PathOf($"tests/saved/arrays/{name}");

    private static ArrayFile Open(string sample) => ArrayFile.Open(Sample(sample));

    private static string Refusal(string path, Action<ArrayFile> read) => Assert.Throws<InputException>(() =>
    {
        using var file = ArrayFile.Open(path);
        read(file);
    }).Message;

    private static void AssertMatrices(ArrayFile file, Complex[] expected, params string[] names) =>
        Assert.All(names.Select(file.Read), array =>
        {
            Assert.Equal([2, 3], array.Shape);
            Assert.Equal(expected == Phased, array.Imaginary is not null);
            Assert.Equal(expected, RowByRow(array));
        });

    private static List<Complex> RowByRow(NumericArray array)
    {
        List<int> offsets = [0];
        foreach (var (axis, size) in array.Shape.Index())
        {
            var steps = Enumerable.Range(0, size).Select(i => i * array.Stride(axis));
            offsets = [.. from start in offsets from step in steps select start + step];
        }

        return offsets.ConvertAll(offset => new Complex(array.Real[offset], array.Imaginary?[offset] ?? 0));
    }
}
