using DaaMimo.Cli.Commands;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

/// <summary>FILE.scenario, which says what made FILE. The result is safe by now, so what goes wrong here is only a warning.</summary>
internal sealed class RecordFile(string output, Study study, Terminal terminal, Action<string> warn)
{
    private readonly string _path = output + RunRecord.Ending;

    /// <param name="scenarioPath">Of the scenario that was run.</param>
    public void Write(string scenarioPath)
    {
        var record = RunRecord.Write(study.Sweep, study.Preflight.HasEffect, $"daamimo {Shell.Join(terminal.Arguments)}");
        try
        {
            if (FileIdentity.AreOne(_path, scenarioPath == "-" ? "/dev/stdin" : scenarioPath))
            {
                var hasChanged = !RunRecord.DescribeTheSame(File.ReadAllText(_path), record);
                WarnIf(hasChanged, $"this record was run and is not replaced, so it no longer describes {output}.");
            }
            else if (Path.Exists(_path) && !IsARecord())
            {
                Warn($"this is not an earlier record, so it is not replaced, and {output} has none.");
            }
            else
            {
                Destination.Save(_path, record, terminal);
                var wasPiped = study.Sweep.Files.Any(file => IsAPipe(file.FullPath));
                WarnIf(wasPiped, "an input came through a pipe, so this record cannot be run.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Warn($"{error.Message} So {output} has no record.");
        }
    }

    public void WarnIfOutdated() => WarnIf(IsARecord(), $"this is the record of an earlier {output}, and may not describe the new one.");

    private static bool IsAPipe(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private bool IsARecord() => File.Exists(_path) && RunRecord.StartsOne(TextFile.FirstLine(_path));

    private void WarnIf(bool applies, string text)
    {
        if (applies)
        {
            Warn(text);
        }
    }

    private void Warn(string text) => warn($"{_path}: warning: {text}");
}
