using System.Text;
using DaaMimo.Scenarios.Tables;
using DaaMimo.Tests.Scenarios.Tables;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Files;

/// <summary>Truncated and mutated files give a result or an input error. DAAMIMO_MUTATIONS sets how many.</summary>
[Trait("Runs", "Slow")]
public class MutationTests(ITestOutputHelper log) : Sandbox
{
    private const string Sized = """
        arrays: {file: arrays.csv, antennas: 3}
        users: {file: users.csv, association: strongest, min_gain_db: -130}
        channel: {gains_file: gains, gains_unit: db, model: gaussian}
        pilots: {length: 2}
        power: {policies: [fractional, max-min]}
        sweep:
          radio.pilot_power_dbm: [10 20]

        """;

    private const string Sweep = """
        sweep:
          arrays.spacing_wavelengths: 0.5:0.5:1
          pilots.length, radio.cell_power_dbm: [[1, 40], [2, 30]]

        """;

    private const string Stated = """
        channel:
          gains_file: set:user_drop_array[user drop array]
          no_path_value: -99
        clusters: {file: 'clusters.txt[drop user array]'}
        pilots: {file: 'pilots.csv[drop user]'}
        users: {file: users.csv, columns: [cell=Serving cell, note=]}
        arrays: {antennas: 3}

        """;

    private const string Variables = """
        network: {cells: 1}
        arrays: {per_cell: 2, antennas: 3}
        users: {per_cell: 3}
        clusters:
          file: set:NAME[array user]

        """;

    private const string Tokens = "0 - 9 99 1e308 1e-320 nan inf , ; \" \n \r \t : [ ] { } ( ) # % i j . + \u00A0 // 0x"
        + " &a *a ? !! user cell drop − \uD83D\uDCE1 ~";

    private static readonly byte[][] Pieces =
    [
        [], [0], [0xFF], [0x7F], [1], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80], [0xF0, 0x7F],
        .. Tokens.Split(' ').Concat([" ", "&a "]).Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly (string Arrays, string Users)[] Sites =
    [
        ("cell,x_m,y_m,bearing_deg,antennas,power_dbm\n1,0,0,60,2,30\n2,0,0,180,3,20\n2,90,5.5,300,1,25\n",
            "x_m;y_m\n60;90\n-150;20,5\n80;-170\n5;5\n"),
        ("lat,lon,height_m\n-37.815,144.96,12\n-37.816,144.961,9\n-37.814,144.962,30\n",
            "Longitude Latitude\n144.96 -37.8\n144.95 -37.81\n144.961 -37.812\n144.963 -37.817\n"),
        ("120.5-33i\n0+0i\n-40+7i\n", ",0\n0,(1.5+2j)\n1,30j\n2,(-50-8j)\n3,(9+0j)\n"),
    ];

    private static readonly byte[][] Gains = Samples("tests/saved", "db.*");

    private static readonly byte[][] Problems = Samples("tests/saved/problems", "s*");
    private static readonly byte[][] Orders = Samples("tests/saved/axes", "*");
    private static readonly byte[][] Workspaces = Samples("tests/saved/arrays", "save*");
    private static readonly byte[][] Structs = Samples("tests/formats/arrays", "*");
    private static readonly string[] VariableNames =
        ["logical_full", "logical_full", "sparse_logical", "double_complex"];

    // To test another kind of input, add an entry here.
    private static readonly Dictionary<string, Func<Random, Input>> Kinds = new()
    {
        ["a gain matrix alone"] = random => new(
            "run",
            Text("study.yaml", "channel: {gains_file: gains}\narrays: {antennas: 3}\n"),
            ("gains", Pick(Gains, random))),
        ["a gain matrix with sites"] = random =>
        {
            var (arrays, users) = Pick(Sites, random);
            var gains = ("gains", Pick(Gains, random));
            return new("run", Text("study.yaml", Sized), Text("arrays.csv", arrays), Text("users.csv", users), gains);
        },
        ["a power control problem"] = random => new("solve", ("problem", Pick(Problems, random))),
        ["stated variables and axes"] = random => new(
            "run",
            Text("study.yaml", Stated),
            ("set", Pick(Orders, random)),
            Text("clusters.txt", "1 0 1\n0 1 1\n1 0 1\n1 1 0\n\n1 1 1\n0 1 0\n0 0 1\n1 0 1\n"),
            Text("pilots.csv", "1,2,2,1\n2,1,2,1\n"),
            Text("users.csv", "name,Serving cell,note\na,1,x\nb,1,x\nc,1,x\nd,1,x\n")),
        ["complex and sparse variables"] = random => new(
            "run",
            Text("study.yaml", Variables.Replace("NAME", Pick(VariableNames, random))),
            ("set", Pick(Workspaces, random))),
        ["the fields of structs"] = random => new(
            "run",
            Text("study.yaml", Small.Replace("[fractional, max-min]", "[given], file: 'set:max_min.power_w'")),
            ("set", Pick(Structs, random))),
        ["a sweep with named columns"] = _ => new(
            "run",
            [.. SavedFormSandbox.Clean.Select(file =>
                Text(file.Key, file.Key == "study.yaml" ? file.Value + Sweep : file.Value))]),
    };

