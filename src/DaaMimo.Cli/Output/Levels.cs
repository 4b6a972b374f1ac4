using DaaMimo.PowerControl;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

internal enum Level { Summary, Drops, Users, Links, Arrays }

/// <summary>One policy in one drop, and for the finer levels one user, link or array in it.</summary>
internal sealed record ResultRow(DropResult Drop, PolicyResult Policy, int Index)
{
    public DropLayout Layout => Drop.Layout;

    public ArrayUse Array => Layout.Arrays[Index];

    /// <summary>At the level arrays, each array's transmit power and the load of its limit.</summary>
    public (double PowerW, double Load)[] Loads { get; init; } = [];

    /// <summary>This row's entry in a list that may be empty.</summary>
    public double? In(double[] values, int stride = 1, int offset = 0) =>
        values.Length > 0 ? values[(stride * Index) + offset] : null;
}

/// <summary>The columns of each level of `run`. Scripts depend on them, so new ones go at the end.</summary>
internal static class Levels
{
    private const string Unserved = "unserved";

    private static readonly string[] EnergyNames =
        ["consumed_power_w", "energy_efficiency_mbit_j", "active_arrays", "peak_fronthaul_mbps"];

    private static Column<Summary>[] SummaryColumns =>
    [
        PolicyColumn<Summary>(row => row.Policy),
        new("drops", row => row.Drops),
        new("sum_se", row => row.SumSe),
        new("sum_se_per_cell", row => row.SumSePerCell),
        new("sum_se_stderr", row => row.SumSeStderr),
        new("sum_se_gain_pct", row => row.SumSeGainPct),
        new("min_se", row => row.MinSe),
        new("p05_se", row => row.P05Se),
        new("peak_load", row => row.PeakLoad),
        new("gap", row => row.Gap),
        StatusColumn<Summary>(row => Names.Of(row.Status)),
        new("se_stderr", row => row.SeStderr),
        new("unserved", row => row.Unserved),
        new("total_power_w", row => row.TotalPowerW),
        new("coverage", row => row.Coverage),
        new("p05_se_stderr", row => row.P05SeStderr),
    ];

    private static Column<ResultRow>[] DropColumns =>
    [
        new("sum_se", row => row.Policy.SumSe),
        new("sum_se_per_cell", row => row.Policy.SumSe / row.Layout.CellsWithUsers),
        new("min_se", row => row.Policy.MinSe),
        new("peak_load", row => row.Policy.PeakLoad),
        new("gap", row => row.Policy.Gap),
        StatusColumn<ResultRow>(row => row.Policy.Status),
        new("se_stderr", row => row.Policy.SeStderr),
        new("unserved", row => row.Layout.Unserved.Length),
        new("total_power_w", row => row.Policy.TotalPowerW),
        new("coverage", row => row.Drop.Coverage(row.Policy)),
    ];

    private static Column<ResultRow>[] UserColumns =>
    [
        Column<ResultRow>.Ordinal("cell", row => row.Layout.UserCells[row.Index]),
        Column<ResultRow>.Ordinal("user", row => row.Index),
        Column<ResultRow>.Ordinal("pilot", row => row.Layout.UserPilots[row.Index]),
        new("se", row => row.Policy.Se[row.Index]),
        new("sinr", row => row.Policy.Sinr[row.Index]),
        new("signal", row => row.Policy.Details.Received.Signal[row.Index]),
        new("noncoherent", row => row.Policy.Details.Received.Noncoherent[row.Index]),
        new("coherent", row => row.Policy.Details.Received.Coherent[row.Index]),
        StatusColumn<ResultRow>(row => StatusOf(row, row.Index)),
        new("x_m", row => row.In(row.Layout.PositionsM, stride: 2)),
        new("y_m", row => row.In(row.Layout.PositionsM, stride: 2, offset: 1)),
        new("sensitivity", row => IsServed(row, row.Index) ? row.In(row.Policy.Details.UserSensitivities) : null),
    ];

    private static Column<ResultRow> WeightColumn => new("se_weight", row => row.Layout.Weights?[row.Index] ?? 1);

    private static Column<ResultRow>[] LinkColumns =>
    [
        Column<ResultRow>.Ordinal("cell", row => row.Layout.UserCells[row.Layout.LinkUsers[row.Index]]),
        Column<ResultRow>.Ordinal("user", row => row.Layout.LinkUsers[row.Index]),
        Column<ResultRow>.Ordinal("array", row => row.Layout.LinkArrays[row.Index]),
        new("nu", row => row.In(row.Policy.Details.Nu)),
        new("power_share", row => row.In(row.Policy.Details.PowerShares)),
        StatusColumn<ResultRow>(row => StatusOf(row, row.Layout.LinkUsers[row.Index])),
        new("gain_db", row => row.In(row.Layout.LinkGainsDb)),
        new("power_w", row => row.In(row.Policy.Details.PowersW)),
    ];

