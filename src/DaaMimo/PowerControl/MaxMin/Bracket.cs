namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// Bounds on the max-min SINR. The lower one is the least SINR of amplitudes within the limits, and the upper one comes
/// from a certificate. Nothing else can move them, so no solver's fault can make the gap untrue.
/// </summary>
internal sealed class Bracket
{
    private Bracket(PowerProblem problem, double[] amplitudes, double lower, Certificate proof) =>
        (Problem, Amplitudes, Lower, Proof) = (problem, amplitudes, lower, proof);

    public PowerProblem Problem { get; }

    public double[] Amplitudes { get; }

    public double Lower { get; }

    public Certificate Proof { get; }

    public double Upper => Proof.UpperBound;

    /// <summary>Ends that cross by rounding count as that far apart.</summary>
    public double Gap => Math.Abs((Upper / Lower) - 1);

    public static Bracket Initial(PowerProblem problem, Certificate start) =>
        new Bracket(problem, [], 0, start).Raise(problem.Starts[0]()).Raise(start.Directions.Amplitudes);

    /// <summary>Scales the amplitudes to a peak load of 1, and keeps them if they do better.</summary>
    public Bracket Raise(double[] amplitudes)
    {
        var scaled = Problem.Limits.ScaleToLimit(amplitudes);
        return At(scaled) is var raised && raised.Lower > Lower && Vectors.Min(scaled) >= 0 ? raised : this;
    }

    public Bracket Cap(Certificate proof) => proof.UpperBound < Upper ? new(Problem, Amplitudes, Lower, proof) : this;

    /// <summary>The same bracket with all users' SINRs equal.</summary>
    public Bracket Balance()
    {
        var balanced = Balancing.Equalise(Problem, Amplitudes);
        return Problem.Limits.PeakLoad(balanced) <= 1 + Tolerances.Load ? At(balanced) : this;
    }

    private Bracket At(double[] amplitudes) =>
        new(Problem, amplitudes, Vectors.Min(Problem.Beams.Receive(amplitudes).Sinrs()), Proof);
}

/// <summary>When a search for the max-min SINR may stop.</summary>
/// <param name="Gap">That of the bracket.</param>
/// <param name="Target">It only has to be shown out of reach, or feasible by half the room in dB above it.</param>
internal sealed record Goal(double Gap, double? Target)
{
    public bool IsMetBy(Bracket bracket) => bracket.Gap <= Gap || (Target is { } target && Decides(bracket, target));

    private static bool Decides(Bracket bracket, double target) =>
        bracket.Upper < target || bracket.Lower > Math.Sqrt(target) * Math.Sqrt(bracket.Upper);
}
