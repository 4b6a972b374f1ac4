namespace DaaMimo.Files.Csv;

/// <summary>A table of numbers with no named columns. Any title, header and labels of its rows are set aside.</summary>
internal sealed class TextMatrix
{
    private readonly List<double> _values = [];
    private readonly List<long> _lines = [];
    private readonly Diagnostics _errors = new();
    private readonly string _source, _adviceOnGaps;
    private readonly DecimalMarks _marks;
    private double _lastLabel = double.NegativeInfinity;

    /// <param name="stream">The file.</param>
    /// <param name="source">Its name in messages.</param>
    /// <param name="layout">From its first lines.</param>
    /// <param name="adviceOnGaps">What to write in place of an empty cell or NaN.</param>
    public TextMatrix(Stream stream, string source, MatrixLayout layout, string adviceOnGaps)
    {
        (_source, Layout, _adviceOnGaps, _marks) = (source, layout, adviceOnGaps, new(source, layout.Separator));
        using var text = TextFile.Reader(stream, new(source));
        for (var line = 0; line < layout.LinesAbove; line++)
        {
            text.ReadLine();
        }

        using var cells = new CsvCells(text, layout.Separator);
        while (cells.Read(new(source, layout.LinesAbove + cells.Line)))
        {
            if (cells.Filled > 0 && !MatrixLayout.IsRemark(cells[0]))
            {
                AddRow(cells, new(source, layout.LinesAbove + cells.Line));
            }
        }

        _marks.Report(_errors, _errors);
        _errors.ThrowIfErrors();
    }

    public MatrixLayout Layout { get; }

    public int Rows => _lines.Count;

    public int Columns => Layout.Columns;

    public double HeldBytes => ListMemory.Bytes(_values);

    /// <summary>Infinities are kept, and NaN is an error.</summary>
    public double this[int row, int column] => _values[(row * Columns) + column];

    /// <summary>The line of the first row whose label is a number below that of the row before.</summary>
    public long? FirstUnsortedLine { get; private set; }

    public Place PlaceOf(int row) => new(_source, _lines[row]);

    private void AddRow(CsvCells cells, Place place)
    {
        var first = Layout.HasLabels ? 1 : 0;
        if (cells.Filled - first > Columns || (Layout.Separator == ' ' && cells.Filled - first < Columns))
        {
            _errors.Error(place, $"this row has {cells.Filled - first} values, but the matrix has {Columns} columns. {_adviceOnGaps}");
            return;
        }

        if (Layout.HasLabels && Numbers.TryReal(cells[0], out var label))
        {
            FirstUnsortedLine ??= label < _lastLabel ? place.Line : null;
            _lastLabel = label;
        }

        _lines.Add(place.Line);
        for (var column = first; column < first + Columns; column++)
        {
            var cell = column < cells.Count ? cells[column] : "";
            if (Numbers.TryExtended(cell.Replace(',', '.'), out var value))
            {
                _marks.NoteSmall(cell, place.Line);
            }
            else
            {
                _errors.Error(place, $"column {column + 1}: {Numbers.Explain(cell, "")} {_adviceOnGaps}");
            }

            _values.Add(value);
        }
    }
}
