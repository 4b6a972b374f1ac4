using System.IO.Hashing;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>An open file that a scenario names.</summary>
/// <param name="Source">The path to show in messages.</param>
internal sealed record DataSource(Stream Stream, string Source, Diagnostics Warnings);

/// <summary>A file that a scenario names, read once and held in memory.</summary>
internal abstract class DataFile(string source)
{
    /// <summary>The path to show in messages.</summary>
    public string Source => source;

    public string FullPath { get; } = Path.GetFullPath(Paths.AsTheShellSees(source));

    /// <summary>A hash of the bytes that were read, which identifies the file in a checkpoint.</summary>
    public string ContentHash { get; private set; } = "";

    /// <summary>Null if the file has no named columns.</summary>
    public CsvColumns? Columns { get; protected set; }

    /// <summary>Roughly the memory that it takes, or 0 where the size limits keep that small.</summary>
    public virtual double HeldBytes => 0;

    public static DataFile Load(ValueText value, Func<DataSource, DataFile> read)
    {
        var path = value.Folder == "." ? value.Text : Path.Combine(value.Folder, value.Text);
        using var stream = TextFile.Open(path, value.Place, FileLimits.DataBytes);
        var file = read(new(stream, path, value.Diagnostics));
        file.ContentHash = Hash(stream);
        return file;
    }

    /// <summary>The same bytes again, from the start.</summary>
    public Stream Reopen()
    {
        var stream = TextFile.Open(FullPath, new(Source), FileLimits.DataBytes);
        if (Hash(stream) != ContentHash)
        {
            stream.Dispose();
            throw new InputException(
                new Place(Source),
                "this file has changed since it was read, or is a pipe. Give a file that does not change.");
        }

        return stream;
    }

    private static string Hash(Stream stream)
    {
        var hash = new XxHash128();
        stream.Position = 0;
        hash.Append(stream);
        stream.Position = 0;
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
