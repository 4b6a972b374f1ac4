namespace DaaMimo.Files;

internal static class Spool
{
    /// <summary>Arena space that leaves nothing behind, even if the process is killed.</summary>
    public static Stream Create(bool inMemory) => inMemory ? new MemoryStream() : CreateIn(Path.GetTempPath());

    /// <inheritdoc cref="Create"/>
    public static FileStream CreateIn(string folder)
    {
        var path = Path.Combine(folder, $".daamimo-{Path.GetRandomFileName()}");

        // Windows deletes on close. Elsewhere the name can go at once, and the file lives while it is open.
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return stream;
    }
}