    // The complex array's test has a share too.
    private static int Trials => Environment.GetEnvironmentVariable("DAAMIMO_MUTATIONS") is { } total
        ? (int.Parse(total, CultureInfo.InvariantCulture) + Kinds.Count) / (Kinds.Count + 1)
        : Processes.IsInstalled ? 1000 : 300;

    public static TheoryData<string> KindNames() => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void EveryMutationGivesAResultOrAnInputError(string kind)
    {
        var trials = Trials;
        var results = Enumerable.Range(0, trials).Count(seed => Succeeds(Kinds[kind], seed));
        log.WriteLine($"{trials} mutations: {results} results and {trials - results} input errors");
        Assert.InRange(results, trials / 20, trials * 5 / 8);
    }

    [Fact]
    public void EveryEntryOfAMutatedComplexArrayCanBeReadOrItIsAnInputError()
    {
        var spec = AxesTests.Matrices with { MatOrder = [DataAxis.Antenna, DataAxis.Array, DataAxis.User] };
        var results = Enumerable.Range(0, Trials).Count(seed =>
        {
            var random = new Random(seed);
            var path = Write("set", Mutate(Pick(Workspaces, random), random));
            var error = Record.Exception(() => ReadAll(AxesTests.Load($"{path}:cube[user antenna array]", spec)));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            return error is null;
        });
        log.WriteLine($"{Trials} mutations: {results} results and {Trials - results} input errors");
        Assert.InRange(results, Trials / 20, Trials * 19 / 20);

        static void ReadAll(NamedArray array) =>
            array.ForEach((at, value) => _ = array[at, array.Antennas.Value - 1].Imaginary);
    }

    private static byte[][] Samples(string folder, string pattern)
    {
        var paths = Directory.GetFiles(Repository.PathOf(folder), pattern).Order(StringComparer.Ordinal);
        return [.. paths.Select(File.ReadAllBytes)];
    }

    private static (string Name, byte[] Bytes) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private static T Pick<T>(T[] choices, Random random) => choices[random.Next(choices.Length)];

    private static byte[] Mutate(byte[] file, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && file.Length > 0; edits--)
        {
            var at = random.Next(file.Length);
            var piece = Pick(Pieces, random);
            file = random.Next(8) switch
            {
                0 => file[..at],
                1 => [.. file[..at], .. file[Math.Max(0, at - random.Next(40))..]],
                2 or 3 => [.. file[..at], (byte)(file[at] ^ (1 << random.Next(8))), .. file[(at + 1)..]],
                4 or 5 => [.. file[..at], .. piece, .. file.Skip(at + piece.Length)],
                _ => [.. file[..at], .. piece, .. file.Skip(at + random.Next(3))],
            };
        }

        return file;
    }

    private bool Succeeds(Func<Random, Input> create, int seed)
    {
        var random = new Random(seed);
        var input = create(random);
        var paths = Array.ConvertAll(input.Files, file => Write(file.Name, file.Bytes));
        var (name, original) = Pick(input.Files, random);
        var mutated = Mutate(original, random);
        Write(name, mutated);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Outcome outcome = null;
        var crash = Record.Exception(() => outcome = Command(input.Command, paths[0], "--threads", "1"));
        var isSound = outcome switch
        {
            (0, var output, _) => !output.Contains("NaN") && !output.Contains("Infinity"),
            _ => outcome is (2, "", not ""),
        };
        Assert.True(isSound, $"seed {seed}: {crash}{outcome}\nfor {name}\n{Encoding.Latin1.GetString(mutated)}");
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 500e6, $"seed {seed} took too much memory");
        return outcome.Exit == 0;
    }

    /// <summary>Valid files, of which the command is given the first. Any one of them is mutated.</summary>
    private sealed record Input(string Command, params (string Name, byte[] Bytes)[] Files);
}
