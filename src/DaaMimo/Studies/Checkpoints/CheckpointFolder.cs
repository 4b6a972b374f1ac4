using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Decides whether a folder may serve as a study's checkpoint, and names its files. Nothing here needs a lock.</summary>
internal sealed class CheckpointFolder
{
    public const string ManifestName = "checkpoint.txt";

    private readonly string _folder;
    private readonly bool _manifestIsWhole;

    /// <summary>Only reads, so a folder that is refused stays as it was.</summary>
    public CheckpointFolder(string folder, Sweep sweep, bool needsLinks)
    {
        _folder = folder;
        Manifest = Manifest.Describe(sweep, needsLinks);

        // Segments first: a shard writes the manifest before any segment, so none can be seen here without it.
        var segments = SegmentsNamed("drops-*.bin");
        var text = File.Exists(ManifestPath) ? File.ReadAllText(ManifestPath) : null;
        if (text is not null && Manifest.FormatOf(text) > Manifest.Format)
        {
            throw Refusal($"this checkpoint has format {Manifest.FormatOf(text)}, and this release reads up to format {Manifest.Format}. Use a newer daamimo, or another folder.");
        }

        var stored = text is null ? null : Manifest.Parse(text);
        _manifestIsWhole = stored is not null;
        stored ??= Recover(segments, hadManifest: text is not null);
        if (stored.Fingerprint != Manifest.Fingerprint)
        {
            throw Refusal($"this checkpoint was computed from other inputs: it has {Lacking(stored, Manifest)}, where this study has {Lacking(Manifest, stored)}. Use another folder.");
        }

        Manifest = stored.HasLinks || !needsLinks ? stored : throw Refusal("this checkpoint was not started with --level links, so it holds no links. Use another folder.");
    }

    public Manifest Manifest { get; }

    public string ManifestPath => Path.Combine(_folder, ManifestName);

    public string[] Segments => SegmentsNamed($"{Prefix(Manifest)}*.bin");

    public string NewSegmentPath() => Path.Combine(_folder, $"{Prefix(Manifest)}{Guid.NewGuid():N}.bin");

    /// <summary>Makes the folder and its manifest. Shards that do so at once all rename the same text into place.</summary>
    public void Create()
    {
        if (!_manifestIsWhole)
        {
            WriteErrors.Name($"the checkpoint {_folder}", WriteManifest);
        }
    }

    private static string Prefix(Manifest manifest) => $"drops-{Manifest.Format}-{manifest.Fingerprint:x16}-{manifest.Level}-";

    private static string Lacking(Manifest one, Manifest other) =>
        one.Inputs.Except(other.Inputs).Take(3).ToList() is { Count: > 0 } lines ? $"'{string.Join("', '", lines)}'" : "the default";

    private void WriteManifest()
    {
        Directory.CreateDirectory(_folder);
        var draft = $"{ManifestPath}.{Guid.NewGuid():N}";
        try
        {
            File.WriteAllText(draft, Manifest.ToString());
            File.Move(draft, ManifestPath, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // Without a whole manifest, the segments' names still say what they were computed from.
    private Manifest Recover(string[] segments, bool hadManifest)
    {
        var candidates = segments.Length == 0 && hadManifest ? [] : new[] { Manifest, Manifest with { HasLinks = !Manifest.HasLinks } };
        return Array.Find(candidates, candidate => Array.TrueForAll(segments, path => Path.GetFileName(path).StartsWith(Prefix(candidate), StringComparison.Ordinal)))
            ?? throw Refusal("checkpoint.txt is damaged or missing, and nothing else here shows that this is a checkpoint of these inputs. Use another folder.");
    }

    private string[] SegmentsNamed(string pattern) => Directory.Exists(_folder) ? Directory.GetFiles(_folder, pattern) : [];

    private InputException Refusal(string cause) => new(new Place(_folder), cause);
}
