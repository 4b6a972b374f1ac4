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
        var (re, im) = (parts["real"], parts["imaginary"]);
        return (re.Success || im.Success)
            && (!re.Success || Numbers.TryReal(re.Value, out real))
            && (!im.Success || Numbers.TryReal(parts["sign"].Value + im.Value, out imaginary));
    }

    /// <summary>A header that gives this name to the column of complex numbers, or null if there is none.</summary>
    public static CsvHeader? FindHeader(string[] lines, string name, string source)
    {
        if (lines.OctaveField("type").Any(type => type.Contains("complex", StringComparison.Ordinal)))
        {
            return OctaveHeader(lines, name, source);
        }

        var sample = Array.FindIndex(lines, HasComplexCell);
        if (sample < 0)
        {
            return null;
        }

        var place = new Place(source, sample + 1);
        var hasRowName = RowName().IsMatch(lines[sample]);
        var separator = ";\t,".FirstOrDefault(lines[sample].Contains, hasRowName ? ' ' : ',');
        var cells = Cells(lines[sample]);
        var column = cells.Count(HasImaginaryPart) == 1
            ? Array.FindIndex(cells, HasImaginaryPart)
            : throw new InputException(
                place, "this row is not one complex number. Save them as one column, as z(:) does.");
        var above = Array.FindLastIndex(lines, sample, line => CsvLines.IsContent(line) && !IsValue(line));
        var headings = above < 0 ? [] : Cells(lines[above]);

        // R's write.table has no heading for the row names.
        var shift = hasRowName && column > 0 && headings.Length == cells.Length - 1 ? 1 : 0;
        string[] names = headings.Length + shift == cells.Length ? headings : [.. cells.Select(_ => "")];
        if (shift == 0 && names.All(other => other == "") && cells.Count(cell => cell != "") > 1)
        {
            throw new InputException(place, "there are columns beside the complex numbers, but no header names them.");
        }

        names[column - shift] = name;
        return new(above + 1, names, separator, above < 0 ? "" : lines[above]);

        string[] Cells(string line) =>
            CsvLines.Split(line, separator) is { Length: > 0 } split ? split : [line.Trim().ToLowerInvariant()];

        // Rows above the sample may be real numbers. But pandas, whose unit is j, heads a column with 0.
        bool IsValue(string line) => Cells(line).ElementAtOrDefault(column)?.Trim('"') is { } cell
            && TryRead(cell, out _, out _) && !(cell == "0" && cells[column].Contains('j', StringComparison.Ordinal));
    }

    // Octave's text format writes (re,im), so its commas are not separators.
    private static CsvHeader OctaveHeader(string[] lines, string name, string source) =>
        Array.ConvertAll(["name", "rows", "columns", "ndims"], lines.OctaveField) switch
        {
            [[_], [], [], []] => new(0, [name], ';'),
            [[_], [var rows], ["1"], []] when long.TryParse(rows, out var n) => new(0, [name], ';') { Rows = n },
            _ => throw new InputException(
                new Place(source), "this is not one column of complex numbers. Save them alone, after z = z(:)."),
        };

    private static bool HasComplexCell(string line) =>
        !CsvLines.IsComment(line) && line.Split([',', ';', '\t']).Concat(line.Split(' ')).Any(HasImaginaryPart);

    private static bool HasImaginaryPart(string cell) =>
        cell.AsSpan().ContainsAny("ijIJ") && TryRead(cell.Trim().Trim('"'), out _, out _);

    [GeneratedRegex("^\"[^\"]*\"[ ,;\t]+[^ ,;\t]")]
    private static partial Regex RowName();

    [GeneratedRegex($"^ *(?:{RealFirst}|{OnlyImaginary}) *$", RegexOptions.NonBacktracking)]
    private static partial Regex Pattern();
}
