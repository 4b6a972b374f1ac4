using System.Text;

namespace DaaMimo.Cli.Output;

/// <summary>
/// Where data goes. A file is written atomically: the data waits in a nameless file beside it, which not even SIGKILL
/// can leave behind, and is renamed into place at the end. A device or a pipe is written to directly.
/// </summary>
internal sealed class Destination(Stream stream, string name, Terminal terminal, string? target = null) : IDisposable
{
    private const string ForArrays = " Arrays go to a .npz or .mat file.";

    private static readonly string[] BinaryEndings =
    [
        ".h5", ".hdf5", ".nc", ".parquet", ".feather", ".arrow", ".pkl", ".pickle", ".pt", ".pth", ".xlsx", ".xls",
        ".ods", ".gz", ".bz2", ".xz", ".zst", ".zip",
    ];

    public Stream Stream => stream;

    /// <summary>Whether this is a regular file, and not a stream.</summary>
    public bool IsFile => target is not null;

    /// <summary>The columns of the screen, if the data goes straight to one.</summary>
    public int? ScreenWidth => stream == terminal.Output ? terminal.ScreenWidth : null;

    /// <summary>Checks that the path can be written, and is not an input. No path means standard output.</summary>
    public static Destination Open(string? path, Terminal terminal, IEnumerable<string> inputs)
    {
        if (path is null or "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
        {
            if (terminal.IsProcess && Posix.WasClosed(1))
            {
                throw new IOException("cannot write standard output: it is closed.");
            }

            if (terminal.IsProcess && Console.IsOutputRedirected)
            {
                terminal.Signals.StopWhenReaderLeaves(descriptor: 1);
            }

            return new(terminal.Output, "standard output", terminal);
        }

        return WriteErrors.Name(path, () =>
        {
            var target = Paths.Real(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
            {
                throw new IOException("it is a folder.");
            }

            RequireNoInput(path, inputs);
            if (OpenDevice(path, target) is { } device)
            {
                if (terminal.IsProcess && !device.CanSeek)
                {
                    terminal.Signals.StopWhenReaderLeaves((int)device.SafeFileHandle.DangerousGetHandle());
                }

                return new Destination(device, path, terminal);
            }

            return Path.GetDirectoryName(target) is { } folder && Directory.Exists(folder)
                ? new(Spool.CreateIn(folder), path, terminal, target)
                : throw new IOException("its folder does not exist.");
        });
    }

    /// <summary>The same for rows, whose file should be named as CSV.</summary>
    public static Destination OpenCsv(string? path, Terminal terminal, IEnumerable<string> inputs)
    {
        if (path is not null && CheckCsvName(path, inputs) is { } warning)
        {
            terminal.Warnings.Add(warning);
        }

        return Open(path, terminal, inputs);
    }

    public static void RequireNoInput(string path, IEnumerable<string> inputs)
    {
        var target = Paths.Real(path);
        if (HasContents(target) && inputs.Any(input => Posix.AreSameFile(input, target)))
        {
            throw new InputException(new Place(path), "this is an input, and would be overwritten. Write elsewhere.");
        }
    }

    /// <summary>Refuses to overwrite a file of another kind with CSV, and warns of a misleading name.</summary>
    public static Warning? CheckCsvName(string path, IEnumerable<string> inputs)
    {
        var ending = Path.GetExtension(path).ToLowerInvariant();
        string[] others = [".yaml", ".yml", ".json", ".svg", ".pdf", ".mat", ".npy", ".npz", RunRecord.Ending];
        if (!others.Contains(ending))
        {
            return BinaryEndings.Contains(ending) ? NamedWrongly(ForArrays) : null;
        }

        RequireNoInput(path, inputs);
        var advice = ending is ".svg" or ".pdf" ? " For a picture, pipe the rows into daamimo plot."
            : ending is ".npy" ? ForArrays
            : "";
        if (HasContents(path) && !HoldsRows(path))
        {
            var cause = $"this {ending} file would be overwritten with CSV. Give a name that ends in .csv.{advice}";
            throw new InputException(new Place(path), cause);
        }

        return NamedWrongly(advice);

        Warning NamedWrongly(string remark) =>
            new("output name", new(path), $"this is written as CSV, whatever its name says.{remark}");
    }

    public static bool HasContents(string path) => new FileInfo(Paths.Real(path)) is { Exists: true, Length: > 0 };

    public static bool HoldsRows(string path) =>
        TextFile.FirstLine(path).Split([',', ' ']).Intersect(["policy", "status"]).Count() == 2;

    /// <summary>Writes a whole text at once.</summary>
    public static void Save(string path, string text, Terminal terminal)
    {
        using var destination = Open(path, terminal, []);
        destination.WriteText(text);
        destination.Commit();
    }

    /// <summary>Runs writes to <see cref="Stream"/>, and puts the user's name for it in any error.</summary>
    public void Write(Action write)
    {
        if (IsFile || stream.CanSeek)
        {
            WriteErrors.Name(name, write);
        }
        else
        {
            // The data may land on the screen, directly or through the reader of a pipe.
            terminal.Aside(() => WriteErrors.Name(name, write), isPiped: Console.IsOutputRedirected);
        }
    }

    public void WriteText(string text) => Write(() => Stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Gives the file its name. Without this, an older file stays as it was.</summary>
    public void Commit()
    {
        if (target is null)
        {
            terminal.Signals.MustFinish = false;
            return;
        }

        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".daamimo-{Path.GetRandomFileName()}");
        var isComplete = false;
        terminal.Signals.Stopping += Discard;
        try
        {
            Write(() =>
            {
                using (var file = OpenUnbuffered(draft, FileMode.CreateNew, FileShare.Delete))
                {
                    MoveFromTheEnd(Stream, file);
                    file.Flush(flushToDisk: true);
                }

                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }
            });
            isComplete = true;
            Rename(draft, target);
        }
        finally
        {
            terminal.Signals.Stopping -= Discard;
            if (!isComplete)
            {
                Discard();
            }
        }

        void Discard() => File.Delete(draft);
    }

    public void Dispose()
    {
        if (stream != terminal.Output)
        {
            Stream.Dispose();
        }
    }

    // Windows cannot replace a file that is open, as in Excel. The finished data must survive that.
    private void Rename(string draft, string path)
    {
        try
        {
            Write(() => File.Move(draft, path, overwrite: true));
        }
        catch (IOException error)
        {
            var spare = Enumerable.Range(2, 1000)
                .Select(n => Path.ChangeExtension(path, null) + $"-{n}" + Path.GetExtension(path))
                .FirstOrDefault(other => !Path.Exists(other), draft);
            try
            {
                File.Move(draft, spare);
            }
            catch (Exception second) when (second is IOException or UnauthorizedAccessException)
            {
                spare = draft;
            }

            throw new IOException($"{error.Message} Is it open in another program? The result is kept as {spare}.");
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

    private static FileStream OpenUnbuffered(string path, FileMode mode, FileShare share) =>
        new(path, mode, FileAccess.Write, share, bufferSize: 0);

    /// <summary>Opens a device, a pipe or a descriptor. Null for a regular file, or one that does not exist.</summary>
    private static FileStream? OpenDevice(string path, string target)
    {
        // Windows does not list its devices as files, and macOS lets one be truncated, so their names must tell.
        var isDevice = Paths.IsDevice(target);
        if (!File.Exists(path) && !(isDevice && OperatingSystem.IsWindows()))
        {
            return null;
        }

        FileStream stream;
        try
        {
            stream = OpenUnbuffered(path, FileMode.Open, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            return null; // A link to a file that is yet to be made.
        }

        if (!stream.CanSeek || (stream.Length == 0 && (isDevice || !CanTruncate(stream))))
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

    // Elsewhere, .NET has no other way to tell an empty file from a device.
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
