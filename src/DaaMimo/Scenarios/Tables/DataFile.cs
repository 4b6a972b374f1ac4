using System.IO.Hashing;
using DaaMimo.Files;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A CSV file that a scenario names, read once and held in memory.</summary>
internal abstract class DataFile(string source)
{
    /// <summary>The path to show in messages.</summary>
    public string Source => source;

    public string FullPath { get; } = Path.GetFullPath(Paths.AsTheShellSees(source));

    /// <summary>A hash of the bytes that were read, by which a checkpoint knows its inputs.</summary>
    public string ContentHash { get; private set; } = "";

    public IReadOnlyList<string> IgnoredColumns { get; private set; } = [];

    public static DataFile Load(ValueText value, CsvForm form, Func<CsvInput, DataFile> read)
    {
        var path = value.Folder == "." ? value.Text : Path.Combine(value.Folder, value.Text);
        using var stream = TextFile.Open(path, value.Place, FileLimits.DataBytes);
        using var input = new CsvInput(stream, path, form, value.Diagnostics);
        var file = read(input);
        (file.ContentHash, file.IgnoredColumns) = (Hash(stream), [.. input.Columns.Except([.. form.Known, ""])]);
        return file;
    }

    /// <summary>The same bytes again, from the start.</summary>
    public Stream Reopen()
    {
        var stream = TextFile.Open(FullPath, new(Source), FileLimits.DataBytes);
        if (Hash(stream) != ContentHash)
        {
            stream.Dispose();
            throw new InputException(new Place(Source), "this file has changed since it was read, or is a pipe. Give a file that stays as it is.");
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
