using System.Text;

namespace DaaMimo.Cli.Output;

/// <summary>
/// Where data goes. A file appears whole or not at all: the data waits in a nameless file beside it, which not even
/// SIGKILL can leave behind, and is renamed into place at the end. A device or a pipe is written to directly.
/// </summary>
internal sealed class Destination : IDisposable
{
    private readonly string _name;
    private readonly string? _target;
    private readonly bool _owned;

    private Destination(Stream stream, string name, bool owned, string? target = null) => (Stream, _name, _owned, _target) = (stream, name, owned, target);

    public Stream Stream { get; }

    /// <summary>Whether this is a regular file, and not a stream.</summary>
    public bool IsFile => _target is not null;

    /// <summary>Whether the data may land on the screen, itself or through the reader of a pipe.</summary>
    public bool MayReachScreen => _target is null && !Stream.CanSeek;

    /// <summary>Checks that the path can be written, and is none of the inputs. No path means standard output.</summary>
    public static Destination Open(string? path, Terminal terminal, IEnumerable<string> inputs)
    {
        if (path is null or "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
        {
            if (terminal.IsProcess && Descriptors.WasClosed(1))
            {
                throw new IOException("cannot write standard output: it is closed.");
            }

            if (terminal.IsProcess && Console.IsOutputRedirected)
            {
                Signals.StopWhenReaderLeaves(descriptor: 1);
            }

            return new(terminal.Output, "standard output", owned: false);
        }

        return WriteErrors.Name(path, () =>
        {
            var target = Paths.Real(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
            {
                throw new IOException("it is a folder.");
            }

            RequireNoInput(path, inputs);
            var device = OpenDevice(path);
            if (terminal.IsProcess && device is { CanSeek: false })
            {
                Signals.StopWhenReaderLeaves((int)device.SafeFileHandle.DangerousGetHandle());
            }

            return device is not null ? new Destination(device, path, owned: true)
                : Directory.Exists(Path.GetDirectoryName(target)) ? new(Spool.CreateIn(Path.GetDirectoryName(target)!), path, owned: true, target)
                : throw new IOException("its folder does not exist.");
        });
    }

    public static void RequireNoInput(string path, IEnumerable<string> inputs)
    {
        var target = Paths.Real(path);
        if (File.Exists(target) && new FileInfo(target).Length > 0 && inputs.Any(input => FileIdentity.AreOne(input, target)))
        {
            throw new InputException(new Place(path), "this is an input, and would be overwritten. Write to another place.");
        }
    }

    /// <summary>Writes a whole text at once.</summary>
    public static void Save(string path, string text, Terminal terminal)
    {
        using var destination = Open(path, terminal, []);
        destination.WriteText(text);
        destination.Commit();
    }

    /// <summary>Runs writes to <see cref="Stream"/>, and puts the user's name for it in any error.</summary>
    public void Write(Action write) => WriteErrors.Name(_name, write);

    public void WriteText(string text) => Write(() => Stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Gives the file its name. Without this, an older file stays as it was.</summary>
    public void Commit()
    {
        if (_target is null)
        {
            Signals.MustFinish = false;
            return;
        }

        var draft = Path.Combine(Path.GetDirectoryName(_target)!, $".daamimo-{Path.GetRandomFileName()}");
        Signals.Stopping += Discard;
        try
        {
            Write(() =>
            {
                using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0))
                {
                    MoveFromTheEnd(Stream, file);
                    file.Flush(flushToDisk: true);
                }

                if (!OperatingSystem.IsWindows() && File.Exists(_target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(_target));
                }

                File.Move(draft, _target, overwrite: true);
            });
        }
        finally
        {
            Discard();
            Signals.Stopping -= Discard;
        }

        void Discard() => File.Delete(draft);
    }

    public void Dispose()
    {
        if (_owned)
        {
            Stream.Dispose();
        }
    }

    // Each piece is given back before the next is taken, so the disk holds the data once.
    private static void MoveFromTheEnd(Stream from, Stream to)
    {
        var piece = new byte[Math.Clamp(from.Length >> 18, 1, 1024) << 12];
        while (from.Length > 0)
        {
            var start = (from.Length - 1) / piece.Length * piece.Length;
            var bytes = piece.AsSpan(0, (int)(from.Length - start));
            from.Position = to.Position = start;
            from.ReadExactly(bytes);
            from.SetLength(start);
            to.Write(bytes);
        }
    }

    /// <summary>The open stream if the path is a device, a pipe or a descriptor; null if it is a plain file or nothing yet.</summary>
    private static FileStream? OpenDevice(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        FileStream stream;
        try
        {
            stream = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (FileNotFoundException)
        {
            return null; // A link to a file that is yet to be made.
        }

        if (!stream.CanSeek || (stream.Length == 0 && !CanTruncate(stream)))
        {
            return stream;
        }

        if (path is "/dev/stderr" || path.StartsWith("/dev/fd/", StringComparison.Ordinal))
        {
            stream.Position = stream.Length;
            return stream;
        }

        stream.Dispose();
        return null;
    }

    // .NET has no other way to tell an empty file from a device.
    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
