namespace DaaMimo.Files;

/// <summary>Paths through symbolic links.</summary>
internal static class Paths
{
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, '/'];

    /// <summary>
    /// .NET resolves link/.. to the link's folder, but Unix to the parent of the link's target. This returns a path on
    /// which they agree, which is usually the given one.
    /// </summary>
    public static string AsTheShellSees(string path)
    {
        var parts = path.Split('/');
        var lastUp = OperatingSystem.IsWindows() ? -1 : Array.LastIndexOf(parts, "..");
        var head = string.Join('/', parts[..(lastUp + 1)]);
        var isUnambiguous = lastUp < 0 || Real(head) == Path.GetFullPath(head);
        return isUnambiguous ? path : Path.Join([Real(head), .. parts[(lastUp + 1)..]]);
    }

    /// <summary>Whether a full path names a device or a descriptor, such as /dev/null or Windows's NUL.</summary>
    public static bool IsDevice(string path) => path.StartsWith(@"\\.\", StringComparison.Ordinal)
        || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>The absolute path with no links in it. It need not exist.</summary>
    public static string Real(string path) =>
        Real(Path.IsPathFullyQualified(path) ? path : Path.Combine(Environment.CurrentDirectory, path), MaxLinks);

    private static string Real(string path, int linksLeft)
    {
        var real = Path.GetPathRoot(path)!;
        foreach (var name in path[real.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(Path.Combine(real, name));
            var target = linksLeft > 0 && !next.StartsWith(@"\\.\", StringComparison.Ordinal) ? new FileInfo(next).LinkTarget : null;
            real = target is null ? next : Real(Path.Combine(real, target), linksLeft - 1);
        }

        return real;
    }
}

internal static class Spool
{
    /// <summary>A temporary file that leaves nothing behind, even if the process is killed.</summary>
    public static FileStream CreateIn(string folder)
    {
        var path = Path.Combine(folder, $".daamimo-{Path.GetRandomFileName()}");

        // Windows deletes on close. Elsewhere the name can go at once, and the file lives while it is open.
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return stream;
    }
}

/// <summary>Turns any failed write into an <see cref="IOException"/> that names the file as the user did.</summary>
internal static class WriteErrors
{
    public static void Name(string name, Action write) => Name(name, () =>
    {
        write();
        return name;
    });

    public static T Name<T>(string name, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file past the size limit as an argument out of range, and appends the spool's path.
            var cause = error switch
            {
                UnauthorizedAccessException => "permission denied.",
                ArgumentOutOfRangeException => "the file is too large.",
                _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}.",
            };
            throw new IOException($"cannot write {name}: {cause}", error.HResult);
        }
    }
}
