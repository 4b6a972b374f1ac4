using System.IO.Compression;
using System.Text;

namespace DaaMimo.Tests.Scenarios;

/// <summary>Gain matrices as other programs save them. tests/saved/make.py wrote the samples.</summary>
public class GainMatrixTests : Sandbox
{
    private const string Yaml = "{arrays: {antennas: 4}, pilots: {length: 2}, power: {policies: [fractional]}}";
    private const string Clean = "-90.5,-101.25,-inf,-110\n-105,-95.75,-99,-120.5\n-112.25,-inf,-93,-97.5\n";

    public static TheoryData<string> Units() => ["db", "loss-db", "linear", "db-over-noise", "linear-over-noise"];

    [Theory]
    [MemberData(nameof(Units))]
    public void EveryFormOfOneNetworkGivesOneResult(string unit)
    {
        // By the long form, with every size spelt out.
        var pairs = Clean.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        List<Row> Expected(Func<int, int> column) => Run(
            Yaml,
            Set($"channel.gains_file={Write("long.csv", "array,user,gain_db\n" + string.Concat(pairs.SelectMany((row, a) => row.Select((_, u) => $"{a + 1},{u + 1},{row[column(u)]}\n"))))}",
                "network.cells=1", "arrays.per_cell=3", "users.per_cell=4", "channel.model=uncorrelated")).Rows;
        List<Row> first = Expected(user => user), second = Expected(user => 3 - user);

        var files = Directory.GetFiles(Saved(""), $"{unit}.*");
        Assert.InRange(files.Length, 14, 30);
        Assert.All(files, file =>
        {
            var outcome = Run(Yaml, Set($"channel.gains_file={file}", $"channel.gains_unit={unit}"));
            List<Row> expected = [.. first, .. file.Contains("drops.", StringComparison.Ordinal) ? second : []];
            Assert.Equal((expected.Count, ""), (outcome.Rows.Count, outcome.Messages));
            Assert.All(expected.Zip(outcome.Rows), pair => Close.Relative(pair.First["sinr"], pair.Second["sinr"], 1e-9));
        });
    }

