using System.Text;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Scenarios;

/// <summary>Cut and mutated files give a result or an input error. DAAMIMO_MUTATIONS=100000 runs the long round.</summary>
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

    private static readonly int Trials = int.Parse(Environment.GetEnvironmentVariable("DAAMIMO_MUTATIONS") ?? "2000", CultureInfo.InvariantCulture);

    private static readonly byte[][] Pieces =
    [
        [], [0], [0xFF], [0x7F], [1], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80], [0xF0, 0x7F],
        .. "0 - 9 1e308 1e-320 nan inf , ; \" \n \r \t : [ ] { } ( ) # % i j . + \u00A0 // 0x".Split(' ').Append(" ").Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly (string Arrays, string Users)[] Sites =
    [
        ("cell,x_m,y_m,bearing_deg,antennas,power_dbm\n1,0,0,60,2,30\n2,0,0,180,3,20\n2,90,5.5,300,1,25\n", "x_m;y_m\n60;90\n-150;20,5\n80;-170\n5;5\n"),
        ("lat,lon,height_m\n-37.815,144.96,12\n-37.816,144.961,9\n-37.814,144.962,30\n", "Longitude Latitude\n144.96 -37.8\n144.95 -37.81\n144.961 -37.812\n144.963 -37.817\n"),
        ("120.5-33i\n0+0i\n-40+7i\n", ",0\n0,(1.5+2j)\n1,30j\n2,(-50-8j)\n3,(9+0j)\n"),
    ];

    [Fact]
    public void EveryMutationGivesAResultOrAnInputError()
    {
        var gains = Directory.GetFiles(Repository.PathOf("tests/saved"), "db.*").Order(StringComparer.Ordinal).Select(File.ReadAllBytes).ToArray();
        var results = 0;
        for (var seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            var (arrays, users) = Sites[random.Next(Sites.Length)];
            var scenario = random.Next(2) == 0 ? Sized : "channel: {gains_file: gains}\narrays: {antennas: 3}\n";
            byte[][] files = [gains[random.Next(gains.Length)], .. new[] { scenario, arrays, users }.Select(Encoding.UTF8.GetBytes)];
            var chosen = random.Next(2) == 0 ? 0 : random.Next(scenario == Sized ? 4 : 2);
            files[chosen] = Mutate(files[chosen], random);
            Array.ForEach([.. new[] { "gains", "study.yaml", "arrays.csv", "users.csv" }.Zip(files)], file => Write(file.First, file.Second));

            var before = GC.GetAllocatedBytesForCurrentThread();
            Outcome outcome = null;
            var crash = Record.Exception(() => outcome = Command("run", PathOf("study.yaml"), "--threads", "1"));
            var isSound = crash is null && (outcome.Exit == 0 ? !outcome.Output.Contains("NaN") && !outcome.Output.Contains("Infinity") : outcome is (2, _, not ""));
            Assert.True(isSound, $"seed {seed}: {crash}{outcome}\nfor\n{Encoding.Latin1.GetString(files[chosen])}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 500e6, $"seed {seed} took too much memory");
            results += outcome.Exit == 0 ? 1 : 0;
        }

        log.WriteLine($"{Trials} mutations: {results} results and {Trials - results} input errors");
        Assert.InRange(results, Trials / 20, Trials * 3 / 4);
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && file.Length > 0; edits--)
        {
            var (at, piece) = (random.Next(file.Length), Pieces[random.Next(Pieces.Length)]);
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
}
