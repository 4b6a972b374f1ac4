using DaaMimo.PowerControl;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

internal enum Level { Summary, Drops, Users, Links }

/// <summary>One policy in one drop, and for the finer levels one user or link in it.</summary>
internal sealed record ResultRow(DropResult Drop, PolicyResult Policy, int Index)
{
    public DropLayout Layout => Drop.Layout;

    /// <summary>This row's entry in a list that may be empty.</summary>
    public double? In(double[] values, int stride = 1, int offset = 0) =>
        values.Length > 0 ? values[(stride * Index) + offset] : null;
}

/// <summary>The columns of each level of `run`. Scripts depend on them, so new ones go at the end.</summary>
internal static class Levels
{
    private const string Unserved = "unserved";

    public static Column<Summary>[] SummaryColumns =>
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
    ];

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

    public static Column<ResultRow>[] ColumnsOf(Level level) =>
    [
        Column<ResultRow>.Ordinal("drop", row => row.Drop.Id.Drop),
        PolicyColumn<ResultRow>(row => row.Policy.Policy),
        .. level == Level.Drops ? DropColumns : level == Level.Users ? UserColumns : LinkColumns,
    ];

    public static Heading[] HeadingsOf(Level level, Sweep? sweep) =>
        Heading.All(sweep, level == Level.Summary ? SummaryColumns : ColumnsOf(level));

    public static IEnumerable<ResultRow> RowsOf(Level level, DropResult drop)
    {
        var entries = level == Level.Users ? drop.Layout.UserCells : drop.Layout.LinkUsers;
        var indices = Enumerable.Range(0, level == Level.Drops ? 1 : entries.Length);
        return drop.Policies.SelectMany(policy => indices.Select(index => new ResultRow(drop, policy, index)));
    }

    private static Column<TRow> PolicyColumn<TRow>(Func<TRow, string> text) =>
        new("policy", text) { Choices = ValueKind.OneOf<Policy>().Choices };

    private static Column<TRow> StatusColumn<TRow>(Func<TRow, string> text) =>
        new("status", text) { Choices = [.. ValueKind.OneOf<Status>().Choices!, Unserved] };

    private static string StatusOf(ResultRow row, int user) =>
        Array.BinarySearch(row.Layout.Unserved, user) >= 0 ? Unserved : row.Policy.Status;
}
