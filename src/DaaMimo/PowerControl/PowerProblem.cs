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

    /// <summary>Kept, since the local searches start from it too.</summary>
    public Allocation MaxMinByNewton => field ??= MaxMinPolicy.Allocate(this, usesBisection: false);

    /// <summary>About the cost of one pass over the coefficients.</summary>
    public double PassOperations => 4.0 * Beams.Count * Users;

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
