using System.Runtime.InteropServices;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>
/// A record is one policy in one drop, under its <see cref="ResultKey"/>. Each <see cref="Fact"/> that is not empty
/// follows as its tag, its length in bytes and all its bits. Unknown tags are skipped.
/// </summary>
internal sealed class Format2 : IRecordFormat
{
    private const int PolicyAt = 16, DropAt = 24, FactsAt = 28;

    public static byte[] Encode(ResultKey key, PolicyResult result)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(BitConverter.GetBytes(key.Point));
        writer.Write(key.Policy);
        writer.Write(result.Drop.Id.Drop);
        foreach (var fact in Facts.All.Where(fact => result[fact] is not []))
        {
            var stored = fact.IsWhole
                ? MemoryMarshal.AsBytes(Array.ConvertAll(result[fact], number => (int)number).AsSpan())
                : MemoryMarshal.AsBytes(result[fact].AsSpan());
            writer.Write(fact.Tag);
            writer.Write(stored.Length);
            writer.Write(stored);
        }

        return bytes.ToArray();
    }

    public static double[] Read(Fact fact, ReadOnlySpan<byte> stored) => fact.IsWhole
        ? Array.ConvertAll(MemoryMarshal.Cast<byte, int>(stored).ToArray(), number => (double)number)
        : MemoryMarshal.Cast<byte, double>(stored).ToArray();

    public (int Drop, ResultKey[] Keys) Identify(byte[] record)
    {
        var key = new ResultKey(BitConverter.ToUInt128(record), BitConverter.ToUInt64(record, PolicyAt));
        return (BitConverter.ToInt32(record, DropAt), [key]);
    }

    public PolicyResult Decode(byte[] record, DropResult drop, Policy policy)
    {
        var facts = new Dictionary<int, double[]>();
        for (var at = FactsAt; at < record.Length;)
        {
            int tag = BitConverter.ToInt32(record, at), length = BitConverter.ToInt32(record, at + 4);
            if (Facts.All.Find(known => known.Tag == tag) is { } fact)
            {
                facts[tag] = Read(fact, record.AsSpan(at + 8, length));
            }

            at += 8 + length;
        }

        return new(drop, policy, facts);
    }
}
