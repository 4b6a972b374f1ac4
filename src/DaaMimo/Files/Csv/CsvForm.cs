namespace DaaMimo.Files.Csv;

/// <summary>The columns that a kind of CSV file has, and rows to show in a message.</summary>
internal sealed record CsvForm(string[] Required, string[] Optional, string Example)
{
    /// <summary>Other sets of columns that may replace the required ones, in order of preference.</summary>
    public string[][] Alternatives { get; init; } = [];

    /// <summary>The name to give a column of complex numbers, if one may replace the required ones.</summary>
    public string? ComplexColumn { get; init; }

    /// <summary>What else the file may be, to end the message about a missing header.</summary>
    public string Otherwise { get; init; } = "";

    /// <summary>Null if the columns cannot be mapped.</summary>
    public ColumnMap? Map { get; init; }

    /// <summary>Those that are mapped come first.</summary>
    public IEnumerable<string[]> Choices =>
        Alternatives.Prepend(Required).OrderByDescending(choice => Map?.Targets.Count(choice.Contains));

    /// <summary>The first choice that a header has in full, or null.</summary>
    public string[]? ChoiceIn(string[] columns) => Choices.FirstOrDefault(choice => choice.All(columns.Contains));

    public override string ToString() =>
        string.Join(',', Required) + (Optional.Length > 0 ? $", optionally {Names.Listed(Optional, "and")}" : "");
}

/// <summary>Which of a file's named columns were used.</summary>
/// <param name="Ignored">Those that it has, and that were not read.</param>
/// <param name="Absent">The optional ones that it lacks.</param>
/// <param name="Map">Null if the columns cannot be mapped.</param>
internal sealed record CsvColumns(
    Place Header, CsvHeader AsFound, string[] Read, string[] Ignored, string[] Absent, ColumnMap? Map)
{
    /// <summary>The ignored ones that are known to differ between rows.</summary>
    public string[] Varying { get; init; } = [];
}
