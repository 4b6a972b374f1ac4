using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Files.Csv;
using DaaMimo.Scenarios;

namespace DaaMimo.Cli.Plots;

/// <summary>A CSV from `run`, read back row by row.</summary>
internal sealed class ResultFile : IDisposable
{
    private readonly CsvInput _csv;

    public ResultFile(Stream stream, string source)
    {
        if (stream.Length == 0)
        {
            throw new InputException(new Place(source), "there is nothing to plot: the input is empty.");
        }

        _csv = new(stream, source, new(["policy"], [], "arrays.antennas,policy,drops,sum_se\n10,equal,1,72.9"), new());
        Swept = [.. _csv.Columns.Where(column => Keys.Find(column) is { CanBeSwept: true })];
        Level = Has("nu") ? Level.Links : Has("user") ? Level.Users : Has("drop") ? Level.Drops : Level.Summary;
    }

    public Level Level { get; }

    /// <summary>The names of the swept keys' columns.</summary>
    public string[] Swept { get; }

    /// <summary>What the reader of the picture should be told, from the rows read so far.</summary>
    public SortedSet<string> Doubts { get; } = new(StringComparer.Ordinal);

    public bool Has(string column) => _csv.Column(column) >= 0;

    /// <summary>The column's name as the file has it.</summary>
    public string Require(string column) => column.Trim().ToLowerInvariant() is var name && Has(name)
        ? name
        : throw Error($"there is no column {Names.Quote(column)}.{Names.Suggestion(column, _csv.Columns)} The columns are {string.Join(", ", _csv.Columns)}.");

    public bool Next()
    {
        var found = _csv.Next();
        if (found && Has("status") && Text("status") is "over-limit" or "uncertified")
        {
            Doubts.Add($"{Names.Quote(Text("policy"))} is {Text("status")} in some rows, which the picture does not show.");
        }

        return found;
    }

    public string Text(string column) => SpreadsheetText.Restore(_csv.Text(_csv.Column(column)));

    /// <summary>Null for an empty cell, as pandas, R or MATLAB may have saved it.</summary>
    public double? Number(string column) => !Has(column) || Text(column) is "" or "NA" or "NaN" ? null : _csv.Number(_csv.Column(column), -1e100, 1e100);

    public void RequireFewEnough(int series)
    {
        if (series > Figure.MostSeries)
        {
            throw Error($"this has more than {Figure.MostSeries} lines or bars, which could not be told apart. Plot fewer points, as with --set on run.");
        }
    }

    public InputException Error(string cause) => new(new Place(_csv.Source), cause);

    public void Dispose() => _csv.Dispose();
}
