namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// What is known of the max-min SINR. The lower end is the least SINR of amplitudes within the limits, and the upper end
/// comes from a certificate. Nothing else can move them, so no solver's fault can make the gap untrue.
/// </summary>
internal sealed class Bracket
{
    private Bracket(double[] amplitudes, double lower, double upper) => (Amplitudes, Lower, Upper) = (amplitudes, lower, upper);

    public double[] Amplitudes { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Ends that cross by rounding count as that far apart.</summary>
    public double Gap => Math.Abs((Upper / Lower) - 1);

    public static Bracket Initial(PowerProblem problem, Certificate certificate) => new Bracket([], 0, certificate.UpperBound)
        .Raise(problem, EqualPerCell.Allocate(problem).Amplitudes)
        .Raise(problem, certificate.Directions.Amplitudes);

    /// <summary>Scales the amplitudes to a peak load of 1, and keeps them if they do better.</summary>
    public Bracket Raise(PowerProblem problem, double[] amplitudes)
    {
        var scaled = problem.Limits.ScaleToLimit(amplitudes);
        return At(problem, scaled) is var raised && raised.Lower > Lower && Vectors.Min(scaled) >= 0 ? raised : this;
    }

    public Bracket Cap(Certificate certificate) => certificate.UpperBound < Upper ? new(Amplitudes, Lower, certificate.UpperBound) : this;

    /// <summary>The same bracket with all users' SINRs equal.</summary>
    public Bracket Balance(PowerProblem problem)
    {
        var balanced = Balancing.Equalise(problem, Amplitudes);
        return problem.Limits.PeakLoad(balanced) <= 1 + 1e-12 ? At(problem, balanced) : this;
    }

    private Bracket At(PowerProblem problem, double[] amplitudes) =>
        new(amplitudes, Vectors.Min(problem.Beams.Receive(amplitudes).Sinrs()), Upper);
}
