using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Gain matrices in text whose rows and columns may be others than they are read as.</summary>
internal static class MatrixWarnings
{
    public static IEnumerable<Warning> Edges(Scenario scenario)
    {
        if (scenario.GainTable is not TextGains { Layout: var layout } table)
        {
            yield break;
        }

        var place = GainWarnings.PlaceOfFile(scenario);
        if (layout.IsDoubtful)
        {
            yield return new(
                "counting",
                place,
                $"a first row or column that counts up is taken for labels, which leaves {table.Rows} × {table.Columns} gains. "
                + "If it holds gains, write them with decimal points.");
        }

        // Sizes that are known and fit show that nothing is left over.
        if (layout.MayBeLabels is { } line && scenario.SizesFromTable)
        {
            yield return new(
                "labels as gains",
                place,
                $"the first {line} looks like labels, but is read as gains, "
                + $"which gives {table.Rows} arrays and {table.Columns} users. "
                + "If it holds labels, delete it. If it holds gains, save the matrix as .npy or .mat.");
        }

        if (layout.EndsEmpty && scenario.SizesFromTable)
        {
            yield return new(
                "last column",
                place,
                $"every row ends in an empty cell, which is left out, so there are {table.Columns} users. "
                + $"If it is one more, fill it in. {GainTable.NoPathAdvice}");
        }
    }

    public static IEnumerable<Warning> Transposed(Scenario scenario)
    {
        if (scenario.GainTable is not TextGains { Layout: var layout } table)
        {
            yield break;
        }

        // Known sizes settle which way up it is, unless it is square.
        if (!scenario.SizesFromTable && table.Rows != table.Columns)
        {
            yield break;
        }

        string[] names = [layout.Header?.Length > table.Columns ? layout.Header[0] : "", layout.FirstRows[0][0]];
        if (layout.HasLabels && names.Any(NamesTheRowsUsers))
        {
            yield return Found("the rows are labelled as users, but are read as arrays.");
        }
        else if (layout.Header?.Length >= table.Columns && layout.Header.TakeLast(table.Columns).All(MatrixLabels.NamesAnArray))
        {
            yield return Found("the columns are labelled as arrays, but are read as users.");
        }

        Warning Found(string fact) => new("transposed", GainWarnings.PlaceOfFile(scenario), $"{fact} Save the transpose.");

        static bool NamesTheRowsUsers(string name) =>
            MatrixLabels.NamesAUser(name) && !name.Contains('\\', StringComparison.Ordinal);
    }
}
