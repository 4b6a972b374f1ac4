namespace DaaMimo.Files;

/// <summary>Paths through symbolic links.</summary>
internal static class Paths
{
    private const int MaxLinks = 40;

    /// <summary>
    /// .NET takes link/.. to be where the link stands, but Unix takes it to be above the link's target. This returns a path
    /// on which they agree: the same one, unless it has that case.
    /// </summary>
    public static string AsTheShellSees(string path)
    {
        var parts = path.Split('/');
        var lastUp = OperatingSystem.IsWindows() ? -1 : Array.LastIndexOf(parts, "..");
        var head = string.Join('/', parts[..(lastUp + 1)]);
        return lastUp < 0 || Real(head) == Path.GetFullPath(head) ? path : Path.Join([Real(head), .. parts[(lastUp + 1)..]]);
    }

    /// <summary>The absolute path with no links in it. It need not exist.</summary>
    public static string Real(string path) => Real(Path.IsPathFullyQualified(path) ? path : Path.Combine(Environment.CurrentDirectory, path), MaxLinks);

    private static string Real(string path, int linksLeft)
    {
        var real = Path.GetPathRoot(path)!;
        foreach (var name in path[real.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(Path.Combine(real, name));
            real = linksLeft > 0 && new FileInfo(next).LinkTarget is { } target ? Real(Path.Combine(real, target), linksLeft - 1) : next;
        }

        return real;
    }
}
