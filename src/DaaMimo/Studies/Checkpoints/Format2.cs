using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>A record is one policy in one drop, under its <see cref="ResultKey"/>, with every bit kept.</summary>
internal sealed class Format2 : IRecordFormat
{
    private const int PolicyAt = 16, DropAt = 24, FieldsAt = 28;

    /// <summary>By their stored numbers, which never change.</summary>
    public static Status[] Statuses { get; } =
        [Status.Exact, Status.Optimal, Status.Local, Status.OverLimit, Status.Uncertified, Status.Sampled, Status.Infeasible];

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
            .With(Field.DataShare, [result.DataShare])
            .With(Field.Signal, result.Received.Signal)
            .With(Field.Noncoherent, result.Received.Noncoherent)
            .With(Field.Coherent, result.Received.Coherent)
            .WithOne(Field.Gap, result.Gap)
            .With(Field.Nu, result.Nu)
            .With(Field.PowerShares, result.PowerShares)
            .WithOne(Field.SeStderr, result.SeStderr)
            .With(Field.PowersW, result.PowersW)
            .WithOne(Field.TotalPowerW, result.TotalPowerW)
            .WriteTo(writer);
        return bytes.ToArray();
    }

    public (int Drop, ResultKey[] Keys) Identify(byte[] record) =>
        (BitConverter.ToInt32(record, DropAt), [new(BitConverter.ToUInt128(record), BitConverter.ToUInt64(record, PolicyAt))]);

    public (DropLayout Layout, PolicyRecord PolicyRecord) Decode(byte[] record, Policy policy)
    {
        var fields = Fields.Read(record.AsMemory(FieldsAt));
        var layout = new DropLayout(Whole(Field.UserCells), Whole(Field.UserPilots), Whole(Field.LinkUsers), Whole(Field.LinkArrays))
        {
            PositionsM = Real(Field.PositionsM),
            LinkGainsDb = Real(Field.LinkGainsDb),
            Unserved = Whole(Field.Unserved),
            UnsteadyArray = fields.One<int>(Field.UnsteadyArray),
        };
        var received = new ReceivedPowers(Real(Field.Signal), Real(Field.Noncoherent), Real(Field.Coherent));
        return (layout, new(policy, Statuses[Whole(Field.Status)[0]], Real(Field.PeakLoad)[0], Real(Field.DataShare)[0], received)
        {
            Gap = fields.One<double>(Field.Gap),
            Nu = Real(Field.Nu),
            PowerShares = Real(Field.PowerShares),
            PowersW = Real(Field.PowersW),
            TotalPowerW = fields.One<double>(Field.TotalPowerW),
            SeStderr = fields.One<double>(Field.SeStderr),
        });

        int[] Whole(Field field) => fields.All<int>(field);
        double[] Real(Field field) => fields.All<double>(field);
    }
}
