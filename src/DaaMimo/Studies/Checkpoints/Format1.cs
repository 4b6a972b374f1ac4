using System.Runtime.InteropServices;
using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Reads release 1.0's records: a drop with all its policies, under its point in the first study.</summary>
internal sealed class Format1(Study study, FirstStudy first, ResultIndex index, bool hasLinks) : IRecordFormat
{
    private readonly Dictionary<int, (Policy[] Policies, ResultKey[] Keys)> _points = [];

    public (int Drop, ResultKey[] Keys) Identify(byte[] record)
    {
        var point = BitConverter.ToInt32(record, 0);
        if (!_points.TryGetValue(point, out var known))
        {
            _points[point] = known = Describe(first.At(point));
        }

        return (BitConverter.ToInt32(record, sizeof(int)), known.Keys);
    }

    public StoredResult Decode(byte[] record, DropId id, Policy policy)
    {
        using var bytes = new MemoryStream(record);
        var head = Read<int>(4);
        int users = head[2], links = head[3];
        var layout = new DropLayout(Read<int>(users), Read<int>(users), Read<int>(links), Read<int>(links));
        var results = Array.ConvertAll(_points[head[0]].Policies, ReadPolicy);
        return FillGaps(study.NetworkOf(id), layout, results.First(result => result.Policy == policy));

        PolicyRecord ReadPolicy(Policy stored)
        {
            var status = Format2.Statuses[Read<int>(1)[0]];
            var numbers = Read<double>(3);
            var received = new ReceivedPowers(Read<double>(users), Read<double>(users), Read<double>(users));
            return new(stored, status, PeakLoad: numbers[1], PreLog: numbers[2], received)
            {
                Gap = double.IsNaN(numbers[0]) ? null : numbers[0],
                Nu = Read<double>(links),
                PowerShares = Read<double>(links),
            };
        }

        T[] Read<T>(int count)
            where T : unmanaged
        {
            var values = new T[count];
            bytes.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }

    // Positions and gains follow from the network. Powers in watts follow only where the links were kept.
    private static StoredResult FillGaps(Network network, DropLayout layout, PolicyRecord record)
    {
        var equipment = network.Equipment;
        var cells = Array.ConvertAll(layout.LinkArrays, array => network.Deployment.Arrays[array].Cell);
        var powersW = Vectors.From(cells.Length, link =>
            record.PowerShares[link] * equipment.CellPowers[cells[link]] * equipment.ReferenceW);
        return powersW.Length > 0
            ? new(layout.In(network), record with { PowersW = powersW, TotalPowerW = Vectors.Sum(powersW) })
            : new(layout.In(network), record, CheckpointWarnings.NoTotalPower);
    }

    private (Policy[] Policies, ResultKey[] Keys) Describe(Scenario? scenario)
    {
        var keys = scenario is null ? [] : ResultKey.Of(scenario, upToRelease11: true);
        if (scenario is null || !index.IsOfAPoint(keys[0]))
        {
            return ([], []);
        }

        var lacksPower = study.Sweep.HasEnergyColumns && !hasLinks;
        var misreading = lacksPower ? CheckpointWarnings.NoPowerForEnergy : CheckpointWarnings.MisreadByRelease10(scenario);
        return (scenario.Get(Keys.PowerPolicies), misreading is null ? keys : [index.Discard(keys[0], misreading)]);
    }
}
