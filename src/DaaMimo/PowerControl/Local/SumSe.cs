namespace DaaMimo.PowerControl.Local;

/// <summary>Σ SE, up to a constant factor. It may give a weak user nothing.</summary>
internal sealed class SumSe : IUtility
{
    public double Value(double sinr) => SpectralEfficiency.Nats(sinr);

    public double Slope(double sinr) => 1 / (1 + sinr);

    public double Scale(double objective, int users) => objective;
}
