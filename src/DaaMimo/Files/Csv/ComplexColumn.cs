using System.Text.RegularExpressions;

namespace DaaMimo.Files.Csv;

/// <summary>
/// A column of complex numbers as MATLAB, Octave, NumPy, pandas and R write them: 120.5-33i, (120.5-33j), 33j,
/// (120.5,-33) or 120.5.
/// </summary>
internal static partial class ComplexColumn
{
    private const string Number = @"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?";
    private const string RealFirst = $"(?<real>[+-]?{Number})(?: *(?<sign>[+-]) *(?<imaginary>{Number})[ijIJ])?";
    private const string OnlyImaginary = $"(?<sign>[+-]?)(?<imaginary>{Number})[ijIJ]";

    public static bool TryRead(string cell, out double real, out double imaginary)
    {
        // Old NumPy writes +- before a negative part.
        var text = cell.Replace('−', '-').Replace("+-", "-", StringComparison.Ordinal).Trim();
        if (text is ['(', .. var pair, ')'] && pair.Split(',') is [var first, var second]
            && Numbers.TryReal(first, out real) && Numbers.TryReal(second, out imaginary))
        {
            return true;
        }

        // R's write.csv2 has decimal commas.
        text = text.EndsWith('i') ? text.Replace(',', '.') : text;
        var parts = Pattern().Match(text is ['(', .. var inner, ')'] ? inner : text).Groups;
        (real, imaginary) = (0, 0);
        return (parts["real"].Success || parts["imaginary"].Success)
            && (!parts["real"].Success || Numbers.TryReal(parts["real"].Value, out real))
            && (!parts["imaginary"].Success || Numbers.TryReal(parts["sign"].Value + parts["imaginary"].Value, out imaginary));
    }

    /// <summary>A header in which the file's column of complex numbers has this name; null if it has none.</summary>
    public static CsvHeader? FindHeader(string[] lines, string name, string source)
    {
        if (CsvLines.After(lines, "# type: ").Any(type => type.Contains("complex", StringComparison.Ordinal)))
        {
            return OctaveHeader(lines, name, source);
        }

        var sample = Array.FindIndex(lines, HasComplexCell);
        if (sample < 0)
        {
            return null;
        }

        var hasRowName = RowName().IsMatch(lines[sample]);
        var separator = Array.Find([';', '\t', ','], lines[sample].Contains) is not '\0' and var found ? found : hasRowName ? ' ' : ',';
        var cells = Cells(lines[sample]);
        if (cells.Count(HasImaginaryPart) != 1)
        {
            throw new InputException(
                new Place(source, sample + 1), "this row is not one complex number. Save them as one column, as z(:) does.");
        }

        // Rows above may be real. But pandas heads a column with 0, and puts its values in brackets.
        var column = Array.FindIndex(cells, HasImaginaryPart);
        var above = Array.FindLastIndex(lines, sample, line => !CsvLines.IsBlank(line) && !CsvLines.IsComment(line) && !IsValue(line));

        // R's write.table has no heading for the rows' names.
        if (hasRowName && column > 0 && above >= 0 && Cells(lines[above]) is var headings && headings.Length == cells.Length - 1)
        {
            headings[column - 1] = name;
            return new(above + 1, headings, separator) { Text = lines[above] };
        }

        string[] names = above >= 0 && Cells(lines[above]).Length == cells.Length ? Cells(lines[above]) : [.. cells.Select(_ => "")];
        if (Array.TrueForAll(names, other => other.Length == 0) && cells.Count(cell => cell.Length > 0) > 1)
        {
            throw new InputException(
                new Place(source, sample + 1), "there are other columns beside the complex numbers, but no header names them.");
        }

        names[column] = name;
        return new(above + 1, names, separator) { Text = above < 0 ? "" : lines[above] };

        string[] Cells(string line) => CsvLines.Split(line, separator) is { Length: > 0 } split ? split : [line.Trim().ToLowerInvariant()];

        bool IsValue(string line) => Cells(line).ElementAtOrDefault(column)?.Trim('"') is { } cell
            && TryRead(cell, out _, out _) && !(cell == "0" && cells[column].Contains('j', StringComparison.Ordinal));
    }

    // Octave's own text format heads each variable with comments. Its commas part no cells.
    private static CsvHeader OctaveHeader(string[] lines, string name, string source)
    {
        return (Stated("name"), Stated("rows"), Stated("columns"), Stated("ndims")) switch
        {
            ([_], [], [], []) => new(0, [name], ';'),
            ([_], [var rows], ["1"], []) when long.TryParse(rows, out var count) => new(0, [name], ';') { Rows = count },
            _ => throw new InputException(
                new Place(source), "this is not one column of complex numbers. Save them by themselves, after z = z(:)."),
        };

        string[] Stated(string field) => CsvLines.After(lines, $"# {field}: ");
    }

    private static bool HasComplexCell(string line) =>
        !CsvLines.IsComment(line) && line.Split([',', ';', '\t']).Concat(line.Split(' ')).Any(HasImaginaryPart);

    private static bool HasImaginaryPart(string cell)
    {
        var text = cell.Trim().Trim('"');
        return text.AsSpan().ContainsAny("ijIJ") && TryRead(text, out _, out _);
    }

    [GeneratedRegex("^\"[^\"]*\"[ ,;\t]+[^ ,;\t]")]
    private static partial Regex RowName();

    [GeneratedRegex($"^ *(?:{RealFirst}|{OnlyImaginary}) *$", RegexOptions.NonBacktracking)]
    private static partial Regex Pattern();
}
