using System.Runtime.InteropServices;
using DaaMimo.Precoding;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Reads the records of release 1.0: a drop with all its policies, under its point's number in the first study.</summary>
internal sealed class Format1(FirstStudy study, ResultIndex index) : IRecordFormat
{
    private readonly Dictionary<int, (Policy[] Policies, ResultKey[] Keys)> _points = [];

    public bool LeftSomeOut { get; private set; }

    public (int Drop, ResultKey[] Keys) Identify(byte[] record)
    {
        var point = BitConverter.ToInt32(record, 0);
        if (!_points.TryGetValue(point, out var known))
        {
            _points[point] = known = Describe(study.At(point));
        }

        return (BitConverter.ToInt32(record, sizeof(int)), known.Keys);
    }

    public (DropLayout Layout, PolicyRecord PolicyRecord) Decode(byte[] record, Policy policy)
    {
        using var bytes = new MemoryStream(record);
        var head = Read<int>(4);
        int users = head[2], links = head[3];
        var layout = new DropLayout(Read<int>(users), Read<int>(users), Read<int>(links), Read<int>(links));
        var results = Array.ConvertAll(_points[head[0]].Policies, ReadPolicy);
        return (layout, results.First(result => result.Policy == policy));

        PolicyRecord ReadPolicy(Policy stored)
        {
            var (status, numbers) = (Format2.Statuses[Read<int>(1)[0]], Read<double>(3));
            var received = new ReceivedPowers(Read<double>(users), Read<double>(users), Read<double>(users));
            return new(stored, status, PeakLoad: numbers[1], DataShare: numbers[2], received)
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

    private (Policy[] Policies, ResultKey[] Keys) Describe(Scenario? scenario)
    {
        if (scenario is null || ResultKey.Of(scenario) is var keys && !index.IsOfAPoint(keys[0]))
        {
            return ([], []);
        }

        // A policy's key that nothing matches still shows that the point is shared.
        var isMisread = Misreading.Affects(scenario);
        LeftSomeOut |= isMisread;
        return (scenario.Get(Keys.PowerPolicies), isMisread ? [keys[0] with { Policy = 0 }] : keys);
    }
}
