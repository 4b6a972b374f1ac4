namespace DaaMimo.PowerControl;

/// <summary>What the solvers take for "near enough", and why. All are relative.</summary>
internal static class Tolerances
{
    /// <summary>A search aims at this share of the user's tolerance, so that rounding cannot undo its proof.</summary>
    public const double GapShare = 0.99;

    /// <summary>A load this far above 1 is rounding in the sum of powers, and counts as within the limit.</summary>
    public const double Load = 1e-12;

    /// <summary>Powers that ignore the limits are over them only past this load, as users round theirs.</summary>
    public const double OverLimit = 1.01;

    /// <summary>Balancing stops at this spread of the SINRs, a hundredth of the tightest tolerance.</summary>
    public const double EqualSinrs = 1e-11;

    /// <summary>Min-power aims this far above its target, so that rounding leaves nobody short of it.</summary>
    public const double TargetMargin = 1e-12;

    /// <summary>A higher target is sought as this, which is beyond any radio, but whose square is a double.</summary>
    public const double MaxTarget = 1e60;

    /// <summary>The bracket judges a cone solver's iterates, so that runs until precision runs out.</summary>
    public const double ConeResidual = 1e-14;

    /// <summary>Armijo's condition: a step must bring this share of what its slope promises.</summary>
    public const double SufficientDecrease = 1e-4;

    /// <summary>Max-min equalises the ratios λ/h to this share of its gap, since more would not yet pay.</summary>
    public const double SpreadOverGap = 1e-4;

    /// <summary>Rounding in h allows no smaller spread of the ratios.</summary>
    public const double MinSpread = 1e-11;

    /// <summary>Min-power settles its directions to this share of its gap, since more would not yet pay.</summary>
    public const double AccuracyOverGap = 1e-2;

    /// <summary>Two sums of positive terms that differ by less are equal but for rounding.</summary>
    public const double Rounding = 1e-14;

    /// <summary>The same for a sum of logarithms, or a load after a Newton step: each loses one more digit.</summary>
    public const double CoarseRounding = 1e-13;
}

/// <summary>When the iterative methods give up. Each default is several times what the stress tests need.</summary>
internal sealed record StepLimits(
    int Newton = 100, int Bisection = 100, int Cone = 80, int Ascent = 100_000, int Passes = 300);
