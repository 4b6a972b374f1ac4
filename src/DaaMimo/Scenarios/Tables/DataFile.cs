using System.IO.Hashing;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>An open file that a scenario names.</summary>
/// <param name="Source">The path to show in messages.</param>
/// <param name="Options">Has the keys that say how files are read.</param>
internal sealed record DataSource(
    Stream Stream, string Source, ArraySelector Selector, Scenario Options, WarningSink Warnings)
{
    /// <param name="header">If the caller has found it.</param>
    public CsvInput OpenCsv(CsvForm form, CsvHeader? header = null) =>
        new(Stream, Source, form, header ?? CsvHeader.Find(CsvLines.Head(Stream, Source), form, Source), Warnings);
}

/// <summary>A file that a scenario names, read once and held in memory.</summary>
internal abstract class DataFile(DataSource file)
{
    /// <summary>The path to show in messages.</summary>
    public string Source { get; } = file.Source;

    public string FullPath { get; } = Path.GetFullPath(Paths.AsTheShellSees(file.Source));

    /// <summary>Follows the path wherever the key's value is written, and the hash wherever it is identified.</summary>
    public ArraySelector Selector { get; } = file.Selector;

    /// <inheritdoc cref="CsvRows.HasQuoteInComment"/>
    public bool HasQuoteInComment { get; protected set; }

    /// <summary>A hash of the bytes that were read, which identifies the file in a checkpoint.</summary>
    public string ContentHash { get; private set; } = "";

    /// <summary>Null if the file has no named columns.</summary>
    public CsvColumns? Columns { get; protected set; }

    /// <summary>Roughly the memory that it takes, or 0 where the size limits keep that small.</summary>
    public virtual double HeldBytes => 0;

    public static DataFile Load(ValueText value, bool takesSelector, Func<DataSource, DataFile> read)
    {
        if (value.Text.Any(char.IsControl) && !File.Exists(value.PathOf(value.Text)))
        {
            throw new InputException(value.Place, $"no such file: {Names.Quote(value.Text)}. {YamlHints.Backslashes}");
        }

        var (name, selector) = takesSelector ? ArraySelector.Parse(value) : (value.Text, new());
        var path = value.PathOf(name);
        using var stream = TextFile.Open(path, value.Place, FileLimits.DataBytes, limitsOnlyPipes: takesSelector);
        var file = read(new(stream, path, selector, value.Options!, value.Warnings));
        file.ContentHash = Hash(stream);
        return file;
    }

    /// <summary>The same bytes again, from the start.</summary>
    public Stream Reopen()
    {
        var stream = TextFile.Open(FullPath, new(Source), FileLimits.DataBytes, limitsOnlyPipes: true);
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
