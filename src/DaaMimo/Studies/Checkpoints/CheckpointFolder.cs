using DaaMimo.Checks;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Decides whether a folder may be a study's checkpoint, and finds its results. It needs no locks.</summary>
internal sealed class CheckpointFolder
{
    public const string ManifestName = "checkpoint.txt";

    private readonly string _folder;
    private readonly Manifest? _toWrite;

    /// <summary>Only reads, so a folder that is refused stays as it was.</summary>
    public CheckpointFolder(string folder, Study study, bool needsLinks)
    {
        _folder = folder;
        Index = new(study.Sweep);

        // Segments first: a shard writes the manifest before any segment, so none can be seen here without it.
        var segments = Directory.Exists(folder) ? Directory.GetFiles(folder, "drops-*.bin") : [];
        var text = ReadManifest();
        var ours = Manifest.Describe(study.Sweep, needsLinks);
        var stored = text is null ? null : Manifest.Parse(text);
        var manifest = stored ?? Recover(ours, segments);
        var first = new FirstStudy(manifest, study.Sweep);
        AddToIndex(segments, manifest, new Format1(study, first, Index, manifest.HasLinks));

        if (stored is null && !Index.HasSharedPoint && (text is not null || segments.Length > 0))
        {
            throw Error("checkpoint.txt is damaged or missing, and no record here belongs to these inputs.");
        }

        if (!Index.HasSharedPoint && manifest.Fingerprint != ours.Fingerprint && !SharesAPoint(first))
        {
            throw Error("this checkpoint was computed from other inputs, and shares no point with this study: "
                + $"it has {Difference(manifest, ours)}, where this study has {Difference(ours, manifest)}.");
        }

        if (needsLinks && !manifest.HasLinks)
        {
            throw Error("this checkpoint was not started with --level links or arrays, so it holds no links.");
        }

        HasLinks = manifest.HasLinks;

        // Only their own study can restore the manifest that segments of format 1 need, so no other takes its place.
        var wouldOrphan = manifest.Format > 1 && Array.Exists(segments, path => IsNamed(path, "drops-1-"));
        _toWrite = stored is null && !wouldOrphan ? manifest : null;
    }

    public bool HasLinks { get; }

    public ResultIndex Index { get; }

    private string ManifestPath => Path.Combine(_folder, ManifestName);

    public string NewSegmentPath() => Path.Combine(_folder, $"{NewPrefix(HasLinks)}{Guid.NewGuid():N}.bin");

    /// <summary>Makes the folder and its manifest. Concurrent shards all rename the same text into place.</summary>
    public void Create()
    {
        if (_toWrite is not null)
        {
            WriteErrors.Name($"the checkpoint {_folder}", () => WriteManifest(_toWrite));
        }
    }

    private static string NewPrefix(bool hasLinks) => $"drops-{Manifest.NewestFormat}-{Manifest.LevelOf(hasLinks)}-";

    private static string OldPrefix(Manifest manifest) =>
        $"drops-1-{manifest.Fingerprint:x16}-{Manifest.LevelOf(manifest.HasLinks)}-";

    private static bool IsNamed(string path, string prefix) =>
        Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal);

    private static string Difference(Manifest one, Manifest other)
    {
        var lines = one.Inputs.Except(other.Inputs).Take(3).ToList();
        return lines.Count > 0 ? $"'{string.Join("', '", lines)}'" : "the default";
    }

    // Without an intact manifest, the segments' names still give the level, and in format 1 the fingerprint.
    private static Manifest Recover(Manifest ours, string[] segments)
    {
        var name = Path.GetFileName(segments.FirstOrDefault());
        var manifest = ours with { HasLinks = name?.Contains("-links-", StringComparison.Ordinal) ?? ours.HasLinks };
        var isFormat1 = Array.Exists(segments, path => IsNamed(path, OldPrefix(manifest)));
        return isFormat1 ? manifest with { Format = 1 } : manifest;
    }

    private string? ReadManifest()
    {
        var text = File.Exists(ManifestPath) ? File.ReadAllText(ManifestPath) : null;
        if (text is not null && Manifest.FormatOf(text) is > Manifest.NewestFormat and var format)
        {
            throw Error($"this checkpoint has format {format}, from a newer daamimo. "
                + $"This one reads up to format {Manifest.NewestFormat}.");
        }

        return text;
    }

    // Old segments first, so that a result which is there in both formats is read from the fuller one.
    private void AddToIndex(string[] segments, Manifest manifest, Format1 legacy)
    {
        foreach (var path in segments.Where(path => manifest.Format == 1 && IsNamed(path, OldPrefix(manifest))))
        {
            Index.Add(new(path, legacy, manifest.Fingerprint));
        }

        foreach (var path in segments.Where(path => IsNamed(path, NewPrefix(manifest.HasLinks))))
        {
            Index.Add(new(path, new Format2()));
        }
    }

    private bool SharesAPoint(FirstStudy first) => Enumerable.Range(0, first.PointCount)
        .Select(first.At).OfType<Scenario>()
        .Any(scenario => Index.IsOfAPoint(ResultKey.Of(scenario)[0]) || IgnoredASiteFile(scenario));

    // Up to release 1.1, a site file on the command line lost to the scenario's placement.
    private bool IgnoredASiteFile(Scenario old)
    {
        var placements = old.Settings.Keys.Select(Keys.PlacementOf).OfType<Key>();
        var settings = old.Settings.ExceptBy(placements, setting => setting.Key).ToDictionary();
        var key = ResultKey.Of(new(old.Source, settings))[0];
        if (Index.IsOfAPoint(key))
        {
            Index.Discard(key, CheckpointWarnings.MisreadUpToRelease11);
        }

        return Index.IsOfAPoint(key);
    }

    private void WriteManifest(Manifest manifest)
    {
        Directory.CreateDirectory(_folder);
        var draft = $"{ManifestPath}.{Guid.NewGuid():N}";
        try
        {
            File.WriteAllText(draft, manifest.ToString());
            File.Move(draft, ManifestPath, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && IsInPlace())
        {
            // Windows cannot replace the file while another shard reads it, but that one wrote the same.
        }
        finally
        {
            File.Delete(draft);
        }

        bool IsInPlace() => File.Exists(ManifestPath) && File.ReadAllText(ManifestPath) == manifest.ToString();
    }

    private InputException Error(string cause) => new(new Place(_folder), $"{cause} Use another folder.");
}
