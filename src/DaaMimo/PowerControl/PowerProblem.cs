using System.Collections.Concurrent;
using DaaMimo.Precoding;

namespace DaaMimo.PowerControl;

/// <summary>What a policy works from. All policies return amplitudes x, where x² is a beam's power.</summary>
internal sealed record PowerProblem(Beams Beams, PowerLimits Limits, Workers Workers)
{
    public int Users => Beams.Users;

    public StepLimits StepLimits { get; init; } = new();

    /// <summary>Max-min's allocations so far, since the local policies start from one too.</summary>
    public ConcurrentDictionary<(Solver Solver, double Tolerance, StepLimits Limits), Allocation> MaxMinSolved { get; } = [];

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

    /// <summary>Fills a matrix with the interference that each user's beams cause (rows) at each receiver (columns).</summary>
    public Matrix Interference(double[] amplitudes, Matrix interference)
    {
        Workers.For(Users, PassOperations, user =>
        {
            interference.Row(user).Clear();
            Beams.AddNoncoherent(user, amplitudes, interference.Row(user));
            Beams.AddCoherent(user, amplitudes, interference.Row(user));
        });
        return interference;
    }
}

/// <summary>When the iterative methods give up. Each default is several times what the stress tests need.</summary>
internal sealed record StepLimits(int Newton = 100, int Bisection = 100, int Cone = 80, int Ascent = 100_000);
