using System.Runtime.InteropServices;
using DaaMimo.PowerControl;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A drop's results as bytes, with every bit kept. docs/long-runs.md gives the layout.</summary>
internal static class DropCodec
{
    public static byte[] Encode(DropResult result)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var layout = result.Layout;
        Write([result.Id.Point, result.Id.Drop, layout.UserCells.Length, layout.LinkUsers.Length]);
        Write([.. layout.UserCells, .. layout.UserPilots, .. layout.LinkUsers, .. layout.LinkArrays]);
        foreach (var policy in result.Policies)
        {
            Write([(int)policy.Outcome]);
            Write([policy.Gap ?? double.NaN, policy.PeakLoad, policy.DataShare]);
            Write([.. policy.Received.Signal, .. policy.Received.Noncoherent, .. policy.Received.Coherent, .. policy.Nu, .. policy.PowerShares]);
        }

        return bytes.ToArray();

        void Write<T>(T[] values)
            where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static DropId IdOf(byte[] record) => new(BitConverter.ToInt32(record, 0), BitConverter.ToInt32(record, sizeof(int)));

    public static DropResult Decode(byte[] record, Sweep sweep)
    {
        using var bytes = new MemoryStream(record);
        var head = Read<int>(4);
        int users = head[2], links = head[3];
        var layout = new DropLayout(Read<int>(users), Read<int>(users), Read<int>(links), Read<int>(links));
        return new(sweep, IdOf(record), layout, Array.ConvertAll(sweep.Unswept.Get(Keys.PowerPolicies), policy =>
        {
            var (status, numbers) = ((Status)Read<int>(1)[0], Read<double>(3));
            return new PolicyResult(
                policy, status, double.IsNaN(numbers[0]) ? null : numbers[0], numbers[1], numbers[2], new(Read<double>(users), Read<double>(users), Read<double>(users)), Read<double>(links), Read<double>(links));
        }));

        T[] Read<T>(int count)
            where T : unmanaged
        {
            var values = new T[count];
            bytes.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
    }
}
