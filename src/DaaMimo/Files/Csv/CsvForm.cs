namespace DaaMimo.Files.Csv;

/// <summary>The columns that a kind of CSV file has, and rows to show in a message.</summary>
internal sealed record CsvForm(string[] Required, string[] Optional, string Example)
{
    public string[] Known => [.. Required, .. Optional];

    public override string ToString() => string.Join(',', Required) + (Optional.Length > 0 ? $", optionally {string.Join(" and ", Optional)}" : "");
}
