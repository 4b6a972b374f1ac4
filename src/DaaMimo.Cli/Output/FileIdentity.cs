using System.Runtime.InteropServices;

namespace DaaMimo.Cli.Output;

/// <summary>Tells whether two names are of one file, as they may be through links, or on a disk that ignores case.</summary>
internal static partial class FileIdentity
{
    private const int WorkingFolder = -100;
    private const uint WantInode = 0x100;

    public static bool AreOne(string path, string other)
    {
        var (one, two) = (new FileInfo(Paths.Real(path)), new FileInfo(Paths.Real(other)));
        if (!one.Exists || !two.Exists)
        {
            return false;
        }

        // Some disks give each spelling an inode of its own.
        var looksTheSame = one.FullName.Equals(two.FullName, StringComparison.OrdinalIgnoreCase)
            && (one.Length, one.LastWriteTimeUtc) == (two.Length, two.LastWriteTimeUtc)
            && (one.FullName == two.FullName || HasOneSpelling(one));
        return looksTheSame || (Inode(one.FullName) is { } inode && inode == Inode(two.FullName));
    }

    private static bool HasOneSpelling(FileInfo file) =>
        file.Directory!.EnumerateFiles().Count(other => other.Name.Equals(file.Name, StringComparison.OrdinalIgnoreCase)) == 1;

    private static (ulong Device, ulong Number)? Inode(string path)
    {
        try
        {
            return OperatingSystem.IsLinux() && Statx(WorkingFolder, path, 0, WantInode, out var status) == 0 && status.Inode != 0
                ? (status.Device, status.Inode)
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null; // A C library from before 2018.
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint wanted, out FileStatus status);

    // Unlike stat's, this layout is the same on every processor.
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
