using DaaMimo.Files.Binary;
using DaaMimo.Files.Csv;
using static DaaMimo.Scenarios.Tables.DataAxis;

namespace DaaMimo.Scenarios.Tables;

/// <summary>The array that a key takes: its axes, their default orders, and what its entries may be.</summary>
/// <param name="Noun">What it holds, in the plural.</param>
/// <param name="MatOrder">For .mat and text. `drop` is optional, and `antenna` twice is two separate axes.</param>
/// <param name="NumPyOrder">For .npy and .npz.</param>
internal sealed record ArraySpec(string Noun, DataAxis[] MatOrder, DataAxis[] NumPyOrder)
{
    public static ArraySpec Clusters { get; } = OfPairs("clusters") with
    {
        Kinds = [VariableKind.Real, VariableKind.Sparse, VariableKind.Logical],
        WhyInvalid = value => value is 0 or 1 ? null : "it must be 1 where the array serves the user, or else 0.",
    };

    public static ArraySpec Pilots { get; } = new("pilots", [User, Drop], [Drop, User])
    {
        WhyInvalid = value => value == 0 ? "pilots are numbered from 1. Add 1 to every entry."
            : double.IsInteger(value) && value is >= 1 and <= Limits.Magnitude ? null
            : "a pilot is a whole number from 1.",
    };

    public VariableKind[] Kinds { get; init; } = [VariableKind.Real];

    /// <summary>What follows "found X, but" for an entry that is not allowed, or else null.</summary>
    public Func<double, string?>? WhyInvalid { get; init; }

    /// <summary>The columns of the table with a row for each pair that the file may be instead.</summary>
    public CsvForm? LongForm { get; init; }

    /// <summary>Whether it holds gains, for which the earlier releases' readings of an unlabelled file apply.</summary>
    public bool IsGains { get; init; }

    /// <summary>Arrays × users, perhaps by drop.</summary>
    public static ArraySpec OfPairs(string noun) =>
        new(noun, [DataAxis.Array, User, Drop], [Drop, DataAxis.Array, User]);

    /// <summary>The axes of a file that states none. It has `drop` only if it has enough of them.</summary>
    public DataAxis[] DefaultAxes(int[] shape, bool isNumPy)
    {
        // MATLAB and text have no arrays of one axis, so a row or a column stands for one.
        var order = isNumPy ? NumPyOrder : MatOrder;
        var hasDrops = shape.Length >= order.Length && (isNumPy || shape is not ([1, _] or [_, 1]));
        return hasDrops ? order : [.. order.Where(axis => axis != Drop)];
    }

    /// <summary>Why these cannot be its axes, or null.</summary>
    public string? WhyNot(DataAxis[] axes) => Enum.GetValues<DataAxis>().Select(axis =>
    {
        var (found, wanted) = (axes.Count(other => other == axis), MatOrder.Count(other => other == axis));
        var (fits, rule) = axis switch
        {
            User => (found > 0, "at least once"),
            Drop or Cell => (found <= 1, "at most once"),
            _ => (found == wanted, wanted switch { 0 => "nowhere", 1 => "once", _ => "twice" }),
        };
        return fits ? null : $"the axes of {Noun} have {Names.Of(axis)} {rule}";
    }).FirstOrDefault(cause => cause is not null);
}
