using System.ComponentModel;
using System.Diagnostics;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Slurm;

/// <summary>Slurm's sbatch, called with no shell in between.</summary>
internal sealed class Sbatch(Terminal terminal)
{
    private readonly string _program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "sbatch")).FirstOrDefault(File.Exists)
        ?? throw new IOException("sbatch is not on the PATH. Submit from a machine with Slurm, or see the commands with --dry-run.");

    /// <summary>A path as it must stand in a filename pattern. There % starts a symbol, unless a backslash turns all symbols off.</summary>
    public static string Literal(string path) => path.Contains('\\', StringComparison.Ordinal)
        ? path.Replace(@"\", @"\\", StringComparison.Ordinal)
        : path.Replace("%", "%%", StringComparison.Ordinal);

    /// <summary>Queues a job, and returns its number.</summary>
    public string Queue(string[] arguments, string ifItFails = "")
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(_program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            var complaints = process.StandardError.ReadToEndAsync();

            // --parsable prints "number" or "number;cluster". A site's wrapper may print other lines first.
            var job = process.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            process.WaitForExit();
            terminal.Write(complaints.Result);
            return process.ExitCode == 0 && job.Length > 0 && job.All(char.IsAsciiDigit) ? job : throw new IOException($"sbatch did not queue the job.{ifItFails}");
        }
        catch (Win32Exception error)
        {
            throw new IOException($"cannot run sbatch: {error.Message}", error);
        }
    }
}
