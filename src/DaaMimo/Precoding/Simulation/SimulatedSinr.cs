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

    /// <param name="wanted">Re g_uu in each realization. Its mean is real for any MMSE estimate.</param>
    /// <param name="total">Σ_v |g_uv|² in each realization.</param>
    public static SimulatedSinr From(double[] wanted, double[] total)
    {
        double mean = wanted.Mean(), power = total.Mean();
        var disturbance = power - (mean * mean) + 1;
        var root = mean / Math.Sqrt(disturbance);

        // The delta method: each realization's first-order effect on the root.
        var effects = new RunningStatistics(wanted.Zip(total, Effect));
        var skewness = double.IsFinite(effects.Skewness) ? effects.Skewness : 0;
        return new(root, effects.StandardDeviation / Math.Sqrt(wanted.Length), skewness, wanted.Length);

        double Effect(double g, double p) => ((1 + (root * root)) * g / Math.Sqrt(disturbance)) - (root * p / (2 * disturbance));
    }

    /// <summary>How many standard errors a normal mean exceeds, to either side, with this chance.</summary>
    public static double Quantile(double chance, int realizations) =>
        -StudentT.InvCDF(0, 1, Math.Min(realizations - 1, 10_000), chance / 2);

    /// <param name="sinr">What the run says.</param>
    /// <param name="quantile">From <see cref="Quantile"/>.</param>
    /// <param name="itsRealizations">The blocks that the run's SINR was sampled from, if it was.</param>
    public bool AgreesWith(double sinr, double quantile, double itsRealizations = double.PositiveInfinity)
    {
        // A block of the sampler scatters no more than one of these, since it averages over the errors of the estimates.
        var stderr = RootStderr * Math.Sqrt(1 + (Realizations / itsRealizations));

        // Received powers are skewed, which fattens one tail; this is Cornish and Fisher's correction for it. The samples
        // that land in that tail are those short of large values, and they show about half the true skewness.
        var skewness = Math.Clamp(2 * Math.Abs(Skewness), 2, 12);
        var threshold = quantile + (skewness * ((2 * quantile * quantile) + 1) / (6 * Math.Sqrt(Math.Min(Realizations, itsRealizations))));
        return Math.Abs(Root - Math.Sqrt(sinr)) <= threshold * stderr;
    }
}