    [Theory]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",{0}\n\"2\",{1}\n\"3\",{2}\n")]
    [InlineData("V1 V2 V3 V4\n1 {3}\n2 {4}\n3 {5}\n")]
    [InlineData("Gains at 3.5 GHz\n\n{3}\n% second array\n{4}\n{5}\n\n")]
    [InlineData("beta1,beta2,beta3,beta4\n{0},\n{1},\n,,,\n{2},\n")]
    [InlineData("ap_id,7,8,11,12\n101,{0}\n205,{1}\n307,{2}")]
    [InlineData("```csv\n{0}\n#Second array\n#-1,-2,-3,-4\n{1}\n{2}\n```")]
    [InlineData("sep=,\nMalmö, roof\nroof,{0}\nhall,{1}\nmast,{2}")]
    public void LabelsTitlesAndCommentsAreSetAside(string form)
    {
        var rows = Clean.TrimEnd().Split('\n');
        var text = string.Format(null, form, [.. rows, .. rows.Select(row => row.Replace(',', ' '))]);
        Assert.Equal(Of(Clean).Ok(), Of(text));
    }

    [Fact]
    public void ALastColumnWithNoValuesIsNotDroppedInSilence() =>
        Assert.Contains("so there are 4 users", Of(Clean.Replace("\n", ",\n")).Ok().Messages, StringComparison.Ordinal);

    [Fact]
    public void KnownSizesTellWhichWayUpItIs()
    {
        const string Transposed = "-90.5,-105,-112.25\n-101.25,-95.75,-inf\n-inf,-99,-93\n-110,-120.5,-97.5\n";
        string[] sizes = ["network.cells=1", "arrays.per_cell=3", "users.per_cell=4", "channel.model=uncorrelated"];
        Assert.Equal(Of(Clean).Rows.Select(row => row.Text("sinr")), Of(Transposed, sizes).Rows.Select(row => row.Text("sinr")));
        Assert.Equal(3, Of(Transposed).Rows.Count);
        Of(Clean, "users.per_cell=4").IsRefused("3 rows and 4 columns", "28 arrays and 28 users");
    }

    [Theory]
    [InlineData("-90,-95\n-100\n", "gains.csv:2: column 2: the value is empty", "For no path, write -inf")]
    [InlineData("-90,,-95\n-100,-91,-92\n", "gains.csv:1: column 2: the value is empty")]
    [InlineData(",0,1\n0,-90,\n1,-91,\n", "gains.csv:2: column 3")]
    [InlineData("-90 NaN\n-100 -91\n", "gains.csv:1: column 2: 'NaN'", "0 for a linear gain")]
    [InlineData("#DIV/0!,-90,-92\n-100,-91,-93\n", "gains.csv:1: column 1: '#DIV/0!'")]
    [InlineData("-100,-91\n#N/A,-93\n", "gains.csv:2: column 1")]
    [InlineData("-90,-9O,-92\n-100,-91,-93\n", "gains.csv:1: column 2: '-9O'")]
    [InlineData("-90 -91\n-100 -91 -92\n", "gains.csv:1: this row has 2 values")]
    [InlineData("-90,inf\n", "gains.csv:1: column 2: this would be an infinite gain", "write -inf")]
    [InlineData("90.5,95\n", "gains.csv:1: column 1: array 1 and user 1", "channel.gains_unit: loss-db")]
    [InlineData("1e-9,2e-10\n", "look linear", "channel.gains_unit: linear")]
    [InlineData("-90,0\n", "column 2", "For no path, write -inf")]
    [InlineData("1,1,-90.5\n1,2,-95\n", "no header", "array,user,gain_db")]
    [InlineData("ap,ue,beta\n0,0,1e-9\n0,1,1e-10\n1,0,2e-9\n1,1,3e-9\n", "array,user,gain_db")]
    [InlineData("-inf,-inf\n", "nobody is served")]
    public void ATextMatrixIsRefused(string text, params string[] fragments) => Of(text).IsRefused(fragments);

    [Theory]
    [InlineData("complex.npy", "complex", "abs(h)**2")]
    [InlineData("objects.npy", "pickled", "np.save")]
    [InlineData("pickle.npy", "pickled", "np.save")]
    [InlineData("archive.npz", "np.save")]
    [InlineData("vector.npy", "(4)", "Reshape")]
    [InlineData("nan.npy", "row 2, column 3, drop 2: found NaN", "write -inf")]
    [InlineData("complex.mat", "'H' (3 × 4 complex)", "abs(H).^2")]
    [InlineData("sparse.mat", "sparse", "full()")]
    [InlineData("struct.mat", "'data' (1 × 1 struct)")]
    [InlineData("several.mat", "'beta' (3 × 4), 'whole' (3 × 4), 'K' (1 × 1)", "channel.gains_variable")]
    [InlineData("level-4.mat", "-v7")]
    [InlineData("hdf5.mat", "-v7")]
    [InlineData("octave-binary.mat", "-v7")]
    [InlineData("octave-text.mat", "-v7")]
    public void AFileIsRefusedWithTheWayToSaveIt(string name, params string[] fragments) =>
        Run(Yaml, Set($"channel.gains_file={Saved($"refused/{name}")}")).IsRefused([name, .. fragments]);

    [Fact]
    public void AVariableIsChosenByName()
    {
        Outcome With(string name) => Run(Yaml, Set($"channel.gains_file={Saved("refused/several.mat")}", $"channel.gains_variable={name}"));
        Assert.Equal(Of(Clean).Ok(), With("beta"));
        Assert.Equal(Of(string.Concat(Enumerable.Repeat("-100,-100,-100,-100\n", 3))).Ok(), With("whole"));
        With("Beta").IsRefused("no variable 'Beta'", "'beta' (3 × 4)");
    }

    [Fact]
    public void TheFileHasTheDrops()
    {
        var file = $"channel.gains_file={Saved("db.drops.npy")}";
        Assert.Equal(Of(Clean).Ok(), Run(Yaml, Set(file, "drops=1")));
        Run(Yaml, Set(file, "drops=3")).IsRefused("drops is 3", "only 2");
        Assert.Equal([2, 2], Run(Yaml, "--sweep", $"{file},{Saved("db.octave-drops.mat")}").Rows.Select(row => row["drops"]));
        Run(Yaml, "--sweep", $"{file},{Saved("db.save.npy")}").IsRefused("1 drops, but the first have 2");

        var spelledOut = Check(Yaml, "--set", file).Ok().Output;
        Assert.Equal(Run(Yaml, Set(file)).Ok(), Run(spelledOut, Set()));
        Command("export", PathOf("study.yaml"), "--drop", "2", "--to", PathOf("out")).Ok();
        Assert.Equal(Run(Yaml, Set(file)).Rows[4..].Select(row => row["se"]), Command(["run", PathOf("out/scenario.yaml"), .. Set()]).Rows.Select(row => row["se"]));
    }

    [Fact]
    public void GainsAloneHaveNoAnglesOrMap()
    {
        Of(Clean, "channel.model=gaussian").IsRefused("needs angles");
        Of(Clean, "channel.gains_unit=linear").IsRefused("negative", "Are the gains in dB?");
        Assert.Equal("", Of(Clean, "channel.model=gaussian", "arrays.placement=ring", "users.placement=ring").Ok().Messages);
        Assert.Equal("", Of("array,user,gain_db,angle_from_broadside_deg\n1,1,-90,20\n1,2,-95,-40\n", "channel.model=gaussian").Ok().Messages);
        Command("plot", PathOf("study.yaml"), "--set", $"channel.gains_file={PathOf("gains.csv")}", "-o", PathOf("map.svg")).IsRefused("no map");
    }

    [Theory]
    [InlineData("hexagonal", 7)]
    [InlineData("square", 4)]
    public void ALongFormOfTheDefaultNetworkKeepsItsMeaning(string layout, int cells)
    {
        var text = "array,user,gain_db\n" + string.Concat(Enumerable.Range(0, 40 * cells * cells).Select(i => $"{(i / (10 * cells)) + 1},{(i % (10 * cells)) + 1},-{100 + (i % 17)}\n"));
        var outcome = Of(text, $"network.layout={layout}");
        Assert.Equal(Of(text, $"network.layout={layout}", $"network.cells={cells}", "channel.model=one-ring").Ok().Output, outcome.Output);
        Assert.Contains("default rings", outcome.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void ACheckpointTellsSizesThatWereGivenFromThoseOfTheTable()
    {
        var matrix = string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Repeat("-100", 70)) + "\n", 28));
        string[] kept = ["--checkpoint", PathOf("kept"), "--set", $"channel.gains_file={Write("gains.csv", matrix)}"];
        Run(Yaml, kept).Ok();
        Assert.Contains("has 0 of 1", Run(Yaml, [.. kept, "--set", "arrays.per_cell=4"]).Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void AHeaderThatClaimsTooMuchTakesNoMemory()
    {
        var header = Encoding.ASCII.GetBytes("{'descr': '<f8', 'fortran_order': False, 'shape': (100, 1000, 1000), }\n");
        IsRefusedCheaply([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. new byte[800]], "claims 800000000 bytes");

        var start = File.ReadAllBytes(Saved("db.savemat.mat"))[..128];
        byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];
        byte[] Matrix(uint columns) => Words(14, 48 + (80_000 * columns), 6, 8, 6, 0, 5, 8, 10_000, columns, 0x0001_0001, 'b', 9, 80_000 * columns);
        byte[] Compressed(byte[] element, int zeros)
        {
            using var packed = new MemoryStream();
            using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            {
                zlib.Write([.. element, .. new byte[zeros]]);
            }

            return [.. start, .. Words(15, (uint)packed.Length), .. packed.ToArray()];
        }

        IsRefusedCheaply([.. start, .. Matrix(5000)], "claims 400000048 bytes");
        IsRefusedCheaply(Compressed(Matrix(20_000), 3_000_000), "inflates past the limit of 1 GB");
        IsRefusedCheaply(Compressed(Matrix(5000), 80_000), "cannot hold");
        IsRefusedCheaply(Compressed(Matrix(1), 30_000_000), "does not inflate to the size that it claims");
        IsRefusedCheaply([.. "MATLAB 7.3 MAT-file"u8, .. new byte[105], 0, 2, .. "IM"u8], "version 7.3");
    }

    [Fact]
    public void ABigEndianFileWithWholeNumbersPackedSmallIsRead()
    {
        static byte[] Words(params uint[] words) => [.. words.SelectMany(word => Enumerable.Reverse(BitConverter.GetBytes(word)))];
        byte[] file = [.. Encoding.ASCII.GetBytes("MATLAB 5.0".PadRight(124)), 1, 0, .. "MI"u8, .. Words(14, 48, 6, 8, 6, 0, 5, 8, 2, 2, 0x0001_0001, 0x6200_0000, 0x0004_0002, 0x5A64_6E5F)];
        Assert.Equal(Of("-90,-110\n-100,-95\n").Ok(), Run(Yaml, Set($"channel.gains_file={Write("gains.mat", file)}", "channel.gains_unit=loss-db")));
    }

    private static string Saved(string name) => Repository.PathOf($"tests/saved/{name}");

    private static string[] Set(params string[] settings) => ["--level", "users", .. settings.SelectMany(setting => new[] { "--set", setting })];

    private Outcome Of(string text, params string[] settings) => Run(Yaml, Set([$"channel.gains_file={Write("gains.csv", text)}", .. settings]));

    private void IsRefusedCheaply(byte[] file, string cause)
    {
        var setting = Set($"channel.gains_file={Write("gains.bin", file)}");
        var before = GC.GetAllocatedBytesForCurrentThread();
        Run(Yaml, setting).IsRefused("gains.bin", cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5e6);
    }
}
