using DaaMimo.Files.Csv;
using static DaaMimo.Files.Csv.MatrixLabels;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Tells a table with a row for each pair from a matrix, whatever its header calls the columns.</summary>
internal static class PairList
{
    // In this many rows, two columns of gains hardly look like indices by chance.
    private const int ManyRows = 6;

    public static bool Is(MatrixLayout layout) => layout.FirstRows.Length > 1 && layout.Columns < 10
        && Enumerable.Range(0, Math.Min(3, layout.Columns)).Any(first => HasIndicesAt(layout, first));

    private static bool HasIndicesAt(MatrixLayout layout, int first)
    {
        var rows = layout.FirstRows;
        if (!Array.TrueForAll(rows, row => row.Length > first + 2 && IsWhole(row[first]) && IsWhole(row[first + 1])))
        {
            return false;
        }

        if (layout.Header?.Skip(first).ToArray() is [not "" and var one, not "" and var other, ..]
            && IsLabelWord(one) && IsLabelWord(other) && !AreAlike(one, other))
        {
            return true;
        }

        var pairs = Array.ConvertAll(rows, row => (A: Number(row[first]), B: Number(row[first + 1])));
        if (pairs.Distinct().Count() != rows.Length)
        {
            return false;
        }

        var values = Array.ConvertAll(rows, row => row[first + 2]);
        var countsFromStart = pairs[0] is ( <= 1, <= 1) && pairs.All(pair => Math.Max(pair.A, pair.B) <= Limits.Arrays);
        if (first < 2 && countsFromStart && !values.All(IsIndex))
        {
            return true;
        }

        var (countA, countB) = (pairs.DistinctBy(pair => pair.A).Count(), pairs.DistinctBy(pair => pair.B).Count());
        var isGrid = countA * countB == rows.Length;
        var hasUnlikeNames = layout.Header is [_, .. var names] && !IsSeries(names);
        if (isGrid && countA > 1 && countB > 1 && (rows.Length >= ManyRows || values.Any(IsFraction) || hasUnlikeNames))
        {
            return true;
        }

        // A column of zeros is more likely a user with no path.
        var hasNoZeroColumn = pairs.Any(pair => pair.A > 0) && pairs.Any(pair => pair.B > 0);
        return hasNoZeroColumn && rows.Length >= (isGrid ? 3 : ManyRows) && AreMostlyFractions(values);
    }
}
