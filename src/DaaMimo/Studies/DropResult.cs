using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>A point of the sweep and a drop at it, both from 0.</summary>
internal sealed record DropId(int Point, int Drop);

/// <summary>What every policy achieves in one drop of one point of a study.</summary>
public sealed class DropResult
{
    private readonly Study _study;
    private Network? _network;

    internal DropResult(Study study, DropId id, StepLimits stepLimits)
    {
        (_study, Id) = (study, id);
        Settings = new(study.Sweep.At(id.Point), stepLimits);
    }

    /// <summary>Each swept key's value at this point, as the CSV has it.</summary>
    public IReadOnlyDictionary<string, string> Point =>
        Sweep.Columns.Select(column => column.Key.Name).Zip(Sweep.Labels(Id.Point)).ToDictionary();

    /// <summary>The drop's number, from 1.</summary>
    public int Drop => Id.Drop + 1;

    /// <summary>In the order of <c>power.policies</c>.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; private set; } = [];

    /// <summary>The numbers, from 1, of the users that are not served. Their SE is 0 under every policy.</summary>
    public IReadOnlyList<int> UnservedUsers => Array.ConvertAll(Policies[0][Facts.Unserved], user => (int)user + 1);

    internal DropId Id { get; }

    internal Sweep Sweep => _study.Sweep;

    internal Scenario Scenario => Settings.Scenario;

    internal Settings Settings { get; }

    /// <summary>Built only if it is needed, since a checkpoint may have all that is asked for.</summary>
    internal Network Network => _network ??= _study.NetworkOf(Id);

    /// <summary>This drop's part of each variable that is to be written.</summary>
    internal double[][] Slices { get; private set; } = [];

    /// <summary>Computes all that will be asked for, so that a result which waits need not hold its network.</summary>
    internal void Complete(PolicyResult[] policies, Quantity[] wanted, Func<double[][]> slices)
    {
        Policies = policies;
        foreach (var result in policies)
        {
            Array.ForEach(wanted, quantity => _ = result[quantity]);
        }

        Slices = slices();
        _network = null;
    }
}
