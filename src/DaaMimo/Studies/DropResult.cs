namespace DaaMimo.Studies;

/// <summary>What every policy achieves in one drop of one point of a study.</summary>
public sealed class DropResult
{
    private readonly Sweep _sweep;

    internal DropResult(Sweep sweep, DropId id, DropLayout layout, IReadOnlyList<PolicyResult> policies) =>
        (_sweep, Id, Layout, Policies) = (sweep, id, layout, policies);

    /// <summary>Each swept key's value at this point, as it stands in the CSV.</summary>
    public IReadOnlyDictionary<string, string> Point =>
        _sweep.Columns.Zip(_sweep.Labels(Id.Point)).ToDictionary(column => column.First.Key.Name, column => column.Second);

    /// <summary>The drop's number, from 1.</summary>
    public int Drop => Id.Drop + 1;

    /// <summary>In the order of <c>power.policies</c>.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; }

    /// <summary>The numbers, from 1, of the users that are not served. Their SE is 0 under every policy.</summary>
    public IReadOnlyList<int> UnservedUsers => Array.ConvertAll(Layout.Unserved, user => user + 1);

    internal DropId Id { get; }

    internal DropLayout Layout { get; }

    /// <summary>The share of users whose SE reaches power.target_se; null without that key.</summary>
    internal double? Coverage(PolicyResult result) => _sweep.At(Id.Point).Get(Keys.TargetSe) is { } target
        ? result.Se.Count(se => se > 0 && se >= target - (1e-9 * Math.Max(1, target))) / (double)result.Se.Count
        : null;
}

/// <summary>A point of the sweep and a drop at it, both from 0.</summary>
internal sealed record DropId(int Point, int Drop);
