using DaaMimo.Files;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

internal enum Level { Summary, Drops, Users, Links }

/// <summary>One policy in one drop, and for the finer levels one user or link in it.</summary>
internal sealed record ResultRow(DropResult Drop, PolicyResult Policy, int Index)
{
    public DropLayout Layout => Drop.Layout;
}

/// <summary>The columns of each level of `run`. Scripts depend on them, so new ones go at the end.</summary>
internal static class Levels
{
    public static Column<Summary>[] SummaryColumns =>
    [
        new("policy", row => row.Policy),
        new("drops", row => row.Drops),
        new("sum_se", row => row.SumSe),
        new("sum_se_per_cell", row => row.SumSePerCell),
        new("sum_se_stderr", row => row.SumSeStderr),
        new("sum_se_gain_pct", row => row.SumSeGainPct),
        new("min_se", row => row.MinSe),
        new("p05_se", row => row.P05Se),
        new("peak_load", row => row.PeakLoad),
        new("gap", row => row.Gap),
        new("status", row => Names.Of(row.Status)),
        new("se_stderr", row => row.SeStderr),
        new("unserved", row => row.Unserved),
    ];

    public static Column<ResultRow>[] ColumnsOf(Level level) =>
    [
        Column<ResultRow>.Ordinal("drop", row => row.Drop.Id.Drop),
        new("policy", row => row.Policy.Policy),
        .. level == Level.Drops ? DropColumns : level == Level.Users ? UserColumns : LinkColumns,
        new("status", row => IsUnserved(level, row) ? "unserved" : row.Policy.Status),
        .. level == Level.Drops ? LaterDropColumns : [],
    ];

    public static IEnumerable<ResultRow> RowsOf(Level level, DropResult drop)
    {
        var count = level == Level.Drops ? 1 : level == Level.Users ? drop.Layout.UserCells.Length : drop.Layout.LinkUsers.Length;
        return drop.Policies.SelectMany(policy => Enumerable.Range(0, count).Select(index => new ResultRow(drop, policy, index)));
    }

    private static bool IsUnserved(Level level, ResultRow row) => level != Level.Drops
        && Array.BinarySearch(row.Layout.Unserved, level == Level.Users ? row.Index : row.Layout.LinkUsers[row.Index]) >= 0;

    private static Column<ResultRow>[] DropColumns =>
    [
        new("sum_se", row => row.Policy.SumSe),
        new("sum_se_per_cell", row => row.Policy.SumSe / row.Layout.CellsWithUsers),
        new("min_se", row => row.Policy.MinSe),
        new("peak_load", row => row.Policy.PeakLoad),
        new("gap", row => row.Policy.Gap),
    ];

    private static Column<ResultRow>[] LaterDropColumns =>
    [
        new("se_stderr", row => row.Policy.SeStderr),
        new("unserved", row => row.Layout.Unserved.Length),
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
    ];

    private static Column<ResultRow>[] LinkColumns =>
    [
        Column<ResultRow>.Ordinal("cell", row => row.Layout.UserCells[row.Layout.LinkUsers[row.Index]]),
        Column<ResultRow>.Ordinal("user", row => row.Layout.LinkUsers[row.Index]),
        Column<ResultRow>.Ordinal("array", row => row.Layout.LinkArrays[row.Index]),
        new("nu", row => row.Policy.Details.Nu is { Length: > 0 } nu ? nu[row.Index] : null),
        new("power_share", row => row.Policy.Details.PowerShares[row.Index]),
    ];
}
