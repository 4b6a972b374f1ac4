namespace DaaMimo.PowerControl;

internal static class SpectralEfficiency
{
    /// <summary>The pre-log factor · log₂(1 + SINR), in bit/s/Hz.</summary>
    public static double Of(double sinr, double preLog) => preLog * Nats(sinr) / Math.Log(2);

    /// <summary>The SINR that gives an SE. Kahan's correction keeps the digits of a tiny one here too.</summary>
    public static double SinrFor(double se, double preLog)
    {
        var nats = se / preLog * Math.Log(2);
        var sum = Math.Exp(nats);
        return sum == 1 ? nats : nats > 1 ? sum - 1 : (sum - 1) * nats / Math.Log(sum);
    }

    /// <summary>ln(1 + SINR). Kahan's correction keeps the digits of a tiny SINR; .NET's LogP1 does not.</summary>
    public static double Nats(double sinr) =>
        1 + sinr is var sum && sum == 1 ? sinr : Math.Log(sum) * sinr / (sum - 1);
}
