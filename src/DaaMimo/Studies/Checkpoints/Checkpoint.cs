using System.Diagnostics;
using DaaMimo.Files;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>The finished drops of a study. It reads every process's segment, and appends to one of its own.</summary>
internal sealed class Checkpoint : IDisposable
{
    // A killed process loses nothing. This bounds what a power cut can take.
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly Study _study;
    private readonly Lock _writing = new();
    private readonly Stopwatch _sinceSync = Stopwatch.StartNew();
    private readonly Segment?[] _segmentOf;
    private readonly long[] _offsetOf;
    private readonly string _ownPath;
    private readonly Segment _own;
    private FileStream? _file;

    public Checkpoint(string path, Study study, bool needsLinks)
    {
        var folder = new CheckpointFolder(path, study.Sweep, needsLinks);
        folder.Create();
        (_study, HasLinks, _ownPath) = (study, folder.Manifest.HasLinks, folder.NewSegmentPath());
        (_own, _segmentOf, _offsetOf) = (new(_ownPath, folder.Manifest.Fingerprint), new Segment?[study.DropCount], new long[study.DropCount]);
        foreach (var segment in folder.Segments.Select(file => new Segment(file, folder.Manifest.Fingerprint)))
        {
            segment.Scan((offset, record) =>
            {
                // Drops beyond this run's stay for a longer one.
                if (DropCodec.IdOf(record) is var (point, drop) && drop < study.Drops)
                {
                    (_segmentOf[(point * study.Drops) + drop], _offsetOf[(point * study.Drops) + drop]) = (segment, offset);
                }
            });
        }
    }

    public bool HasLinks { get; }

    public bool Contains(int index) => _segmentOf[index] is not null;

    public DropResult? Find(int index) => _segmentOf[index]?.Read(_offsetOf[index]) is { } record ? DropCodec.Decode(record, _study.Sweep) : null;

    public void Add(DropResult result)
    {
        var framed = _own.Frame(DropCodec.Encode(result));
        lock (_writing)
        {
            WriteErrors.Name($"the checkpoint {Path.GetDirectoryName(_ownPath)}", () => Append(framed));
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
