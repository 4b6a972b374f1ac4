using System.Diagnostics;
using DaaMimo.Checks;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A study's finished results. It reads every process's segment, and appends to its own.</summary>
internal sealed class Checkpoint : IDisposable
{
    // A killed process loses nothing. This bounds what a power cut can take.
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly Study _study;
    private readonly CheckpointFolder _folder;
    private readonly Lock _writing = new();
    private readonly Stopwatch _sinceSync = Stopwatch.StartNew();
    private readonly string _ownPath;
    private readonly Segment _own;
    private FileStream? _file;

    public Checkpoint(string path, Study study, bool needsLinks)
    {
        _study = study;
        _folder = new(path, study, needsLinks);
        _folder.Create();
        _ownPath = _folder.NewSegmentPath();
        _own = new(_ownPath, new Format2());
        _folder.Index.Discards.ToList().ForEach(study.Diagnostics.Warnings.Add);
    }

    public bool HasLinks => _folder.HasLinks;

    /// <summary>How many drops this process has added.</summary>
    public int Added { get; private set; }

    /// <summary>How many of the study's policies were here for a drop when the checkpoint was opened.</summary>
    public int Count(DropId id) => Enumerable.Range(0, _study.Policies.Length)
        .Count(policy => _folder.Index.PlaceOf(id, policy).Segment is not null);

    /// <summary>Null if the result is missing or damaged.</summary>
    public PolicyResult? Find(DropResult drop, Policy policy)
    {
        var (segment, offset) = _folder.Index.PlaceOf(drop.Id, Array.IndexOf(_study.Policies, policy));
        var result = segment?.Read(offset) is { } record ? segment.Format.Decode(record, drop, policy) : null;
        if (result is not null && MissesItsTarget(result))
        {
            _study.Diagnostics.Warnings.Add(CheckpointWarnings.MissedTarget);
            return null;
        }

        return result;
    }

    public void Add(DropId id, PolicyResult[] results)
    {
        ResultKey KeyOf(Policy policy) => _folder.Index.KeyOf(id.Point, Array.IndexOf(_study.Policies, policy));
        var records = results.Select(result => Format2.Encode(KeyOf(result.Chosen), result));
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

    // Release 1.2 lowered a target SE that was beyond any SINR before it multiplied that by a small weight.
    private static bool MissesItsTarget(PolicyResult result) =>
        result is { Outcome: Status.Optimal or Status.Local, Settings.TargetSe: { } target }
        && Keys.TargetSe.OnlyFor.Contains(result.Chosen)
        && result.Sinr.Zip(result.Weights).Any(user => user.First > 0
            && SpectralEfficiency.Of(user.First, result[Facts.PreLog][0]) < (1 - 1e-6) * user.Second * target);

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
