using System.Runtime.InteropServices;

namespace DaaMimo.Cli;

/// <summary>What .NET cannot tell about descriptors and files.</summary>
internal static partial class Posix
{
    private const short Writable = 4, WindowSize = 0x5413; // POLLOUT and TIOCGWINSZ.

    // F_GETFD, EINTR, POLLERR | POLLHUP, AT_FDCWD and STATX_INO.
    private const int GetFlags = 1, Interrupted = 4, HangUp = 8 | 16, WorkingFolder = -100, WantInode = 0x100;

    /// <summary>
    /// Whether the process was started with this descriptor closed. The runtime then takes the number for a pipe of its
    /// own, which is marked close-on-exec, as an inherited descriptor cannot be.
    /// </summary>
    public static bool WasClosed(int descriptor) => !OperatingSystem.IsWindows() && Control(descriptor, GetFlags) != 0;

    /// <summary>Blocks until the pipe's reader leaves. Only Linux tells that to a poll with no events.</summary>
    public static bool WaitForHangUp(int descriptor)
    {
        var entry = new PollEntry { Descriptor = descriptor };
        var mustWait = OperatingSystem.IsLinux();
        while (mustWait)
        {
            mustWait = Poll(ref entry, 1, timeoutMs: -1) < 0 && Marshal.GetLastPInvokeError() == Interrupted;
        }

        return (entry.ReturnedEvents & HangUp) != 0;
    }

    /// <summary>How many bytes went out, which may be none, or −1 for an error.</summary>
    public static int Write(int descriptor, ReadOnlySpan<byte> data)
    {
        var written = (int)Write(descriptor, data, (nuint)data.Length);
        var wouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
        if (written >= 0 || (Marshal.GetLastPInvokeError() is var error && error != Interrupted && error != wouldBlock))
        {
            return written;
        }

        // Another program may have left the pipe non-blocking.
        var entry = new PollEntry { Descriptor = descriptor, Events = Writable };
        _ = Poll(ref entry, 1, timeoutMs: -1);
        return 0;
    }

    /// <summary>Of a Linux terminal, or 0.</summary>
    public static int Columns(int descriptor) => Ioctl(descriptor, WindowSize, out var size) == 0 ? size.Columns : 0;

    /// <summary>Two paths may name the same file through links, or on a file system that ignores case.</summary>
    public static bool AreSameFile(string path, string other)
    {
        FileInfo one = new(Paths.Real(path)), two = new(Paths.Real(other));
        if (!one.Exists || !two.Exists)
        {
            return false;
        }

        // Some file systems give each spelling an inode of its own.
        var looksTheSame = one.FullName.Equals(two.FullName, StringComparison.OrdinalIgnoreCase)
            && (one.Length, one.LastWriteTimeUtc) == (two.Length, two.LastWriteTimeUtc)
            && (one.FullName == two.FullName || HasOneSpelling(one));
        return looksTheSame || (Inode(one.FullName) is { } inode && inode == Inode(two.FullName));
    }

    private static bool HasOneSpelling(FileInfo file) => file.Directory!.EnumerateFiles()
        .Count(other => other.Name.Equals(file.Name, StringComparison.OrdinalIgnoreCase)) == 1;

    private static (ulong Device, ulong Number)? Inode(string path)
    {
        try
        {
            return OperatingSystem.IsLinux() && Statx(WorkingFolder, path, 0, WantInode, out var status) == 0
                && status.Inode != 0 ? (status.Device, status.Inode) : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null; // A C library from before 2018.
        }
    }

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(int descriptor, nint request, out Window size);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> data, nuint count);

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollEntry entry, nuint count, int timeoutMs);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, out FileStatus status);

    private record struct Window(ushort Rows, ushort Columns, ushort Width, ushort Height);

    private record struct PollEntry(int Descriptor, short Events, short ReturnedEvents);

    // Unlike stat's, this layout is the same on every processor.
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private record struct FileStatus([field: FieldOffset(32)] ulong Inode, [field: FieldOffset(136)] ulong Device);
}
