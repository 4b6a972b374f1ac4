namespace DaaMimo.Studies.Checkpoints;

/// <summary>Decides whether a folder may serve as a study's checkpoint, and finds its results. Nothing here needs a lock.</summary>
internal sealed class CheckpointFolder
{
    public const string ManifestName = "checkpoint.txt";

    private readonly string _folder;
    private readonly Manifest? _toWrite;
    private readonly Format1 _oldFormat;

    /// <summary>Only reads, so a folder that is refused stays as it was.</summary>
    public CheckpointFolder(string folder, Sweep sweep, bool needsLinks)
    {
        (_folder, Index) = (folder, new(sweep, sweep.Drops));

        // Segments first: a shard writes the manifest before any segment, so none can be seen here without it.
        var segments = Directory.Exists(folder) ? Directory.GetFiles(folder, "drops-*.bin") : [];
        var text = ReadManifest();
        var (ours, stored) = (Manifest.Describe(sweep, needsLinks), text is null ? null : Manifest.Parse(text));
        var manifest = stored ?? Recover(ours, segments);
        var first = new FirstStudy(manifest, sweep);
        _oldFormat = new(first, Index);
        AddToIndex(segments, manifest);

        if (stored is null && !Index.HasSharedPoint && (text is not null || segments.Length > 0))
        {
            throw Refusal("checkpoint.txt is damaged or missing, and nothing else here shows that this is a checkpoint of these inputs.");
        }

        if (!Index.HasSharedPoint && manifest.Fingerprint != ours.Fingerprint && !SharesAPoint(first))
        {
            throw Refusal(
                $"this checkpoint was computed from other inputs, and shares no point with this study: it has {Lacking(manifest, ours)}, "
                + $"where this study has {Lacking(ours, manifest)}.");
        }

        if (needsLinks && !manifest.HasLinks)
        {
            throw Refusal("this checkpoint was not started with --level links, so it holds no links.");
        }

        HasLinks = manifest.HasLinks;

        // Only their own study can restore the manifest that segments of format 1 need, so no other takes its place.
        var wouldOrphan = manifest.Format > 1 && Array.Exists(segments, path => IsNamed(path, "drops-1-"));
        _toWrite = stored is null && !wouldOrphan ? manifest : null;
    }

    public bool HasLinks { get; }

    /// <summary>Whether results of release 1.0 were left out, because it misread their input.</summary>
    public bool HasMisreadResults => _oldFormat.LeftSomeOut;

    public ResultIndex Index { get; }

    private string ManifestPath => Path.Combine(_folder, ManifestName);

    public string NewSegmentPath() => Path.Combine(_folder, $"{NewPrefix(HasLinks)}{Guid.NewGuid():N}.bin");

    /// <summary>Makes the folder and its manifest. Shards that do so at once all rename the same text into place.</summary>
    public void Create()
    {
        if (_toWrite is not null)
        {
            WriteErrors.Name($"the checkpoint {_folder}", () => WriteManifest(_toWrite));
        }
    }

    private static string NewPrefix(bool hasLinks) => $"drops-{Manifest.NewestFormat}-{(hasLinks ? "links" : "users")}-";

    private static string OldPrefix(Manifest manifest) => $"drops-1-{manifest.Fingerprint:x16}-{manifest.Level}-";

    private static bool IsNamed(string path, string prefix) => Path.GetFileName(path).StartsWith(prefix, StringComparison.Ordinal);

    private static string Lacking(Manifest one, Manifest other) =>
        one.Inputs.Except(other.Inputs).Take(3).ToList() is { Count: > 0 } lines ? $"'{string.Join("', '", lines)}'" : "the default";

    // Without a whole manifest, the segments' names still give the level, and in format 1 what they were computed from.
    private static Manifest Recover(Manifest ours, string[] segments)
    {
        var hasLinks = segments.Length == 0 ? ours.HasLinks : Path.GetFileName(segments[0]).Contains("-links-", StringComparison.Ordinal);
        var manifest = ours with { HasLinks = hasLinks };
        return Array.Exists(segments, path => IsNamed(path, OldPrefix(manifest))) ? manifest with { Format = 1 } : manifest;
    }

    private string? ReadManifest()
    {
        var text = File.Exists(ManifestPath) ? File.ReadAllText(ManifestPath) : null;
        if (text is not null && Manifest.FormatOf(text) is > Manifest.NewestFormat and var format)
        {
            throw Refusal(
                $"this checkpoint has format {format}, from a newer daamimo. "
                + $"This one reads up to format {Manifest.NewestFormat}.");
        }

        return text;
    }

    // Old segments first, so that a result which is there in both formats is read from the fuller one.
    private void AddToIndex(string[] segments, Manifest manifest)
    {
        foreach (var path in segments.Where(path => manifest.Format == 1 && IsNamed(path, OldPrefix(manifest))))
        {
            Index.Add(new(path, _oldFormat, manifest.Fingerprint));
        }

        foreach (var path in segments.Where(path => IsNamed(path, NewPrefix(manifest.HasLinks))))
        {
            Index.Add(new(path, new Format2()));
        }
    }

    private bool SharesAPoint(FirstStudy first) =>
        Enumerable.Range(0, first.PointCount).Any(point => first.At(point) is { } scenario && Index.IsOfAPoint(ResultKey.Of(scenario)[0]));

    private void WriteManifest(Manifest manifest)
    {
        Directory.CreateDirectory(_folder);
        var draft = $"{ManifestPath}.{Guid.NewGuid():N}";
        try
        {
            File.WriteAllText(draft, manifest.ToString());
            File.Move(draft, ManifestPath, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private InputException Refusal(string cause) => new(new Place(_folder), $"{cause} Use another folder.");
}
