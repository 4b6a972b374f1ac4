using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl;

/// <param name="UsesBisection">Whether cone programs take the place of Newton's method.</param>
/// <param name="Tolerance">The relative gap at which a search stops.</param>
internal sealed record SolverOptions(bool UsesBisection, double Tolerance, StepLimits StepLimits);

/// <summary>
/// What a policy works from. Policies return amplitudes x, where x² is a beam's power. This is a class and not a
/// record, so that no copy with other beams or options can inherit its solution.
/// </summary>
internal sealed class PowerProblem(Beams beams, PowerLimits limits, SolverOptions options, Workers workers)
{
    public Beams Beams => beams;

    public PowerLimits Limits => limits;

    public SolverOptions Options => options;

    public Workers Workers => workers;

    public int Users => beams.Users;

    /// <summary>Heuristic amplitudes within the limits, from which the searches start.</summary>
    public Func<double[]>[] Starts { get; init; } = [() => ClosedFormPolicies.Uniform(limits)];

    /// <summary>Each user's weight on its SE. Null if all are 1.</summary>
    public double[]? Weights { get; init; }

    /// <summary>Kept, since the local searches start from it too.</summary>
    public Allocation MaxMinByNewton => field ??= MaxMinPolicy.Allocate(this, usesBisection: false);

    /// <summary>About the cost of one pass over the coefficients.</summary>
    public double PassOperations => 4.0 * Beams.Count * Users;

    /// <summary>Each user's target: the SINR whose SE is the user's weight times that of <paramref name="sinr"/>.</summary>
    public double[] Targets(double sinr)
    {
        // Far beyond any SINR, but its square is still a double.
        const double MaxTarget = 1e60;
        var bits = SpectralEfficiency.Of(Math.Min(sinr, MaxTarget), preLog: 1);
        return Vectors.From(Users, user =>
            Math.Min(MaxTarget, Weights is null ? sinr : SpectralEfficiency.SinrFor(Weights[user] * bits, preLog: 1)));
    }

    /// <summary>The problem with no weights in which these SINRs count as 1.</summary>
    public PowerProblem Over(double[] sinrs, SolverOptions? other = null) =>
        new(beams.Over(sinrs), limits, other ?? options, workers) { Starts = Starts };

    public PowerProblem With(double tolerance, int ascentSteps) => new(
        beams, limits, new(options.UsesBisection, tolerance, options.StepLimits with { Ascent = ascentSteps }), workers);

    /// <summary>A point between two. The feasible set is convex in the powers if beams add in power.</summary>
    public double[] Mix(double[] x, double[] other, double share) => Vectors.From(x.Length, e => beams.AddCoherently
        ? ((1 - share) * x[e]) + (share * other[e])
        : Math.Sqrt(((1 - share) * x[e] * x[e]) + (share * other[e] * other[e])));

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
