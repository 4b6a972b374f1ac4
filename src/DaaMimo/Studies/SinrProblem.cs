using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Solving;

namespace DaaMimo.Studies;

/// <summary>
/// Power control for any SINR of the form
/// |Σ_{e of u} mean_ue·x_e|² / (Σ_e variance_ue·x_e² + Σ_{v≠u} |Σ_{e of v} mean_ue·x_e|² + noise_u),
/// over the powers x_e² of the beams e, subject to Σ_e share_ge·x_e² ≤ limit_g.
/// </summary>
public sealed class SinrProblem
{
    private static readonly Place Place = new(nameof(SinrProblem));

    private readonly ScaledProblem _scaled;

    /// <summary>Checks and copies the arrays.</summary>
    /// <param name="mean">Users × beams. With several beams, a user's own means must be real and ≥ 0.</param>
    /// <param name="variance">Users × beams.</param>
    /// <param name="noise">For each user, or one for all.</param>
    /// <param name="limit">For each limit, or one for all.</param>
    /// <param name="user">Each beam's user, from 1. Optional if there are as many beams as users.</param>
    /// <param name="share">Limits × beams. Optional for one limit on the total power.</param>
    /// <exception cref="InputException">A shape or an entry is not valid.</exception>
    [OverloadResolutionPriority(1)]
    public SinrProblem(
        Complex[,] mean, double[,] variance, double[] noise, double[] limit,
        int[]? user = null, double[,]? share = null)
        : this(mean, variance, noise, limit, user, share, seWeight: null)
    {
    }

    /// <summary>The same with <c>seWeight</c>: each user's weight on log(1 + SINR), or one for all.</summary>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The other overload has priority, so no call changes.")]
    public SinrProblem(
        Complex[,] mean, double[,] variance, double[] noise, double[] limit,
        int[]? user = null, double[,]? share = null, double[]? seWeight = null)
    {
        Variable?[] variables =
        [
            Variable.Of(nameof(mean), mean),
            Variable.Of(nameof(variance), variance),
            Variable.Of(nameof(noise), noise),
            Variable.Of(nameof(limit), limit),
            user is null ? null : Variable.Of(nameof(user), Array.ConvertAll(user, number => (double)number)),
            share is null ? null : Variable.Of(nameof(share), share),
            seWeight is null ? null : Variable.Of("se_weight", seWeight),
        ];
        _scaled = new(new(Place, name => Array.Find(variables, variable => variable?.Name == name)), index: 0);
    }

    /// <summary>Allocates the powers.</summary>
    /// <param name="policy">
    /// <c>max-min</c>, <c>min-power</c>, <c>sum-se</c>, <c>proportional-fair</c> or <c>sinr-product</c>.
    /// </param>
    /// <param name="targetSinr">Linear, for <c>min-power</c>.</param>
    /// <param name="solver"><c>newton</c> or <c>bisection</c>.</param>
    /// <param name="tolerance">The relative gap at which to stop, from 1e-9 to 0.1.</param>
    /// <param name="threads">How many to use; by default, one for each processor.</param>
    /// <param name="cancellation">Stops the search with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An argument is not valid.</exception>
    public Solution Solve(
        string policy = "max-min",
        double? targetSinr = null,
        string solver = "newton",
        double tolerance = 1e-6,
        int? threads = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var chosen = (Policy)Parse(nameof(policy), policy, ValueKind.OneOf([.. Policies.OfAProblem.Keys.Cast<Enum>()]));
        if (targetSinr is null == (chosen == Policy.MinPower))
        {
            throw new InputException(Place, $"{nameof(targetSinr)}: min-power needs one, and no other policy has one.");
        }

        var target = targetSinr is null ? 0 : (double)Parse(nameof(targetSinr), targetSinr, Policies.TargetSinr);
        var options = new SolverOptions(
            Settings.AlgorithmOf((Solver)Parse(nameof(solver), solver, Keys.MaxMinSolver.Kind)),
            (double)Parse(nameof(tolerance), tolerance, Keys.Tolerance.Kind),
            new());
        return _scaled.Solve([chosen], target, options, new(threads ?? Environment.ProcessorCount, cancellation))[0];
    }

    // As the command line reads them, so that both take the same values and give the same messages.
    private static object Parse(string name, object? value, ValueKind kind)
    {
        try
        {
            return kind.Parse(new(ValueKind.Format(value), name, Place, ".", new()));
        }
        catch (FormatException problem)
        {
            throw new InputException(Place, $"{name}: {problem.Message}");
        }
    }

    /// <summary>The powers that one policy gives, and their SINRs.</summary>
    public sealed class Solution
    {
        internal Solution(Policy policy, Status status, double? gap, double[] sinr, double[] power)
        {
            Policy = Names.Of(policy);
            Status = Names.Of(Outcome = status);
            Gap = gap;
            Sinr = sinr;
            Power = power;
        }

        /// <summary>The policy's name.</summary>
        public string Policy { get; }

        /// <summary><c>optimal</c>, <c>local</c>, <c>infeasible</c> or <c>uncertified</c>.</summary>
        public string Status { get; }

        /// <summary>For <c>max-min</c> and <c>min-power</c>, the proven relative distance to the optimum.</summary>
        public double? Gap { get; }

        /// <summary>Each user's SINR, linear.</summary>
        public IReadOnlyList<double> Sinr { get; }

        /// <summary>Each beam's power, in the unit of the limits.</summary>
        public IReadOnlyList<double> Power { get; }

        internal Status Outcome { get; }
    }
}
