using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Finds a site file's header, or says what to do with a file whose positions are in another form.</summary>
internal static class SiteHeader
{
    private static readonly (string Mark, string Name)[] OtherForms =
        [("\"coordinates\"", "GeoJSON"), ("\"Feature", "GeoJSON"), ("<kml", "KML"), ("<gpx", "GPX"), ("POINT", "WKT")];

    /// <returns>The header. If it has no positions, also the error for a scenario that needs them.</returns>
    public static (CsvHeader Header, InputException? NoPositions) Find(string[] lines, CsvForm form, string source)
    {
        var found = CsvHeader.TryFind(lines, form, source);
        if (found is null && Array.Find(OtherForms, other => lines.Any(l => l.Contains(other.Mark))).Name is { } name)
        {
            throw new InputException(
                new Place(source),
                $"the positions are in {name}, which is not read. Save the sites as CSV, with a row for each and the "
                + "columns latitude and longitude in decimal degrees.");
        }

        var header = found ?? CsvHeader.AboveRows(lines, form) ?? throw CsvHeader.Missing(lines, form, source);
        var place = new Place(source, header.Line);
        form.Map!.RequireIn([.. header.Written.Union(header.Unmapped)], place);
        if (found is not null)
        {
            return (header, null);
        }

        // A file whose positions are misnamed must not pass as one that has none.
        var coordinates = header.Columns.Where(column => MatrixLabels.CoordinateIn(column) is not null).ToArray();
        var error = SuggestMapping(coordinates, form) is { } advice
            ? new InputException(place, $"the header has no positions under the usual names. {advice}")
            : CsvHeader.Missing(lines, form, source);
        return coordinates.Length == 0 && header.Columns.Any(form.Optional.Contains) ? (header, error) : throw error;
    }

    private static string? SuggestMapping(string[] coordinates, CsvForm form)
    {
        var ours = Array.ConvertAll(coordinates, MatrixLabels.CoordinateIn);
        var unit = ours.Order().ToArray() switch
        {
            ["latitude", "longitude"] => "decimal degrees",
            ["x_m", "y_m"] => "metres",
            _ => null,
        };
        string[] items = [.. ours.Zip(coordinates, (our, their) => $"{our}={their}")];
        return unit is null ? null : $"If these columns hold them, in {unit}, set {form.Map!.Adding(items)}.";
    }
}
