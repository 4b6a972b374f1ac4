namespace DaaMimo.PowerControl.Local;

/// <summary>Σ log SE, up to a constant.</summary>
internal sealed class ProportionalFair : IUtility
{
    public double Value(double sinr) => Math.Log(SpectralEfficiency.Nats(sinr));

    public double Slope(double sinr) => 1 / ((1 + sinr) * SpectralEfficiency.Nats(sinr));

    public double Scale(double objective, int users) => users;
}
