using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Arrays in files that may be misread: the order of their axes, or the edges of a text matrix.</summary>
internal static class ArrayWarnings
{
    private const string OtherLayouts = " A radio map is [array user user], and K × L × L is [user cell array].";

    public static IEnumerable<Warning> UnstatedAxes(Scenario scenario, Network network)
    {
        var size = network.Deployment.Size;
        foreach (var table in scenario.Tables.OfType<NamedArray>().Where(table => !table.HasStatedAxes))
        {
            // The network's sizes settle the order, unless they come from this file or fit the other order too.
            var array = (NamedArray)table.FittedTo(size);
            var own = scenario.OwnChannels;
            var givesChannels = GivesSizes(scenario, own) && table == own!.Covariances;
            var other = givesChannels ? array.Transposed : array.InOtherOrder;
            var isUnsettled = givesChannels || array.Drops is not null
                && ((GivesSizes(scenario, table) && array.Shape.Length == 3) || array.InOtherOrder.Fits(size));
            var mayListUsers = array is { Axes: [DataAxis.User, DataAxis.Drop], Origin.Text.Layout.HasLabels: false }
                && Enumerable.Range(0, array.Users).All(user => array[new(0, 0, user)] == user + 1);
            if (isUnsettled || mayListUsers)
            {
                var otherwise = isUnsettled
                    ? $"Otherwise state its axes, as in {array.Origin.Stating(other.Axes)}."
                        + (GivesSizes(scenario, table) ? OtherLayouts : "")
                    : "If the first column numbers the users, delete it.";
                var text = $"{array.Reading}. If that is right, write {array.Origin.Stating(array.Axes)}. {otherwise}";
                yield return new($"{array.Source}{array.Origin.Selector} axes", new(array.Source), text);
            }
        }
    }

    public static IEnumerable<Warning> TextMatrices(Scenario scenario) =>
        from array in scenario.Tables.OfType<NamedArray>()
        where array.Origin.Text is not null
        from doubt in DoubtsAbout(array, array.Origin.Text!, GivesSizes(scenario, array))
        select new Warning($"{array.Source} {doubt.Topic}", new(array.Source, doubt.Line), doubt.Text);

    private static bool GivesSizes(Scenario scenario, PairTable? table) =>
        scenario.SizesFromTable && table == scenario.GainTable;

    private static IEnumerable<Doubt> DoubtsAbout(NamedArray array, TextMatrix matrix, bool givesSizes)
    {
        var layout = matrix.Layout;
        if (matrix.FirstUnsortedLine is { } unsorted)
        {
            var text = "the rows' labels are out of order, but are ignored: rows are numbered by position. Sort them.";
            yield return new("labels", text, unsorted);
        }

        if (layout.IsDoubtful)
        {
            yield return new("counting", "a first row or column that counts up is taken for labels, which leaves "
                + $"{matrix.Rows} × {matrix.Columns} values. If it holds values, write them with decimal points.");
        }

        if ((givesSizes || matrix.Rows == matrix.Columns) && WhyTransposed(array, matrix) is { } cause)
        {
            var stated = array.Origin.Stating([DataAxis.User, DataAxis.Array]);
            yield return new("transposed", $"{cause} To read the transpose, write {stated}.");
        }

        // Sizes that are known and fit show that nothing is left over or missing.
        if (!givesSizes)
        {
            yield break;
        }

        if (layout.MayBeLabels is { } line)
        {
            yield return new("labels as gains", $"the first {line} looks like labels, but is read as gains, "
                + $"which gives {array.Arrays} arrays and {array.Users} users. "
                + "If it holds labels, delete it. If it holds gains, save the matrix as .npy or .mat.");
        }

        if (layout.EndsEmpty)
        {
            yield return new("last column", "every row ends in an empty cell, which is left out, so there are "
                + $"{array.Users} users. If it is one more column, fill it in. {PairTable.NoPathAdvice}");
        }

        if (array.NoPathValue is double.NaN && matrix.FirstEmptyLine is { } empty)
        {
            yield return new("empty row", "this row is empty, and is left out. If it has no paths, write nan.", empty);
        }

        if (matrix.Blocks > 1 && matrix.Blocks < matrix.Rows && !array.HasStatedAxes)
        {
            var stated = array.Origin.Stating([DataAxis.Drop, DataAxis.Array, DataAxis.User]);
            yield return new("blocks", $"comments or empty lines cut the rows into {matrix.Blocks} equal blocks, but "
                + $"{array.Reading}. If that is right, write {array.Origin.Stating(array.Axes)}. "
                + $"If each block is a drop, write {stated}.");
        }
    }

    private static string? WhyTransposed(NamedArray array, TextMatrix matrix)
    {
        var header = matrix.Layout.Header ?? [];
        string[] rowNames = [header.Length > matrix.Columns ? header[0] : "", matrix.Layout.FirstRows[0][0]];
        var rowsAreUsers = matrix.Layout.HasLabels
            && rowNames.Any(name => MatrixLabels.NamesAUser(name) && !name.Contains('\\', StringComparison.Ordinal));
        var columnsAreArrays = header.TakeLast(matrix.Columns).Count(MatrixLabels.NamesAnArray) == matrix.Columns;
        return array.Axes is not [DataAxis.Array, DataAxis.User] ? null
            : rowsAreUsers ? "the rows are labelled as users, but are read as arrays."
            : columnsAreArrays ? "the columns are labelled as arrays, but are read as users."
            : null;
    }

    private sealed record Doubt(string Topic, string Text, long Line = 0);
}
