namespace DaaMimo.Networks;

/// <summary>Symmetric layouts are full of exact ties, and rounding must not decide them.</summary>
internal static class Ties
{
    /// <summary>Values within this factor of each other are tied.</summary>
    public const double Factor = 1 + 1e-9;

    /// <summary>The same in dB.</summary>
    public const double Db = 4.343e-9;

    /// <summary>The first of these non-negative values that ties with the least.</summary>
    public static int FirstLeast(double[] values)
    {
        var least = Numerics.Vectors.Min(values) * Factor;
        return Array.FindIndex(values, value => value <= least);
    }
}
