using DaaMimo.PowerControl.Forms;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl;

/// <summary>The sizes that the memory of power control depends on.</summary>
/// <param name="Terms">A user's coherent terms.</param>
/// <param name="Shares">The pairs of a beam and a limit that it counts in.</param>
internal sealed record ProblemSize(
    double Users, double Beams, double Terms, double Groups, double Shares, double MaxBeamsOfAUser)
{
    public double CoefficientBytes => sizeof(double) * Beams * (Users + Terms);
}

/// <summary>The solver: convex programs alone, or Newton's method with those to finish if it stalls.</summary>
internal sealed class Algorithm(bool triesNewton)
{
    // A program's units come from an allocation. If that was far off, it is solved again in better ones.
    private const int MaxPrograms = 3;

    public static Algorithm Newton { get; } = new(triesNewton: true);

    public static Algorithm Bisection { get; } = new(triesNewton: false);

    /// <summary>The balanced bracket, and whether bisection had to finish for Newton's method.</summary>
    public (Bracket Bracket, bool FellBack) MaxMin(PowerProblem problem, Goal goal)
    {
        var bracket = Bracket.Initial(problem, Certificate.Initial(problem));
        if (triesNewton)
        {
            bracket = problem.Beams.Form.MaxMinByNewton(problem, bracket, goal);
        }

        var fellBack = triesNewton && !goal.IsMetBy(bracket);
        return (PowerControl.MaxMin.Bisection.Solve(problem, bracket, goal).Balance(), fellBack);
    }

    public void MinPower(PowerProblem problem, PowerBracket bracket)
    {
        if (triesNewton)
        {
            MinPowerPolicy.Newton(problem, bracket);
        }

        var maxPrograms = Math.Min(MaxPrograms, problem.Options.StepLimits.Bisection);
        for (var programs = 0; programs < maxPrograms && !bracket.IsClosed; programs++)
        {
            problem.Beams.Form.MinPowerByProgram(problem, bracket);
        }
    }

    /// <summary>What it always needs, and what it may need.</summary>
    public (double Least, double Most) Bytes(SinrForm form, ProblemSize size)
    {
        var (newton, program) = form.Doubles(size);
        var first = triesNewton ? newton : program;
        return (sizeof(double) * first, sizeof(double) * Math.Max(first, program));
    }
}
