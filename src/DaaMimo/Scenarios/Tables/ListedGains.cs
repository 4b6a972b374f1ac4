namespace DaaMimo.Scenarios.Tables;

/// <summary>A gain table as one network reads it: in a given unit, and perhaps transposed.</summary>
internal sealed class ListedGains
{
    private readonly bool _isTransposed;
    private readonly double _offsetDb;

    /// <summary>Throws if the table does not fit these sizes, or has a value that its unit does not allow.</summary>
    public ListedGains(Scenario scenario, int arrays, int users)
    {
        Table = scenario.GainTable!;
        Unit = scenario.GainUnit;
        _isTransposed = Table.IsTransposedFor(arrays, users);
        _offsetDb = Unit is GainUnit.DbOverNoise or GainUnit.LinearOverNoise ? scenario.Get(Keys.NoisePowerDbm) : 0;
        RequireValidValues();
    }

    public GainTable Table { get; }

    public GainUnit Unit { get; }

    public bool IsLinear => Unit is GainUnit.Linear or GainUnit.LinearOverNoise;

    /// <summary>How to write that there is no path.</summary>
    public string NoPath => IsLinear ? "0" : Unit == GainUnit.LossDb ? "inf" : "-inf";

    public double GainDb(int drop, int array, int user)
    {
        var value = Table[CellOf(drop, array, user)];
        return (IsLinear ? Decibels.FromLinear(value) : Unit == GainUnit.LossDb ? -value : value) + _offsetDb;
    }

    public GainCell CellOf(int drop, int array, int user) =>
        _isTransposed ? new(drop, user, array) : new(drop, array, user);

    private void RequireValidValues()
    {
        var census = Table.Census;
        var inUnit = $"{Keys.GainsUnit} is {Names.Of(Unit)}";
        var firstInfiniteGain = Unit == GainUnit.LossDb ? census.FirstMinusInfinity : census.FirstPlusInfinity;
        Refuse(census.FirstNaN, "found NaN.");
        Refuse(firstInfiniteGain, $"this would be an infinite gain, since {inUnit}.");
        Refuse(IsLinear ? census.FirstNegative : null, $"this is negative, but {inUnit}. Are the gains in dB?");

        void Refuse(GainCell? first, string cause)
        {
            if (first is { } cell)
            {
                var message = $"{Table.Locate(cell)}{cause} For no path, write {NoPath}.";
                throw new InputException(Table.PlaceOf(cell), message);
            }
        }
    }
}
