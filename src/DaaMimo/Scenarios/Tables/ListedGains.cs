namespace DaaMimo.Scenarios.Tables;

/// <summary>A gain table as one network reads it: in a given unit, and perhaps transposed.</summary>
internal sealed class ListedGains
{
    private readonly double _offsetDb;

    /// <summary>Throws if the table does not fit these sizes, or has a value that its unit does not allow.</summary>
    public ListedGains(Scenario scenario, NetworkSize network)
    {
        Table = scenario.GainTable!.FittedTo(network);
        Unit = scenario.GainUnit;
        IsLinear = scenario.HasLinearGains;
        _offsetDb = scenario.HasGainsOverNoise ? scenario.Get(Keys.NoisePowerDbm) : 0;
        RequireValidValues();
    }

    public PairTable Table { get; }

    public GainUnit Unit { get; }

    public bool IsLinear { get; }

    private string NoPath => IsLinear ? "0" : Unit == GainUnit.LossDb ? "inf" : "-inf";

    public double GainDb(int drop, int array, int user)
    {
        var value = Table[new(drop, array, user)];
        var gainDb = IsLinear ? Decibels.FromLinear(value) : Unit == GainUnit.LossDb ? -value : value;
        return Table.IsNoPath(value) ? double.NegativeInfinity : gainDb + _offsetDb;
    }

    /// <summary>How to say that a value means no path.</summary>
    public string AdviseNoPath(double value) => $"For no path, write {NoPath}, or set {Keys.NoPathValue}: "
        + $"{(double.IsNaN(value) ? "nan" : Numbers.Exact(value))}.";

    private void RequireValidValues()
    {
        var census = Table.Census;
        var inUnit = $"{Keys.GainsUnit} is {Names.Of(Unit)}";
        var firstInfiniteGain = Unit == GainUnit.LossDb ? census.FirstMinusInfinity : census.FirstPlusInfinity;
        Refuse(census.FirstNaN, "found NaN.");
        Refuse(firstInfiniteGain, $"this would be an infinite gain, since {inUnit}.");
        Refuse(IsLinear ? census.FirstNegative : null, $"this is negative, but {inUnit}. Are the gains in dB?");

        void Refuse(TableIndex? first, string cause)
        {
            if (first is { } at)
            {
                throw new InputException(Table.PlaceOf(at), $"{Table.Locate(at)}{cause} {AdviseNoPath(Table[at])}");
            }
        }
    }
}
