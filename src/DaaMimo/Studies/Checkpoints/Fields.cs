using System.Runtime.InteropServices;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>What a field of a record holds. The numbers are stored, so they never change, and new ones go at the end.</summary>
internal enum Field
{
    UserCells = 1,
    UserPilots = 2,
    LinkUsers = 3,
    LinkArrays = 4,
    Status = 5,
    PeakLoad = 6,
    DataShare = 7,
    Signal = 8,
    Noncoherent = 9,
    Coherent = 10,
    Gap = 11,
    Nu = 12,
    PowerShares = 13,
    SeStderr = 14,
    UnsteadyArray = 15,
    Unserved = 16,
    PositionsM = 17,
    LinkGainsDb = 18,
    PowersW = 19,
    TotalPowerW = 20,
}

/// <summary>
/// Arrays of numbers, each stored as its tag, its length in bytes and its bits. A reader skips tags that it does not know.
/// </summary>
internal sealed class Fields
{
    private readonly OrderedDictionary<Field, ReadOnlyMemory<byte>> _bytes = [];

    public static Fields Read(ReadOnlyMemory<byte> stored)
    {
        var fields = new Fields();
        while (!stored.IsEmpty)
        {
            var (tag, length) = (BitConverter.ToInt32(stored.Span), BitConverter.ToInt32(stored.Span[4..]));
            fields._bytes[(Field)tag] = stored.Slice(8, length);
            stored = stored[(8 + length)..];
        }

        return fields;
    }

    /// <summary>Empty if the field is absent.</summary>
    public T[] All<T>(Field field)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(_bytes.GetValueOrDefault(field).Span).ToArray();

    public T? One<T>(Field field)
        where T : unmanaged => All<T>(field) is [var only] ? only : null;

    public Fields With<T>(Field field, T[] values)
        where T : unmanaged
    {
        if (values.Length > 0)
        {
            _bytes[field] = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
        }

        return this;
    }

    public Fields WithOne<T>(Field field, T? value)
        where T : unmanaged => value is { } only ? With(field, [only]) : this;

    public void WriteTo(BinaryWriter writer)
    {
        foreach (var (field, bytes) in _bytes)
        {
            writer.Write((int)field);
            writer.Write(bytes.Length);
            writer.Write(bytes.Span);
        }
    }
}
