namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// Bounds on the max-min SINR. The lower one is the least SINR of amplitudes within the limits, and the upper one comes
/// from a certificate. Nothing else can move them, so no solver's fault can make the gap untrue.
/// </summary>
internal sealed class Bracket
{
    private Bracket(double[] amplitudes, double lower, Certificate proof) =>
        (Amplitudes, Lower, Proof) = (amplitudes, lower, proof);

    public double[] Amplitudes { get; }

    public double Lower { get; }

    public Certificate Proof { get; }

    public double Upper => Proof.UpperBound;

    /// <summary>Ends that cross by rounding count as that far apart.</summary>
    public double Gap => Math.Abs((Upper / Lower) - 1);

    public static Bracket Initial(PowerProblem problem, Certificate start) => new Bracket([], 0, start)
        .Raise(problem, problem.Starts[0]())
        .Raise(problem, start.Directions.Amplitudes);

    /// <summary>Scales the amplitudes to a peak load of 1, and keeps them if they do better.</summary>
    public Bracket Raise(PowerProblem problem, double[] amplitudes)
    {
        var scaled = problem.Limits.ScaleToLimit(amplitudes);
        return At(problem, scaled) is var raised && raised.Lower > Lower && Vectors.Min(scaled) >= 0 ? raised : this;
    }

    public Bracket Cap(Certificate proof) => proof.UpperBound < Upper ? new(Amplitudes, Lower, proof) : this;

    /// <summary>The same bracket with all users' SINRs equal.</summary>
    public Bracket Balance(PowerProblem problem)
    {
        var balanced = Balancing.Equalise(problem, Amplitudes);
        return problem.Limits.PeakLoad(balanced) <= 1 + Tolerances.Load ? At(problem, balanced) : this;
    }

    private Bracket At(PowerProblem problem, double[] amplitudes) =>
        new(amplitudes, Vectors.Min(problem.Beams.Receive(amplitudes).Sinrs()), Proof);
}

/// <summary>When a search for the max-min SINR may stop.</summary>
/// <param name="Gap">That of the bracket.</param>
/// <param name="Sinr">A target that only has to be shown feasible, by half of the room in dB above it.</param>
/// <param name="Hopeless">An upper bound below this is all that needs to be known.</param>
internal sealed record Goal(double Gap, double Sinr, double Hopeless)
{
    public bool IsMetBy(Bracket bracket) =>
        bracket.Gap <= Gap || bracket.Lower > Math.Sqrt(Sinr) * Math.Sqrt(bracket.Upper) || bracket.Upper < Hopeless;
}
