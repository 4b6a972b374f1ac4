namespace DaaMimo.Files.Csv;

/// <summary>What became of a file's named columns.</summary>
/// <param name="Ignored">Those that it has, and that were not read.</param>
/// <param name="Absent">The optional ones that it lacks.</param>
internal sealed record CsvColumns(Place Header, string[] Read, string[] Ignored, string[] Absent)
{
    /// <inheritdoc cref="CsvHeader.Text"/>
    public string HeaderText { get; init; } = "";

    /// <summary>The ignored ones that are known to differ between rows.</summary>
    public string[] Varying { get; init; } = [];

    /// <inheritdoc cref="CsvHeader.IsRespelt"/>
    public bool IsRespelt { get; init; }
}