    private static Column<ResultRow>[] ArrayColumns =>
    [
        Column<ResultRow>.Ordinal("cell", row => row.Array.Cell),
        Column<ResultRow>.Ordinal("array", row => row.Index),
        new("users", row => row.Array.Users.Length),
        new("power_w", row => row.Loads[row.Index].PowerW),
        new("load", row => row.Loads[row.Index].Load),
        new("active", row => row.Policy.Details.IsActive(row.Index, row.Layout.Arrays) ? 1 : 0),
        new("sensitivity", row => row.In(row.Policy.Details.ArraySensitivities)),
        StatusColumn<ResultRow>(row => row.Policy.Status),
        new("x_m", row => row.Array.Position?.X),
        new("y_m", row => row.Array.Position?.Y),
    ];

    /// <param name="sweep">Null for every column that the level can have.</param>
    public static Column<Summary>[] ColumnsOfSummary(Sweep? sweep) =>
    [
        .. SummaryColumns,
        .. EnergyColumns<Summary>(
            sweep, row => row.ConsumedW, row => row.MbitPerJoule, row => row.ActiveArrays, row => row.PeakFronthaulMbps),
    ];

    public static Column<ResultRow>[] ColumnsOf(Level level, Sweep? sweep) =>
    [
        Column<ResultRow>.Ordinal("drop", row => row.Drop.Id.Drop),
        PolicyColumn<ResultRow>(row => row.Policy.Policy),
        .. level switch
        {
            Level.Users => sweep?.HasWeightColumn == false ? UserColumns : [.. UserColumns, WeightColumn],
            Level.Links => LinkColumns,
            Level.Arrays => ArrayColumns,
            _ => DropColumns.Concat(EnergyColumns<ResultRow>(
                sweep,
                row => row.Policy.Energy!.ConsumedW,
                row => row.Policy.Energy!.MbitPerJoule,
                row => row.Policy.Energy!.ActiveArrays,
                row => row.Policy.Energy!.PeakFronthaulMbps)),
        },
    ];

    public static Heading[] HeadingsOf(Level level, Sweep? sweep) =>
        Heading.All(sweep, level == Level.Summary ? ColumnsOfSummary(sweep) : ColumnsOf(level, sweep));

    /// <summary>How to get a column that only some studies have; null for any other name.</summary>
    public static string? ExplainOptional(string column) => EnergyNames.Contains(column)
        ? $" The levels summary and drops have it if the study gives an energy key, such as {Keys.AmplifierEfficiency}."
        : null;

    public static bool NeedsLinks(Level level) => level is Level.Links or Level.Arrays;

    public static IEnumerable<ResultRow> RowsOf(Level level, DropResult drop)
    {
        var count = level switch
        {
            Level.Users => drop.Layout.UserCells.Length,
            Level.Links => drop.Layout.LinkUsers.Length,
            Level.Arrays => drop.Layout.Arrays.Length,
            _ => 1,
        };
        return drop.Policies.SelectMany(policy =>
        {
            var loads = level == Level.Arrays ? drop.Layout.Loads(policy.Details.PowersW) : [];
            return Enumerable.Range(0, count).Select(index => new ResultRow(drop, policy, index) { Loads = loads });
        });
    }

    private static IEnumerable<Column<TRow>> EnergyColumns<TRow>(Sweep? sweep, params Func<TRow, double?>[] values) =>
        sweep?.HasEnergyColumns == false ? [] : EnergyNames.Zip(values, (name, value) => new Column<TRow>(name, value));

    private static Column<TRow> PolicyColumn<TRow>(Func<TRow, string> text) =>
        new("policy", text) { Choices = ValueKind.OneOf<Policy>().Choices };

    private static Column<TRow> StatusColumn<TRow>(Func<TRow, string> text) =>
        new("status", text) { Choices = [.. ValueKind.OneOf<Status>().Choices!, Unserved] };

    private static bool IsServed(ResultRow row, int user) => Array.BinarySearch(row.Layout.Unserved, user) < 0;

    private static string StatusOf(ResultRow row, int user) => IsServed(row, user) ? row.Policy.Status : Unserved;
}
