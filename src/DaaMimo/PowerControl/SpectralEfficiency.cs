namespace DaaMimo.PowerControl;

internal static class SpectralEfficiency
{
    /// <summary>(1 − τp/τc)·log₂(1 + SINR), in bit/s/Hz.</summary>
    public static double Of(double sinr, double dataShare) => dataShare * Nats(sinr) / Math.Log(2);

    /// <summary>ln(1 + SINR). Kahan's correction keeps the digits of a tiny SINR, which .NET's LogP1 does not.</summary>
    public static double Nats(double sinr) => 1 + sinr is var sum && sum == 1 ? sinr : Math.Log(sum) * sinr / (sum - 1);
}
