using CsvHelper;

namespace DaaMimo.Files.Csv;

/// <summary>Splits text into rows of trimmed cells. A run of spaces, where they separate, counts as one.</summary>
internal sealed class CsvCells(TextReader text, char separator) : IDisposable
{
    private readonly CsvReader _reader = CsvReader.Create(
        text,
        new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrackLineNumbers = true,
            AllowLineBreaksInQuotes = true,
            TrimWhitespace = separator != ' ',
            MaxRecordSize = 1 << 20,
            MalformedData = CsvMalformedDataHandling.Recover,
        },
        leaveOpen: true);

    private readonly List<string> _cells = [];

    public IReadOnlyList<string> All => _cells;

    public int Count => _cells.Count;

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line => _reader.LineNumber;

    public bool StartsWithQuote => _reader.RawRecord is [(byte)'"', ..];

    public int Quotes => _reader.RawRecord.Count((byte)'"');

    /// <summary>Empty beyond the end of the row.</summary>
    public string this[int column] => column < _cells.Count ? _cells[column] : "";

    /// <summary>The number of cells up to the last non-empty one. DOS ends a file with Ctrl-Z.</summary>
    public int Filled => _cells.FindLastIndex(cell => cell is not ("" or "\u001A")) + 1;

    /// <summary>As <see cref="Read()"/>, with an error at this place for a row that is too long.</summary>
    public bool Read(Place near)
    {
        try
        {
            return Read();
        }
        catch (CsvFormatException)
        {
            throw new InputException(near, "a row near here is over 1 MB long. A quote is probably not closed.");
        }
    }

    public bool Read()
    {
        _cells.Clear();
        if (!_reader.Read())
        {
            return false;
        }

        for (var i = 0; i < _reader.FieldCount; i++)
        {
            if (_reader.GetString(i).Trim() is var cell && (cell.Length > 0 || separator != ' '))
            {
                _cells.Add(cell);
            }
        }

        return true;
    }

    public void Dispose() => _reader.Dispose();
}
