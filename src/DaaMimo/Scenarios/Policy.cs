using static DaaMimo.Scenarios.Keys;

namespace DaaMimo.Scenarios;

internal enum Policy
{
    Equal, EqualPerCell, Fractional, MaxMin, SumSe, ProportionalFair, MinPower, Given,
    Uniform, SinrProduct, EnergyEfficiency, MinConsumption,
}

/// <summary>What a scenario must know of a policy. Rules, idle keys, columns and checkpoints follow from it.</summary>
/// <param name="Steering">The keys that change its powers, and no other policy's unless that lists them too.</param>
internal sealed record PolicyTraits(params Key[] Steering)
{
    private static readonly Key[] Energy = [BandwidthMhz, AmplifierEfficiency, AntennaW, ArrayW, FronthaulWPerGbps];
    private static readonly (Key, string) Target = (TargetSe, "the SE in bit/s/Hz that each user is to get");
    private static readonly PolicyTraits[] All = Array.ConvertAll(Enum.GetValues<Policy>(), Declare);

    /// <summary>A key that must be given, and what it is to hold.</summary>
    public (Key Key, string Meaning)? Needs { get; private init; }

    /// <summary>Whether all users get the same SE over their weight, so that the weakest limits them all.</summary>
    public bool ServesAllAlike { get; private init; }

    /// <summary>What it does that a beam across several arrays rules out, if anything.</summary>
    public string? NeedsLocalBeams { get; private init; }

    public static PolicyTraits Of(Policy policy) => All[(int)policy];

    public static Policy[] SteeredBy(Key key) =>
        Array.FindAll(Enum.GetValues<Policy>(), policy => Of(policy).Steering.Contains(key));

    private static PolicyTraits Declare(Policy policy) => policy switch
    {
        Policy.Equal or Policy.EqualPerCell or Policy.Uniform => new(),
        Policy.Fractional => new(FractionalExponent, Basis, PeakExponent),
        Policy.Given => new(PowerFile) { Needs = (PowerFile, "a file with your powers") },
        Policy.MaxMin => new(Tolerance, MaxMinSolver) { ServesAllAlike = true },
        Policy.SumSe or Policy.ProportionalFair or Policy.SinrProduct => new(Tolerance),
        Policy.MinPower => new(Tolerance, MaxMinSolver, TargetSe) { Needs = Target, ServesAllAlike = true },
        Policy.EnergyEfficiency => new([Tolerance, MaxMinSolver, TargetSe, .. Energy]),
        Policy.MinConsumption => new([Tolerance, MaxMinSolver, TargetSe, .. Energy])
        {
            Needs = Target,
            ServesAllAlike = true,
            NeedsLocalBeams = "switches single arrays off",
        },
        _ => throw new ArgumentOutOfRangeException(nameof(policy)),
    };
}
