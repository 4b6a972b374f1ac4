namespace DaaMimo.Cli.Output;

/// <summary>Keeps rows out of files that are plainly for something else.</summary>
internal static class OutputNames
{
    private static readonly string[] NotForCsv = [".yaml", ".yml", ".json", ".svg", ".pdf", ".mat", ".npy", RunRecord.Ending];

    /// <summary>Throws if something would be lost. Otherwise returns a warning if the name misleads.</summary>
    public static string? Check(string path, IEnumerable<string> inputs)
    {
        var ending = Path.GetExtension(path).ToLowerInvariant();
        if (!NotForCsv.Contains(ending))
        {
            return null;
        }

        Destination.RequireNoInput(path, inputs);
        var advice = ending is ".svg" or ".pdf" ? " For a picture, pipe the rows into daamimo plot." : "";
        var hasContents = File.Exists(path) && new FileInfo(Paths.Real(path)) is { Exists: true, Length: > 0 };
        if (hasContents && !IsAResult(TextFile.FirstLine(path)))
        {
            throw new InputException(
                new Place(path), $"this {ending} file would be overwritten with CSV. Give a name that ends in .csv.{advice}");
        }

        return $"{path}: warning: this is written as CSV, whatever its name says.{advice}";
    }

    private static bool IsAResult(string header)
    {
        var names = header.Split([',', ' ']);
        return names.Contains("policy") && names.Contains("status");
    }
}
