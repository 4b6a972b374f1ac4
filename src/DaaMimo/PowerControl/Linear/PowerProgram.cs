using DaaMimo.Numerics.Cones;

namespace DaaMimo.PowerControl.Linear;

/// <summary>
/// Under non-coherent transmission, signal S and interference I are linear in the powers p, so a target γ is a linear
/// program. Each user's constraint S_u − γ·(I_u + 1) ≥ 0 is divided by its signal in a nearby allocation.
/// </summary>
internal sealed class PowerProgram : IDisposable
{
    private readonly Arena _arena = new();
    private readonly PowerProblem _problem;
    private readonly LinearProgram _program;
    private readonly ConeSolver _solver;
    private readonly double[] _signals;
    private readonly double _costUnit;

    /// <param name="nearby">Amplitudes that give every user some signal.</param>
    /// <param name="withMargin">Whether it maximises a margin in the users' constraints, or minimises Σp.</param>
    public PowerProgram(PowerProblem problem, double sinr, double[] nearby, bool withMargin)
    {
        _problem = problem;
        var (beams, limits, users) = (problem.Beams, problem.Limits, problem.Users);
        var received = beams.Receive(nearby);
        _signals = received.Signal;
        _costUnit = withMargin ? 1 : Vectors.Dot(nearby, nearby);
        var weights = Array.ConvertAll(_signals, signal => -sinr / signal);
        var columns = _arena.Zeros(beams.Count + (withMargin ? 1 : 0), users + limits.Count);
        for (var beam = 0; beam < beams.Count; beam++)
        {
            var column = columns.Row(beam);
            beams.WriteInterference(beam, column[..users]);
            Vectors.Multiply(column[..users], weights);
            column[beams.UserOf[beam]] += beams.Signal[beam] * beams.Signal[beam] / _signals[beams.UserOf[beam]];
            foreach (var (group, share) in limits.GroupsOf[beam])
            {
                column[users + group] = -share / limits.Budget[group];
            }
        }

        // The margin is shifted to be 1 at the nearby allocation, so that it too is a variable ≥ 0.
        var shift = withMargin ? sinr / Vectors.Min(received.Sinrs()) : 0;
        double[] bounds = [.. weights.Select(weight => -weight - shift), .. Enumerable.Repeat(-1.0, limits.Count)];
        var costs = Vectors.From(columns.Rows, j => j == beams.Count ? -1 : withMargin ? 0 : 1 / _costUnit);
        if (withMargin)
        {
            columns.Row(beams.Count)[..users].Fill(-1);
        }

        _program = new(columns, bounds, costs, _arena);
        _solver = new(_program);
    }

    public double[] Amplitudes => Array.ConvertAll(_program.Solution(_solver)[.._problem.Beams.Count], Math.Sqrt);

    /// <summary>The multipliers of the users' constraints and of the limits, as the certificate takes them.</summary>
    public (double[] Lambda, double[] Mu) Prices(double sinr)
    {
        var (w, users, budget) = (_program.Multipliers(_solver), _problem.Users, _problem.Limits.Budget);
        return (
            Vectors.From(users, user => _costUnit * sinr * w[user] / _signals[user]),
            Vectors.From(budget.Length, group => _costUnit * w[users + group] / budget[group]));
    }

    /// <summary>Offers each iterate within a duality gap, and the last, until one is enough.</summary>
    public void Solve(double gap, Func<bool> isEnough) => _solver.Offer(
        Tolerances.ConeResidual,
        _problem.Options.StepLimits.Cone,
        isNear: () => Math.Abs(_solver.PrimalCost - _solver.DualCost) < gap * Math.Abs(_solver.PrimalCost),
        isEnough);

    public void Dispose() => _arena.Dispose();
}
