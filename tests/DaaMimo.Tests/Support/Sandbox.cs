using System.Numerics;
using System.Text;
using DaaMimo.Cli;
using DaaMimo.Cli.Output;
using DaaMimo.Files.Binary;
using DaaMimo.Networks;
using DaaMimo.Studies;

namespace DaaMimo.Tests.Support;

/// <summary>A test with a folder of its own, and the command line run inside the test's process.</summary>
public abstract class Sandbox : IDisposable
{
    /// <summary>A network that takes about a millisecond a drop.</summary>
    protected const string Small = """
        network: {cells: 3, cell_radius_m: 300}
        arrays: {per_cell: 2, antennas: 4, radius_m: 100}
        users: {placement: random, per_cell: 3}
        power: {policies: [fractional, max-min]}

        """;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("daamimo-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static Outcome Command(params string[] arguments) => Command(arguments, "", new());

    internal static Outcome Command(string[] arguments, string input, Faults faults) =>
        Command(arguments, Encoding.UTF8.GetBytes(input), faults);

    internal static Outcome Command(string[] arguments, byte[] input, Faults faults)
    {
        using var output = new MemoryStream();
        using var messages = new StringWriter();
        var exit = CommandLine.Run(arguments, new Terminal(new MemoryStream(input), output, messages) { Faults = faults });
        return new(exit, Encoding.UTF8.GetString(output.ToArray()), messages.ToString());
    }

    internal Outcome Run(string yaml, params string[] options) => Command(["run", Write("study.yaml", yaml), .. options]);

    internal Outcome Check(string yaml, params string[] options) => Command(["check", Write("study.yaml", yaml), .. options]);

    internal PreparedDrop Prepare(string yaml, int drop = 0)
    {
        var solver = new DropSolver(Study.Load(Write("study.yaml", yaml)), Workers.Single);
        return solver.Prepare(solver.Begin(new(0, drop)), Arena.Heap);
    }

    internal Network Build(string yaml, int drop = 0) => Study.Load(Write("study.yaml", yaml)).NetworkOf(new(0, drop));

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Saves a complex array, with the last index varying fastest.</summary>
    protected string SaveNpy(string name, int[] shape, IEnumerable<Complex> values)
    {
        using var file = File.Create(PathOf($"{name}.npy"));
        NpzWriter.WriteNpy(file, shape, values);
        return file.Name;
    }

    /// <summary>covariances.npy and means.npy, with no symmetry that a uniform array has.</summary>
    protected void WriteOwnChannels(int arrays, int users, int antennas)
    {
        var entries =
            from pair in Enumerable.Range(0, arrays * users)
            from p in Enumerable.Range(1, antennas)
            from q in Enumerable.Range(1, antennas)
            let size = 1e-11 * (1 + (pair % 5)) * Math.Sqrt(p * q) * Math.Pow(0.6, Math.Abs(p - q))
            select Complex.FromPolarCoordinates(size, pair * ((p * p) - (q * q)));
        SaveNpy("covariances", [arrays, users, antennas, antennas], entries);
        var means = Enumerable.Range(0, arrays * users * antennas).Select(i => Complex.FromPolarCoordinates(1e-5, i * i));
        SaveNpy("means", [arrays, users, antennas], means);
    }

    /// <summary>Every file under a folder, with its contents.</summary>
    protected static string Listing(string folder) => string.Join('\n', Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Order().Select(file => $"{Path.GetRelativePath(folder, file)} {Convert.ToBase64String(File.ReadAllBytes(file))}"));
}
