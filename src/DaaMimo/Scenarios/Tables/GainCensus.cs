namespace DaaMimo.Scenarios.Tables;

/// <summary>What kinds of value a table holds, from one pass over it. That tells whether they can be in a given unit.</summary>
internal sealed class GainCensus
{
    private long _upToOne, _aboveOne;

    public GainCensus(GainTable table) => table.ForEach(Note);

    public GainCell? FirstNaN { get; private set; }

    public GainCell? FirstPlusInfinity { get; private set; }

    public GainCell? FirstMinusInfinity { get; private set; }

    /// <summary>−∞ counts.</summary>
    public GainCell? FirstNegative { get; private set; }

    public GainCell? FirstZero { get; private set; }

    /// <summary>Of the finite values that are not zero.</summary>
    public double Least { get; private set; } = double.PositiveInfinity;

    /// <inheritdoc cref="Least"/>
    public double Greatest { get; private set; } = double.NegativeInfinity;

    /// <summary>Gains over the noise may lie around 0 dB, but hardly all above it and most within 1 dB.</summary>
    public bool LooksLinear => Least > 0 && _upToOne > _aboveOne;

    private void Note(GainCell cell, double value)
    {
        FirstNegative ??= value < 0 ? cell : null;
        if (double.IsFinite(value) && value != 0)
        {
            (Least, Greatest) = (double.MinNative(Least, value), double.MaxNative(Greatest, value));
            _upToOne += value <= 1 ? 1 : 0;
            _aboveOne += value > 1 ? 1 : 0;
            return;
        }

        FirstNaN ??= double.IsNaN(value) ? cell : null;
        FirstPlusInfinity ??= value > 0 ? cell : null;
        FirstMinusInfinity ??= value < 0 ? cell : null;
        FirstZero ??= value == 0 ? cell : null;
    }
}
