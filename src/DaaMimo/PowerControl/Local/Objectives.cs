namespace DaaMimo.PowerControl.Local;

/// <summary>What a local search maximises: a smooth function f of the users' SINRs and the total power.</summary>
internal interface IObjective
{
    double Value(double[] sinrs, double power);

    /// <summary>∂f/∂SINR for each user, and −∂f/∂power.</summary>
    (double[] BySinr, double PowerPrice) Slopes(double[] sinrs, double power);

    /// <summary>What the tolerance is relative to.</summary>
    double Scale(double value);
}

/// <summary>The weighted sum of a rising function U of each user's SINR.</summary>
/// <param name="slope">U′.</param>
internal abstract class Utility(double[] weights, Func<double, double> utility, Func<double, double> slope) : IObjective
{
    public double Value(double[] sinrs, double power)
    {
        var sum = 0.0;
        for (var user = 0; user < sinrs.Length; user++)
        {
            sum += weights[user] * utility(sinrs[user]);
        }

        return sum;
    }

    public (double[] BySinr, double PowerPrice) Slopes(double[] sinrs, double power) =>
        (Vectors.From(sinrs.Length, user => weights[user] * slope(sinrs[user])), 0);

    /// <summary>For a sum of logarithms, whose value has no scale of its own.</summary>
    public virtual double Scale(double value) => Vectors.Sum(weights);
}

/// <summary>Σ SE, up to a constant factor. It may give a weak user nothing.</summary>
internal sealed class SumSe(double[] weights) : Utility(weights, SpectralEfficiency.Nats, sinr => 1 / (1 + sinr))
{
    public override double Scale(double value) => value;
}

/// <summary>Σ log SE, up to a constant.</summary>
internal sealed class ProportionalFair(double[] weights) : Utility(
    weights,
    utility: sinr => Math.Log(SpectralEfficiency.Nats(sinr)),
    slope: sinr => 1 / ((1 + sinr) * SpectralEfficiency.Nats(sinr)));

/// <summary>Σ log SINR.</summary>
internal sealed class SinrProduct(double[] weights) : Utility(weights, Math.Log, sinr => 1 / sinr);
