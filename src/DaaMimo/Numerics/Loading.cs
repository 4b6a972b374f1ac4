namespace DaaMimo.Numerics;

/// <summary>
/// The diagonal loadings that are tried in turn on a matrix that rounding may have made indefinite. All are relative to
/// its scale. Each first one is about the rounding of that matrix, and each last one the most that does no harm.
/// </summary>
internal sealed class Loading(double[] steps)
{
    /// <summary>Rounding that covariances have even when they are computed in double precision.</summary>
    public const double OfComputedCovariance = 1e-13;

    /// <summary>A cone solver refines its steps, which undoes a small loading. Each factorisation is costly.</summary>
    public static Loading ConeStep { get; } = new(Ladder(1e-15, growth: 30, max: 1e-6));

    /// <summary>Likewise, but the matrix is smaller, and nearly always definite as it is.</summary>
    public static Loading LinearStep { get; } = new([0, .. Ladder(1e-15, growth: 10, max: 1e-6)]);

    /// <summary>Any loading leaves a direction of descent, and a line search follows.</summary>
    public static Loading BarrierStep { get; } = new(Ladder(1e-14, growth: 100, max: 200));

    /// <summary>Any loading gives sound beams, whose SINRs and residuals are then measured.</summary>
    public static Loading Precoder { get; } = new([0, .. Ladder(1e-15, growth: 10, max: 200)]);

    /// <summary>A noiseless pilot may have a singular covariance. The error is far below that of sampling.</summary>
    public static Loading NoiselessPilot { get; } = new(Ladder(OfComputedCovariance, growth: 10, max: 1e-7));

    /// <summary>An estimation error's covariance is a difference, which is often singular.</summary>
    public static Loading Residual { get; } = new(Ladder(1e-16, growth: 10, max: 1e-6));

    /// <summary>Sites a hair apart have one shadow. This leaves at most 1 % of the deviation independent.</summary>
    public static Loading Shadowing { get; } = new(Ladder(1e-13, growth: 100, max: 1e-4));

    /// <summary>A user's covariance may be as far from definite as its file's precision explains.</summary>
    public static Loading StoredCovariance(double precision) =>
        new([OfComputedCovariance, .. Ladder(precision / 1024, growth: 4, max: precision)]);

    /// <summary>The first loading with which a factorisation succeeds, or null.</summary>
    public double? Try(Func<double, bool> tryFactor)
    {
        var found = Array.FindIndex(steps, loading => tryFactor(loading));
        return found < 0 ? null : steps[found];
    }

    /// <summary>The same for the Cholesky factor of a + loading·scale·I.</summary>
    public double? Factor(Matrix a, double scale, Matrix factor) => Try(loading =>
    {
        a.CopyTo(factor);
        factor.AddToDiagonal(loading * scale);
        return Cholesky.Factor(factor);
    });

    private static double[] Ladder(double first, double growth, double max) =>
        first > max ? [] : [first, .. Ladder(first * growth, growth, max)];
}
