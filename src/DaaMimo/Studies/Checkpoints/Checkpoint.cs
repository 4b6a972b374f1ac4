using System.Diagnostics;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>The finished results of a study. It reads every process's segment, and appends to one of its own.</summary>
internal sealed class Checkpoint : IDisposable
{
    // A killed process loses nothing. This bounds what a power cut can take.
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly Study _study;
    private readonly ResultIndex _index;
    private readonly Lock _writing = new();
    private readonly Stopwatch _sinceSync = Stopwatch.StartNew();
    private readonly string _ownPath;
    private readonly Segment _own;
    private FileStream? _file;

    public Checkpoint(string path, Study study, bool needsLinks)
    {
        var folder = new CheckpointFolder(path, study.Sweep, needsLinks);
        folder.Create();
        (_study, _index, HasLinks, _ownPath) = (study, folder.Index, folder.HasLinks, folder.NewSegmentPath());
        HasMisreadResults = folder.HasMisreadResults;
        _own = new(_ownPath, new Format2());
    }

    public bool HasLinks { get; }

    /// <summary>How many drops this process has added.</summary>
    public int Added { get; private set; }

    /// <inheritdoc cref="CheckpointFolder.HasMisreadResults"/>
    public bool HasMisreadResults { get; }

    /// <summary>How many of the study's policies were here for a drop when the checkpoint was opened.</summary>
    public int Count(DropId id) =>
        Enumerable.Range(0, _study.Policies.Length).Count(policy => _index.PlaceOf(id, policy).Segment is not null);

    /// <summary>The result of the study's policy with this number, if it is here and whole.</summary>
    public (DropLayout Layout, PolicyRecord PolicyRecord)? Find(DropId id, int policy) =>
        _index.PlaceOf(id, policy) is ({ } segment, var offset) && segment.Read(offset) is { } record
            ? segment.Format.Decode(record, _study.Policies[policy])
            : null;

    public void Add(DropId id, DropLayout layout, IEnumerable<PolicyRecord> results)
    {
        var records = results.Select(result =>
            Format2.Encode(_index.KeyOf(id.Point, Array.IndexOf(_study.Policies, result.Policy)), id.Drop, layout, result));
        var framed = records.Select(_own.Frame).Aggregate((all, next) => [.. all, .. next]);
        lock (_writing)
        {
            WriteErrors.Name($"the checkpoint {Path.GetDirectoryName(_ownPath)}", () => Append(framed));
            Added++;
        }
    }

    public void Dispose()
    {
        lock (_writing)
        {
            _file?.Dispose();
        }
    }

    private void Append(byte[] framed)
    {
        _file ??= new(_ownPath, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _file.Write(framed);
        if (_sinceSync.Elapsed > SyncInterval)
        {
            _file.Flush(flushToDisk: true);
            _sinceSync.Restart();
        }
    }
}
