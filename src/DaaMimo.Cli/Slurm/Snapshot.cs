using System.IO.Hashing;
using System.Text;
using DaaMimo.Cli.Output;
using DaaMimo.Scenarios.Tables;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Slurm;

/// <summary>
/// A copy of a study and its files for queued jobs to read, so that later edits cannot reach them. It is named by its
/// contents, so a later submission to the same checkpoint cannot either.
/// </summary>
internal sealed class Snapshot
{
    private readonly Dictionary<string, DataFile> _files = [];
    private readonly string _yaml, _folder;

    public Snapshot(Study study, string checkpoint)
    {
        _yaml = ScenarioWriter.Write(study.Sweep, study.Preflight.HasEffect, (key, file, step) =>
        {
            // Swept files keep their places among each other, because those are their labels in the CSV.
            var name = step is { } index ? study.Sweep.Columns.First(column => column.Key == key).Label(index) : Path.GetFileName(file.FullPath);
            _files[$"{key}/{name}"] = file;
            return $"{key}/{name}";
        });
        var contents = Encoding.UTF8.GetBytes(_yaml + string.Concat(_files.Values.Select(file => file.ContentHash)));
        _folder = Path.Combine(checkpoint, $"inputs-{XxHash3.HashToUInt64(contents):x16}");
    }

    public string ScenarioPath => Path.Combine(_folder, "scenario.yaml");

    public void Write(Terminal terminal)
    {
        Directory.CreateDirectory(_folder);
        foreach (var (name, file) in _files)
        {
            var path = Path.Combine(_folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var source = file.Reopen();
            using var copy = Destination.Open(path, terminal, []);
            copy.Write(() => source.CopyTo(copy.Stream));
            copy.Commit();
        }

        Destination.Save(ScenarioPath, _yaml, terminal);
    }
}
