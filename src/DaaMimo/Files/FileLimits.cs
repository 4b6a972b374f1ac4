namespace DaaMimo.Files;

/// <summary>The stated limits on input files. A file past one is refused before the memory is spent.</summary>
internal static class FileLimits
{
    public const int YamlBytes = 1_000_000;
    public const int YamlDepth = 16;
    public const long DataBytes = 1_000_000_000;
}
