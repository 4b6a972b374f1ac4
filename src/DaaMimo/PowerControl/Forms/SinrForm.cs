using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Forms;

/// <summary>How a user's beams add up at a receiver, and all that the solvers must do differently for it.</summary>
internal abstract class SinrForm
{
    public static SinrForm Coherent { get; } = new CoherentForm();

    public static SinrForm NonCoherent { get; } = new NonCoherentForm();

    /// <summary>Whether directions turn smoothly with prices, as sensitivities and the barrier method need.</summary>
    public abstract bool HasSmoothDual { get; }

    /// <summary>The power that beams deliver through their mean gains at one receiver.</summary>
    public abstract double Power(ReadOnlySpan<double> gains, ReadOnlySpan<double> amplitudes);

    /// <summary>The same for each column of gains, into powers that start at zero.</summary>
    public abstract void WritePowers(Matrix gains, ReadOnlySpan<double> amplitudes, Span<double> powers);

    /// <summary>An amplitude between two, on a line along which the feasible set is convex.</summary>
    public abstract double Mix(double x, double other, double share);

    /// <summary>Writes one user's direction, and returns its cost h.</summary>
    public abstract double FindDirection(Directions directions, int user, Directions? nearby, double[] workspace);

    /// <summary>Completes slopes whose diagonal holds B·λ + the price of power.</summary>
    /// <param name="worth">∂f/∂signal, by user.</param>
    public abstract Slopes Differentiate(Beams beams, Iterate point, double[] worth, Slopes slopes);

    public abstract Bracket MaxMinByNewton(PowerProblem problem, Bracket bracket, Goal goal);

    public abstract Probe NewProbe(PowerProblem problem, Goal goal);

    /// <summary>Narrows the bracket by a convex program, which shares no search with Newton's method.</summary>
    public abstract void MinPowerByProgram(PowerProblem problem, PowerBracket bracket);

    /// <summary>The doubles that Newton's method holds, and those that a convex program does.</summary>
    public abstract (double Newton, double Program) Doubles(ProblemSize size);
}
