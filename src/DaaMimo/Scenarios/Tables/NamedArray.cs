using System.Numerics;
using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Where an array was read from.</summary>
/// <param name="Text">Null for a binary file.</param>
internal sealed record ArrayOrigin(string Source, ArraySelector Selector, FileKind Kind, TextMatrix? Text = null)
{
    public bool IsNumPy => Kind is FileKind.Npy or FileKind.Zip;

    /// <summary>Whether `run` wrote the file, whose axes are then known to be the default ones.</summary>
    public bool IsOurs { get; init; }

    /// <summary>The key's value that states these axes.</summary>
    public string Stating(DataAxis[] axes) => Path.GetFileName(Source) + (Selector with { Axes = axes });
}

/// <summary>A stored array whose axes have names, so that its entries are found whatever their order.</summary>
internal sealed class NamedArray : PairTable
{
    private const int MaxAxesSearched = 6, MaxAxesSuggested = 3;

    private readonly NumericArray _values;
    private readonly ArraySpec _spec;
    private readonly int _dropStride, _arrayStride;
    private readonly int[] _antennaStrides;

    // Fastest first: the axes `user` from the last, and then `cell`.
    private readonly (int Size, int Stride)[] _userAxes;

    private NamedArray(NumericArray values, DataAxis[] axes, ArraySpec spec, ArrayOrigin origin, double? noPathValue)
        : base(origin.Source, values.Real.IsSingle && noPathValue is { } stated ? (float)stated : noPathValue)
    {
        _values = values;
        _spec = spec;
        Axes = axes;
        Origin = origin;
        _userAxes = [.. Along(DataAxis.User).Reverse(), .. Along(DataAxis.Cell)];
        _antennaStrides = [.. Along(DataAxis.Antenna).Select(axis => axis.Stride), 0, 0];
        _arrayStride = Along(DataAxis.Array).FirstOrDefault().Stride;
        _dropStride = Along(DataAxis.Drop).FirstOrDefault().Stride;
        Arrays = SizeOf(DataAxis.Array) ?? 1;
        Users = _userAxes.Aggregate(1, (count, axis) => count * axis.Size);
        Drops = SizeOf(DataAxis.Drop);
        Cells = SizeOf(DataAxis.Cell);
        IsUserMajor = _arrayStride < _userAxes[0].Stride;
    }

    public DataAxis[] Axes { get; }

    public ArrayOrigin Origin { get; }

    public int[] Shape => _values.Shape;

    public bool HasStatedAxes => Origin.Selector.Axes is not null || Origin.IsOurs;

    public bool IsSinglePrecision => _values.Real.IsSingle;

    /// <summary>Null if there is no such axis.</summary>
    public int? Antennas => SizeOf(DataAxis.Antenna);

    /// <summary>The shape, the axes and the sizes that follow, for a message.</summary>
    public string Reading => $"{NumericArray.Describe(Shape)} is read as {ArraySelector.Describe(Axes)}, "
        + $"which gives {Names.Listed([.. Enum.GetValues<DataAxis>().Intersect(Axes).Select(CountOf)], "and")}";

    /// <summary>In the other kind of file's default order: drops first for .mat, and last for NumPy.</summary>
    public NamedArray InOtherOrder => With(Origin.IsNumPy ? _spec.MatOrder : _spec.NumPyOrder);

    public NamedArray Transposed => field ??= With(Array.ConvertAll(Axes, axis =>
        axis switch { DataAxis.Array => DataAxis.User, DataAxis.User => DataAxis.Array, _ => axis }));

    private bool HasEqualAntennaAxes => Along(DataAxis.Antenna).All(axis => axis.Size == Antennas);

    /// <summary>The real part. An index of an axis that the array lacks is ignored.</summary>
    public override double this[TableIndex at] => _values.Real[OffsetOf(at)];

    /// <summary>The entry for these antennas, of which the first is that of the earlier axis.</summary>
    public Complex this[TableIndex at, int antenna, int otherAntenna = 0] =>
        EntryAt(OffsetOf(at) + (antenna * _antennaStrides[0]) + (otherAntenna * _antennaStrides[1]));

    /// <summary>Throws if the axes do not fit the shape, or if an entry is not allowed.</summary>
    public static NamedArray Of(NumericArray values, ArraySpec spec, ArrayOrigin origin, double? noPathValue)
    {
        var isWhole = origin.IsOurs && !origin.IsNumPy && values.Shape.Length == spec.MatOrder.Length;
        var axes = origin.Selector.Axes ?? (isWhole ? spec.MatOrder : spec.DefaultAxes(values.Shape, origin.IsNumPy));
        if (!origin.IsNumPy && axes.Length == 1 && values.Shape is [1, _] or [_, 1])
        {
            values = values with { Shape = [values.Length] };
        }

        // MATLAB omits trailing axes of size 1.
        var hasItsAxes = axes.Length == values.Shape.Length
            || (axes.Length > values.Shape.Length && origin.Kind == FileKind.Mat);
        var size = $"the array's size is ({NumericArray.Describe(values.Shape)})";
        if (values.Length == 0 || !hasItsAxes)
        {
            var cause = values.Length == 0 ? "so it is empty. Save it again"
                : origin.Selector.Axes is not null ? $"but {ArraySelector.Describe(axes)} names {axes.Length} of "
                    + $"{values.Shape.Length} axes. Name each axis, also one of size 1"
                : $"but {spec.Noun} are {ArraySelector.Describe(axes)}. Reshape it, or write FILE[AXES]";
            throw new InputException(new Place(origin.Source), $"{size}, {cause}.");
        }

        var array = new NamedArray(values, axes, spec, origin, noPathValue);
        array.RequireValid();
        return array;
    }

