namespace DaaMimo.Scenarios;

/// <summary>A scenario's text, with its name for messages and the folder that its paths are relative to.</summary>
internal sealed record ScenarioText(string Text, string Source, string Folder)
{
    public static ScenarioText FromFile(string path) =>
        Read(TextFile.Open(path, new(path), FileLimits.YamlBytes), path, FolderOf(path));

    public static ScenarioText FromStream(Stream stream, string source) =>
        Read(TextFile.Bounded(stream, new(source), FileLimits.YamlBytes), source, ".");

    // A descriptor such as /dev/stdin has no folder of its own.
    private static string FolderOf(string path) => Path.GetDirectoryName(path) switch
    {
        null or "" or "/dev" or "/dev/fd" or "/proc/self/fd" => ".",
        var folder => folder,
    };

    private static ScenarioText Read(Stream stream, string source, string folder)
    {
        using (stream)
        {
            using var reader = TextFile.Reader(stream, new(source));
            return new(reader.ReadToEnd(), source, folder);
        }
    }
}
