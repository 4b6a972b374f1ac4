namespace DaaMimo.Files.Csv;

/// <summary>The columns that a kind of CSV file has, and rows to show in a message.</summary>
internal sealed record CsvForm(string[] Required, string[] Optional, string Example)
{
    /// <summary>Other sets of columns that may stand for the required ones, the most preferred first.</summary>
    public string[][] Alternatives { get; init; } = [];

    /// <summary>The name for a column of complex numbers, if one may stand for the required ones under any header or none.</summary>
    public string? ComplexColumn { get; init; }

    /// <summary>What else the file may be, to end the message about a missing header.</summary>
    public string Otherwise { get; init; } = "";

    /// <summary>The required columns, or the first alternative, that a header has. Null if it has none.</summary>
    public string[]? ChoiceIn(string[] columns) => Alternatives.Prepend(Required).FirstOrDefault(choice => choice.All(columns.Contains));

    public override string ToString() =>
        string.Join(',', Required) + (Optional.Length > 0 ? $", optionally {Names.Listed(Optional, "and")}" : "");
}