    public override Place PlaceOf(TableIndex at) => Origin.Text?.PlaceOf(OffsetOf(at)) ?? new(Source);

    public override string Locate(TableIndex at) => Origin.Text?.Locate(OffsetOf(at))
        ?? (Axes.Contains(DataAxis.Array) ? $"array {at.Array + 1}, " : "")
        + $"user {at.User + 1}{(Drops is null ? "" : $", drop {at.Drop + 1}")}: ";

    /// <summary>Gains with no stated axes are transposed if only that fits.</summary>
    public override PairTable FittedTo(NetworkSize network)
    {
        if (Fits(network))
        {
            return this;
        }

        if (_spec.IsGains && !HasStatedAxes && Transposed.Fits(network))
        {
            return Transposed;
        }

        var cells = Cells is null ? "" : $" in {Names.Count(network.Cells, "cell")}";
        var advice = FittingAxes(network) is [_, ..] fitting
            ? $"These axes would fit: {Names.Alternatives([.. fitting.Select(Origin.Stating)])}."
            : "No order of its axes gives those sizes.";
        advice += _spec.IsGains ? " With no site files, network.cells or per_cell, the file gives the sizes." : "";
        throw new InputException(
            new Place(Source),
            $"{Reading}, but the network has {Names.Count(network.Arrays, "array")} and "
            + $"{Names.Count(network.Users, "user")}{cells}. {advice}");
    }

    public bool Fits(NetworkSize network) => Users == network.Users && HasEqualAntennaAxes
        && (SizeOf(DataAxis.Array) ?? network.Arrays) == network.Arrays && (Cells ?? network.Cells) == network.Cells;

    private NamedArray With(DataAxis[] axes) => new(_values, axes, _spec, Origin, NoPathValue);

    // Joining two axes fits by chance more often, so it is suggested only where nothing simpler fits.
    private DataAxis[][] FittingAxes(NetworkSize network)
    {
        IEnumerable<DataAxis[]> all = Shape.Length > MaxAxesSearched ? [] : [[]];
        var names = Enum.GetValues<DataAxis>().Where(axis => axis != DataAxis.Cell || network.Cells > 1);
        all = Shape.Aggregate(all, (heads, _) => heads.SelectMany(_ => names, (head, n) => head.Append(n).ToArray()));
        var fitting = all.Where(axes => _spec.WhyNot(axes) is null && With(axes).Fits(network));
        var simplest = fitting.GroupBy(axes => axes.Count(axis => axis == DataAxis.User)).MinBy(group => group.Key);
        return [.. simplest?.Take(MaxAxesSuggested) ?? []];
    }

    private void RequireValid()
    {
        var cause = !HasEqualAntennaAxes ? "its two axes of antennas differ in size"
            : Axes.Contains(DataAxis.Array) && Arrays % Cells > 0 ? "the arrays cannot be split equally among the cells"
            : null;
        if (cause is not null)
        {
            throw new InputException(new Place(Source), $"{Reading}, but {cause}. Check the axes.");
        }

        if (_spec.WhyInvalid is { } whyInvalid)
        {
            ForEach((at, value) =>
            {
                if (whyInvalid(value) is { } rule)
                {
                    throw new InputException(PlaceOf(at), $"{Locate(at)}found {Numbers.Rounded(value)}, but {rule}");
                }
            });
        }
    }

    private Complex EntryAt(int offset) => new(_values.Real[offset], _values.Imaginary?[offset] ?? 0);

    private int OffsetOf(TableIndex at)
    {
        var offset = (at.Drop * _dropStride) + (at.Array * _arrayStride);
        var rest = at.User;
        foreach (var (size, stride) in _userAxes)
        {
            (rest, var index) = Math.DivRem(rest, size);
            offset += index * stride;
        }

        return offset;
    }

    private IEnumerable<(int Size, int Stride)> Along(DataAxis name) => Enumerable.Range(0, Axes.Length)
        .Where(axis => Axes[axis] == name)
        .Select(axis => (axis < Shape.Length ? Shape[axis] : 1, _values.Stride(axis)));

    private string CountOf(DataAxis axis) =>
        Names.Count(axis == DataAxis.User ? Users : SizeOf(axis)!.Value, Names.Of(axis));

    private int? SizeOf(DataAxis name) => Along(name).Select(axis => (int?)axis.Size).FirstOrDefault();
}
