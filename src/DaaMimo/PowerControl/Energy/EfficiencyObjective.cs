using DaaMimo.PowerControl.Local;

namespace DaaMimo.PowerControl.Energy;

/// <summary>The consumed power, in any unit: a fixed part, a part for the transmit power, and one for the rates.</summary>
/// <param name="PerNat">For each user, the cost of a unit of ln(1 + SINR).</param>
internal sealed record Consumption(double Fixed, double PerPower, double[] PerNat);

/// <summary>
/// The logarithm of rate over consumed power. Targets enter as an augmented Lagrangian: with the slack c = ln(SINR/γ),
/// a multiplier ν and a penalty ρ, each adds (ν² − max(0, ν − ρ·c)²)/2ρ.
/// </summary>
internal sealed record EfficiencyObjective(Consumption Consumption) : IObjective
{
    /// <summary>γ, by user. Empty for none.</summary>
    public double[] Targets { get; init; } = [];

    public double[] Multipliers { get; init; } = [];

    public double[] Penalties { get; init; } = [];

    public double Slack(double[] sinrs, int user) => Math.Log(sinrs[user] / Targets[user]);

    /// <summary>max(0, ν − ρ·c): the next multipliers.</summary>
    public double[] Pulls(double[] sinrs) =>
        Vectors.From(Targets.Length, user => Math.Max(0, Multipliers[user] - (Penalties[user] * Slack(sinrs, user))));

    public double Value(double[] sinrs, double power)
    {
        var (rate, consumed) = Totals(sinrs, power);
        var value = Math.Log(rate / consumed);
        for (var user = 0; user < Targets.Length; user++)
        {
            // The same, with no cancellation where ν is large.
            var slack = Math.Min(Slack(sinrs, user), Multipliers[user] / Penalties[user]);
            value += slack * (Multipliers[user] - (Penalties[user] * slack / 2));
        }

        return value;
    }

    public (double[] BySinr, double PowerPrice) Slopes(double[] sinrs, double power)
    {
        var (rate, consumed) = Totals(sinrs, power);
        var slopes = Vectors.From(sinrs.Length, u => ((1 / rate) - (Consumption.PerNat[u] / consumed)) / (1 + sinrs[u]));
        foreach (var (user, pull) in Pulls(sinrs).Index())
        {
            slopes[user] += pull / sinrs[user];
        }

        return (slopes, Consumption.PerPower / consumed);
    }

    public double Scale(double value) => 1 + Vectors.Sum(Multipliers);

    private (double Rate, double Consumed) Totals(double[] sinrs, double power)
    {
        var nats = Array.ConvertAll(sinrs, SpectralEfficiency.Nats);
        var consumed = Consumption.Fixed + (Consumption.PerPower * power) + Vectors.Dot(Consumption.PerNat, nats);
        return (Vectors.Sum(nats), consumed);
    }
}
