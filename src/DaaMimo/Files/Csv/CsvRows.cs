namespace DaaMimo.Files.Csv;

/// <summary>The one reader of a table's rows. It skips comments, and loses no row to a stray quote.</summary>
internal class CsvRows : IDisposable
{
    private readonly int _linesAbove;
    private readonly char _separator;
    private readonly CommentCloser _text;

    /// <param name="linesAbove">Titles and any header, which are not parsed.</param>
    public CsvRows(Stream stream, string source, int linesAbove, char separator)
    {
        Source = source;
        _linesAbove = linesAbove;
        _separator = separator;
        _text = new(TextFile.Reader(stream, new(source), linesAbove), separator);
        Cells = new(_text, separator);
        Marks = new(source, separator);
    }

    public string Source { get; }

    /// <summary>Those of the current row.</summary>
    public CsvCells Cells { get; }

    /// <summary>For the caller to note each number in.</summary>
    public DecimalMarks Marks { get; }

    public long Line => _linesAbove + Cells.Line;

    public Place Place => new(Source, Line);

    /// <summary>Whether an empty row or a comment stands directly above this row.</summary>
    public bool FollowsGap { get; private set; }

    /// <summary>The first skipped row that has separators, but nothing between them.</summary>
    public long? FirstEmptyLine { get; private set; }

    /// <summary>Whether a comment so far has left a quote open. Releases up to 1.1 lost the rows below it.</summary>
    public bool HasQuoteInComment => _text.HasClosedAny;

    /// <summary>Moves to the next row with data.</summary>
    /// <param name="width">The cells in a row.</param>
    /// <param name="isData">Whether a row that starts with a comment mark is data all the same.</param>
    public bool Next(int width, Func<bool> isData)
    {
        for (FollowsGap = false; Cells.Read(Place); FollowsGap = true)
        {
            FirstEmptyLine ??= Cells is { Filled: 0, Count: > 1 } ? Line : null;
            if (Cells.Filled > 0 && (!(Cells[0].StartsWith('#') || CsvLines.IsComment(Cells[0])) || isData()))
            {
                RequireOneRow(width);
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        Cells.Dispose();
        _text.Dispose();
    }

    // An unclosed quote swallows the rows below it, which must not pass as a multi-line cell.
    private void RequireOneRow(int width)
    {
        for (var i = 0; i < Cells.Count; i++)
        {
            if (Cells[i].Contains('\n') && Cells[i].Split('\n').Where(LooksLikeARow).Any())
            {
                throw new InputException(
                    Place, "a quote opens here and takes in the rows below it. Close it, or remove it.");
            }
        }

        // A remark's first line may have separators too, but not with only numbers after them.
        bool LooksLikeARow(string line, int index) => line.AsSpan().Count(_separator) >= width - 1
            && (index > 0 || line.Split(_separator).Skip(1).All(CsvLines.IsNumber));
    }

    /// <summary>Passes text on, but closes a quote that is still open at the end of a comment.</summary>
    private sealed class CommentCloser(TextReader text, char separator) : TextReader
    {
        private bool _isInQuote, _mayOpenQuote = true;
        private bool? _isComment;
        private int _heldBack = -1;

        public bool HasClosedAny { get; private set; }

        public override int Read()
        {
            var letter = _heldBack >= 0 ? _heldBack : text.Read();
            var endsLine = letter is '\n' or '\r';
            _heldBack = -1;
            if (endsLine && _isInQuote && _isComment == true)
            {
                _heldBack = letter;
                _isInQuote = false;
                HasClosedAny = true;
                return '"';
            }

            // A quote opens only at the start of a cell, or as the second of a doubled pair.
            var isBlank = letter is ' ' or '\t';
            if (letter == '"' && (_isInQuote || _mayOpenQuote))
            {
                _isInQuote = !_isInQuote;
                _mayOpenQuote = true;
            }
            else
            {
                _mayOpenQuote = endsLine || letter == separator || (_mayOpenQuote && isBlank);
            }

            _isComment = endsLine && !_isInQuote ? null : _isComment ?? (isBlank ? null : letter is '#' or '%' or '`');
            return letter;
        }

        protected override void Dispose(bool disposing)
        {
            text.Dispose();
            base.Dispose(disposing);
        }
    }
}
