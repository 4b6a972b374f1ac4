using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Slips;

/// <summary>Input that is valid but probably not what was meant. The text names the likely cause and the fix.</summary>
/// <param name="Topic">Each gets one warning in a study.</param>
internal sealed record Slip(string Topic, Place Place, string Text)
{
    /// <summary>Every slip that the tool knows. To add one, write its test and list it here. A sound scenario must meet none.</summary>
    private static readonly Func<Scenario, IEnumerable<Slip>>[] InInput =
    [
        UnitSlips.Powers,
        UnitSlips.PowerColumn,
        UnitSlips.Noise,
        UnitSlips.PathLoss,
        UnitSlips.SwappedSlopes,
        UnitSlips.Radians,
        UnitSlips.RadianColumns,
        ColumnSlips.Ignored,
        ColumnSlips.Unsorted,
        GainSlips.Linear,
        GainSlips.ZeroForNoPath,
        MatrixSlips.Edges,
        MatrixSlips.Transposed,
        GainSlips.DefaultRings,
    ];

    /// <inheritdoc cref="InInput"/>
    private static readonly Func<Network, IEnumerable<Slip>>[] InNetwork =
    [
        LayoutSlips.DegreesOrKilometres,
        LayoutSlips.OutsideTheCell,
        LayoutSlips.WiderThanThePeriod,
        LayoutSlips.BrokenReuse,
        GainSlips.TooHigh,
        GainSlips.NotOverTheNoise,
        UserSlips.FaintOrLoud,
        UserSlips.StrongerCell,
        UserSlips.Unserved,
        UserSlips.FarBelowTheRest,
    ];

    public static IEnumerable<Slip> In(Scenario scenario) => InInput.SelectMany(find => find(scenario));

    public static IEnumerable<Slip> In(Network network) => InNetwork.SelectMany(find => find(network));

    public static Slip AtKey(Scenario scenario, Key key, string text) =>
        new($"{key} value", scenario.PlaceOf(key), $"{key} is {ValueKind.Format(scenario.Value(key))}, {text}");
}
