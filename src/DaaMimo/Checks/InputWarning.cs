using DaaMimo.Networks;

namespace DaaMimo.Checks;

/// <summary>Input that is valid but probably not what was meant. The text names the likely cause and the fix.</summary>
/// <param name="Topic">Each gets one warning in a study.</param>
internal sealed record InputWarning(string Topic, Place Place, string Text)
{
    /// <summary>Every warning that the tool knows. To add one, write its test and list it here. A sound scenario must meet none.</summary>
    private static readonly Func<Scenario, IEnumerable<InputWarning>>[] InInput =
    [
        UnitWarnings.Powers,
        UnitWarnings.PowerColumn,
        UnitWarnings.Noise,
        UnitWarnings.PathLoss,
        UnitWarnings.SwappedSlopes,
        UnitWarnings.Radians,
        UnitWarnings.RadianColumns,
        ColumnWarnings.Ignored,
        ColumnWarnings.Unsorted,
        GainWarnings.Linear,
        GainWarnings.ZeroForNoPath,
        MatrixWarnings.Edges,
        MatrixWarnings.Transposed,
        GainWarnings.DefaultRings,
    ];

    /// <inheritdoc cref="InInput"/>
    private static readonly Func<Scenario, Network, IEnumerable<InputWarning>>[] InNetwork =
    [
        LayoutWarnings.DegreesOrKilometres,
        LayoutWarnings.OutsideTheCell,
        LayoutWarnings.WiderThanThePeriod,
        LayoutWarnings.BrokenReuse,
        GainWarnings.TooHigh,
        GainWarnings.NotOverTheNoise,
        UserWarnings.FaintOrLoud,
        UserWarnings.StrongerCell,
        UserWarnings.Unserved,
        UserWarnings.FarBelowTheRest,
    ];

    public static IEnumerable<InputWarning> In(Scenario scenario) => InInput.SelectMany(find => find(scenario));

    public static IEnumerable<InputWarning> In(Scenario scenario, Network network) => InNetwork.SelectMany(find => find(scenario, network));

    public static InputWarning AtKey(Scenario scenario, Key key, string text) =>
        new($"{key} value", scenario.PlaceOf(key), $"{key} is {ValueKind.Format(scenario.Value(key))}, {text}");
}
