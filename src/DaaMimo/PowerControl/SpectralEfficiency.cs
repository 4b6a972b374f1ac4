namespace DaaMimo.PowerControl;

internal static class SpectralEfficiency
{
    /// <summary>The share of data samples · log₂(1 + SINR), in bit/s/Hz.</summary>
    public static double Of(double sinr, double dataShare) => dataShare * Nats(sinr) / Math.Log(2);

    /// <summary>The SINR that gives an SE. Kahan's correction keeps the digits of a tiny one here too.</summary>
    public static double SinrFor(double se, double dataShare)
    {
        var nats = se / dataShare * Math.Log(2);
        return Math.Exp(nats) is var sum && sum == 1 ? nats : nats > 1 ? sum - 1 : (sum - 1) * nats / Math.Log(sum);
    }

    /// <summary>ln(1 + SINR). Kahan's correction keeps the digits of a tiny SINR, which .NET's LogP1 does not.</summary>
    public static double Nats(double sinr) => 1 + sinr is var sum && sum == 1 ? sinr : Math.Log(sum) * sinr / (sum - 1);
}
