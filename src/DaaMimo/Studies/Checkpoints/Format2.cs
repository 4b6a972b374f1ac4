using System.Runtime.InteropServices;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A record is one policy in one drop, under its <see cref="ResultKey"/>, with every bit kept.</summary>
internal sealed class Format2 : IRecordFormat
{
    private const int PolicyAt = 16, DropAt = 24, FieldsAt = 28;

    /// <summary>By their stored numbers, which never change.</summary>
    public static Status[] Statuses { get; } =
    [
        Status.Exact, Status.Optimal, Status.Local, Status.OverLimit, Status.Uncertified,
        Status.Sampled, Status.Infeasible,
    ];

    public static byte[] Encode(ResultKey key, int drop, DropLayout layout, PolicyRecord result)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(BitConverter.GetBytes(key.Point));
        writer.Write(key.Policy);
        writer.Write(drop);
        new Fields()
            .With(Field.UserCells, layout.UserCells)
            .With(Field.UserPilots, layout.UserPilots)
            .With(Field.LinkUsers, layout.LinkUsers)
            .With(Field.LinkArrays, layout.LinkArrays)
            .With(Field.PositionsM, layout.PositionsM)
            .With(Field.LinkGainsDb, layout.LinkGainsDb)
            .With(Field.Unserved, layout.Unserved)
            .WithOne(Field.UnsteadyArray, layout.UnsteadyArray)
            .With(Field.Status, [Array.IndexOf(Statuses, result.Status)])
            .With(Field.PeakLoad, [result.PeakLoad])
            .With(Field.DataShare, [result.PreLog])
            .With(Field.Signal, result.Received.Signal)
            .With(Field.Noncoherent, result.Received.Noncoherent)
            .With(Field.Coherent, result.Received.Coherent)
            .WithOne(Field.Gap, result.Gap)
            .With(Field.Nu, result.Nu)
            .With(Field.PowerShares, result.PowerShares)
            .WithOne(Field.SeStderr, result.SeStderr)
            .With(Field.PowersW, result.PowersW)
            .WithOne(Field.TotalPowerW, result.TotalPowerW)
            .With(Field.Se, result.Se)
            .With(Field.UserSensitivities, result.UserSensitivities)
            .With(Field.ArraySensitivities, result.ArraySensitivities)
            .With(Field.SwitchedOff, result.SwitchedOff)
            .WriteTo(writer);
        return bytes.ToArray();
    }

    public (int Drop, ResultKey[] Keys) Identify(byte[] record)
    {
        var key = new ResultKey(BitConverter.ToUInt128(record), BitConverter.ToUInt64(record, PolicyAt));
        return (BitConverter.ToInt32(record, DropAt), [key]);
    }

    public StoredResult Decode(byte[] record, DropId id, Policy policy)
    {
        var fields = Fields.Read(record.AsMemory(FieldsAt));
        int[] linkUsers = Ints(Field.LinkUsers), linkArrays = Ints(Field.LinkArrays);
        var layout = new DropLayout(Ints(Field.UserCells), Ints(Field.UserPilots), linkUsers, linkArrays)
        {
            PositionsM = Reals(Field.PositionsM),
            LinkGainsDb = Reals(Field.LinkGainsDb),
            Unserved = Ints(Field.Unserved),
            UnsteadyArray = fields.One<int>(Field.UnsteadyArray),
        };
        var received = new ReceivedPowers(Reals(Field.Signal), Reals(Field.Noncoherent), Reals(Field.Coherent));
        var status = Statuses[Ints(Field.Status)[0]];
        return new(layout, new(policy, status, Reals(Field.PeakLoad)[0], Reals(Field.DataShare)[0], received)
        {
            Gap = fields.One<double>(Field.Gap),
            Se = Reals(Field.Se),
            UserSensitivities = Reals(Field.UserSensitivities),
            ArraySensitivities = Reals(Field.ArraySensitivities),
            SwitchedOff = Ints(Field.SwitchedOff),
            Nu = Reals(Field.Nu),
            PowerShares = Reals(Field.PowerShares),
            PowersW = Reals(Field.PowersW),
            TotalPowerW = fields.One<double>(Field.TotalPowerW),
            SeStderr = fields.One<double>(Field.SeStderr),
        });

        int[] Ints(Field field) => fields.All<int>(field);
        double[] Reals(Field field) => fields.All<double>(field);
    }
}

/// <summary>A field's tag. The numbers are stored, so they never change, and new ones go at the end.</summary>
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
    Se = 21,
    UserSensitivities = 22,
    ArraySensitivities = 23,
    SwitchedOff = 24,
}

/// <summary>Arrays, each stored as its tag, its length in bytes and its bits. Unknown tags are skipped.</summary>
internal sealed class Fields
{
    private readonly OrderedDictionary<Field, ReadOnlyMemory<byte>> _bytes = [];

    public static Fields Read(ReadOnlyMemory<byte> stored)
    {
        var fields = new Fields();
        while (!stored.IsEmpty)
        {
            int tag = BitConverter.ToInt32(stored.Span), length = BitConverter.ToInt32(stored.Span[4..]);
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
