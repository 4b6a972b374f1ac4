using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

/// <summary>One policy in one drop, and for the finer levels one user, link or array in it.</summary>
/// <param name="Values">Of each of the level's quantities.</param>
internal sealed record ResultRow(PolicyResult Result, double[][] Values, int Index);

/// <summary>The rows and columns of each level of `run`.</summary>
internal static class Levels
{
    /// <param name="sweep">Null for every column that the level can have.</param>
    public static Column<Summary>[] ColumnsOfSummary(Sweep? sweep) =>
    [
        PolicyColumn<Summary>(row => row.Policy),
        .. Quantities.At(Level.Summary, sweep).Select(own => ColumnOf<Summary>(own, row => own.OverDrops!(row, own))),
    ];

    public static Column<ResultRow>[] ColumnsOf(Level level, Sweep? sweep) =>
    [
        Column<ResultRow>.Ordinal("drop", row => row.Result.Drop.Id.Drop),
        PolicyColumn<ResultRow>(row => row.Result.Policy),
        .. Quantities.At(level, sweep).Select((quantity, i) => ColumnOf<ResultRow>(quantity, row =>
            row.Values[i] is not [] and var all && !double.IsNaN(all[row.Index]) ? all[row.Index] : null)),
    ];

    public static Heading[] HeadingsOf(Level level, Sweep? sweep) =>
        Heading.All(sweep, level == Level.Summary ? ColumnsOfSummary(sweep) : ColumnsOf(level, sweep));

    /// <summary>How to get a column that only some studies have; null for any other name.</summary>
    public static string? ExplainOptional(string column) =>
        Quantities.All.Any(quantity => quantity is { Per: Level.Drops, IsIn: not null } && quantity.Name == column)
        ? $" The levels summary and drops have it if the study gives an energy key, such as {Keys.AmplifierEfficiency}."
        : null;

    public static IEnumerable<ResultRow> RowsOf(Quantity[] quantities, DropResult drop) =>
        from result in drop.Policies
        let values = Array.ConvertAll(quantities, quantity => result[quantity])
        from index in Enumerable.Range(0, values[0].Length)
        select new ResultRow(result, values, index);

    private static Column<TRow> PolicyColumn<TRow>(Func<TRow, string> text) =>
        new("policy", text) { Choices = Keys.PowerPolicies.Kind.Choices };

    private static Column<TRow> ColumnOf<TRow>(Quantity own, Func<TRow, double?> value) => own.Words is { } words
        ? new(own.Name, row => words[(int)value(row)!]) { Choices = words }
        : new(own.Name, value);
}
