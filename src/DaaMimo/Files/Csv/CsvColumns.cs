namespace DaaMimo.Files.Csv;

/// <summary>What became of a file's named columns.</summary>
/// <param name="Ignored">Those that it has, and that were not read.</param>
/// <param name="Absent">The optional ones that it lacks.</param>
internal sealed record CsvColumns(Place Header, string[] Read, string[] Ignored, string[] Absent)
{
    /// <inheritdoc cref="CsvHeader.IsRespelt"/>
    public bool IsRespelt { get; init; }
}
