using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

/// <summary>FILE.scenario, which says what made FILE. The result is safe by now, so a failure is a warning.</summary>
internal sealed class RecordFile(string output, Study study, Terminal terminal)
{
    private readonly string _path = output + RunRecord.Ending;

    private bool IsRecord => File.Exists(_path) && RunRecord.StartsOne(TextFile.FirstLine(_path));

    public void Write(string scenarioPath)
    {
        var command = $"daamimo {string.Join(' ', terminal.Arguments.Select(Shell.Hint))}";
        var record = RunRecord.Write(study.Sweep, study.Preflight.HasEffect, command);
        try
        {
            if (Posix.AreSameFile(_path, scenarioPath))
            {
                var hasChanged = !RunRecord.DescribeTheSame(File.ReadAllText(_path), record);
                Warn($"this record was run and is not replaced, so it no longer describes {output}.", hasChanged);
            }
            else if (Path.Exists(_path) && !IsRecord)
            {
                Warn($"this is not an earlier record, so it is not replaced, and {output} has none.");
            }
            else
            {
                Destination.Save(_path, record, terminal);
                var wasPiped = study.Sweep.Files.Any(file => Paths.IsDevice(file.FullPath));
                Warn("an input came through a pipe, so this record cannot be run.", wasPiped);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Warn($"{error.Message} So {output} has no record.");
        }
    }

    public void WarnIfOutdated() =>
        Warn($"this is the record of an earlier {output}, and may not describe the new one.", IsRecord);

    private void Warn(string text, bool applies = true)
    {
        if (applies)
        {
            terminal.Warnings.Add(new("record", new(_path), text));
        }
    }
}
