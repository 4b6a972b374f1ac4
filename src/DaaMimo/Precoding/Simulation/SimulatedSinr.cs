using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// A SINR estimated from samples. The statistics are those of its square root, E g_uu / √(Σ E|g_uv|² − |E g_uu|² + 1),
/// which stays near normal even where the signal is lost in the sampling noise.
/// </summary>
internal sealed record SimulatedSinr(double Root, double RootStderr, double Skewness, int Realizations)
{
    public double Sinr => Root * Root;

    /// <summary>The standard deviation of the square of a normal variable.</summary>
    public double Stderr => RootStderr * Math.Sqrt((4 * Root * Root) + (2 * RootStderr * RootStderr));

    /// <param name="desired">Re g_uu in each realization. Each beam is turned so that its mean is real.</param>
    /// <param name="total">Σ_v |g_uv|² in each realization.</param>
    public static SimulatedSinr From(double[] desired, double[] total)
    {
        double mean = desired.Mean(), power = total.Mean();
        var denominator = power - (mean * mean) + 1;
        var root = mean / Math.Sqrt(denominator);

        // The delta method: each realization's first-order effect on the root.
        var effects = new RunningStatistics(desired.Zip(total, Effect));
        var skewness = double.IsFinite(effects.Skewness) ? effects.Skewness : 0;
        return new(root, effects.StandardDeviation / Math.Sqrt(desired.Length), skewness, desired.Length);

        double Effect(double g, double p) =>
            ((1 + (root * root)) * g / Math.Sqrt(denominator)) - (root * p / (2 * denominator));
    }

    /// <summary>How many standard errors a normal mean exceeds, to either side, with this chance.</summary>
    public static double Quantile(double chance, int realizations) =>
        -StudentT.InvCDF(0, 1, Math.Min(realizations - 1, 10_000), chance / 2);

    /// <param name="sinr">What the run says.</param>
    /// <param name="quantile">From <see cref="Quantile"/>.</param>
    /// <param name="itsRealizations">The blocks that the run's SINR was sampled from, if it was.</param>
    public bool AgreesWith(double sinr, double quantile, double itsRealizations = double.PositiveInfinity)
    {
        // A block of the sampler scatters no more than one of these, since it averages over the estimation errors.
        var stderr = RootStderr * Math.Sqrt(1 + (Realizations / itsRealizations));

        // Received powers are skewed, which fattens one tail; this is the Cornish–Fisher correction for it. The samples
        // that land in that tail are those short of large values, and they show about half the true skewness.
        var skewness = Math.Clamp(2 * Math.Abs(Skewness), 2, 12);
        var count = Math.Min(Realizations, itsRealizations);
        var threshold = quantile + (skewness * ((2 * quantile * quantile) + 1) / (6 * Math.Sqrt(count)));
        return Math.Abs(Root - Math.Sqrt(sinr)) <= threshold * stderr;
    }
}
