using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl;

/// <param name="Tolerance">The relative gap at which a search stops.</param>
internal sealed record SolverOptions(Algorithm Algorithm, double Tolerance, StepLimits StepLimits);

/// <summary>
/// What a policy works from. Policies return amplitudes x, where x² is a beam's power. This is a class and not a
/// record, so that no copy with other beams or options can inherit its solution.
/// </summary>
internal sealed class PowerProblem(Beams beams, PowerLimits limits, SolverOptions options, Workers workers)
{
    private readonly Dictionary<Algorithm, Allocation> _maxMin = [];

    public Beams Beams => beams;

    public PowerLimits Limits => limits;

    public SolverOptions Options => options;

    public Workers Workers => workers;

    public int Users => beams.Users;

    /// <summary>Heuristic amplitudes within the limits, from which the searches start.</summary>
    public Func<double[]>[] Starts { get; init; } = [() => ClosedFormPolicies.Uniform(limits)];

    /// <summary>Each user's weight on its SE.</summary>
    public double[] Weights { get; init; } = Vectors.From(beams.Users, _ => 1);

    public bool IsWeighted => Array.Exists(Weights, weight => weight != 1);

    /// <summary>The local searches start from it, whichever solver is chosen.</summary>
    public Allocation MaxMinByNewton => MaxMinBy(Algorithm.Newton);

    /// <summary>About the cost of one pass over the coefficients.</summary>
    public double PassOperations => 4.0 * Beams.Count * Users;

    /// <summary>Kept, since several policies need it.</summary>
    public Allocation MaxMinBy(Algorithm algorithm) => _maxMin.GetValueOrDefault(algorithm)
        ?? (_maxMin[algorithm] = MaxMinPolicy.Compute(With(options with { Algorithm = algorithm })));

    /// <summary>The SINR at which each user has its weight times an SE.</summary>
    public double[] Targets(double se, double preLog) =>
        Array.ConvertAll(Weights, weight => SpectralEfficiency.SinrFor(weight * se, preLog));

    public bool Meets(double[] amplitudes, double[] targets) =>
        beams.Receive(amplitudes).Sinrs().Zip(targets).All(own => own.First >= own.Second * (1 - Tolerances.Rounding));

    /// <summary>The problem with weights of 1 in which these SINRs count as 1.</summary>
    public PowerProblem Over(double[] sinrs) => new(beams.Over(sinrs), limits, options, workers) { Starts = Starts };

    public PowerProblem With(SolverOptions other) =>
        new(beams, limits, other, workers) { Starts = Starts, Weights = Weights };

    /// <summary>A point between two, which meets any targets and limits that both do.</summary>
    public double[] Mix(double[] x, double[] other, double share) =>
        Vectors.From(x.Length, e => beams.Form.Mix(x[e], other[e], share));

    /// <summary>The amplitudes, with each user's multiplied by the root of its factor.</summary>
    public double[] WithPowers(double[] amplitudes, double[] factors) =>
        Vectors.From(amplitudes.Length, beam => amplitudes[beam] * Math.Sqrt(factors[Beams.UserOf[beam]]));

    /// <summary>What each user's amplitudes cost, at a price for each beam's power.</summary>
    public double[] CostByUser(double[] amplitudes, double[] beamPrices)
    {
        var costs = new double[Users];
        for (var beam = 0; beam < amplitudes.Length; beam++)
        {
            costs[Beams.UserOf[beam]] += beamPrices[beam] * amplitudes[beam] * amplitudes[beam];
        }

        return costs;
    }

    /// <summary>Fills a matrix with the interference from each user's beams (rows) at each user (columns).</summary>
    public Matrix Interference(double[] amplitudes, Matrix interference)
    {
        Workers.For(Users, PassOperations, user =>
        {
            var row = interference.Row(user);
            row.Clear();
            Beams.AddInterference(user, amplitudes, row, row);
        });
        return interference;
    }
}
