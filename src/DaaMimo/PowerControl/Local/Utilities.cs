namespace DaaMimo.PowerControl.Local;

/// <summary>An objective that sums a rising function U of each user's SINR.</summary>
internal interface IUtility
{
    double Value(double sinr);

    /// <summary>U′.</summary>
    double Slope(double sinr);

    /// <summary>What the tolerance is relative to.</summary>
    double Scale(double objective, int users);
}

/// <summary>Σ SE, up to a constant factor. It may give a weak user nothing.</summary>
internal sealed class SumSe : IUtility
{
    public double Value(double sinr) => SpectralEfficiency.Nats(sinr);

    public double Slope(double sinr) => 1 / (1 + sinr);

    public double Scale(double objective, int users) => objective;
}

/// <summary>Σ log SE, up to a constant.</summary>
internal sealed class ProportionalFair : IUtility
{
    public double Value(double sinr) => Math.Log(SpectralEfficiency.Nats(sinr));

    public double Slope(double sinr) => 1 / ((1 + sinr) * SpectralEfficiency.Nats(sinr));

    public double Scale(double objective, int users) => users;
}
