using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.Linear;
using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Forms;

/// <summary>Each beam carries its own stream, so powers add: Σ (g·x)². A target is a linear program.</summary>
internal sealed class NonCoherentForm : SinrForm
{
    public override bool HasSmoothDual => false;

    public override double Power(ReadOnlySpan<double> gains, ReadOnlySpan<double> amplitudes)
    {
        var power = 0.0;
        for (var i = 0; i < gains.Length; i++)
        {
            power += gains[i] * amplitudes[i] * gains[i] * amplitudes[i];
        }

        return power;
    }

    public override void WritePowers(Matrix gains, ReadOnlySpan<double> amplitudes, Span<double> powers)
    {
        for (var i = 0; i < amplitudes.Length; i++)
        {
            Vectors.AddProducts(powers, amplitudes[i] * amplitudes[i], gains.Row(i), gains.Row(i));
        }
    }

    public override double Mix(double x, double other, double share) =>
        Math.Sqrt(((1 - share) * x * x) + (share * other * other));

    // Only the diagonal of A_v counts, so h_v is the least A_ee/a_e², and one beam has it all.
    public override double FindDirection(Directions directions, int user, Directions? nearby, double[] workspace)
    {
        var beams = directions.Beams;
        var (best, least) = (beams.First(user), double.PositiveInfinity);
        for (var beam = best; beam < beams.First(user + 1); beam++)
        {
            var diagonal = beams.InterferenceCost(beam, directions.Lambda) + directions.PowerCosts[beam];
            var cost = diagonal / beams.Signal[beam] / beams.Signal[beam];
            if (beams.Signal[beam] > 0 && !(cost >= least))
            {
                (best, least) = (beam, cost);
            }
        }

        directions.Amplitudes[best] = 1 / beams.Signal[best];
        return least;
    }

    // ∂f/∂(x_e²) = f′·a_e²/I_v − Σ_u λ_u·K_eu − price, with K the interference.
    public override Slopes Differentiate(Beams beams, Iterate point, double[] worth, Slopes slopes)
    {
        var inPowers = new double[beams.Count];
        for (var beam = 0; beam < beams.Count; beam++)
        {
            slopes.Diagonal[beam] += beams.CoherentCost(beam, slopes.Lambda);
            var benefit = worth[beams.UserOf[beam]] * beams.Signal[beam] * beams.Signal[beam];
            inPowers[beam] = benefit - slopes.Diagonal[beam];
            slopes.Gradient[beam] = inPowers[beam] * point.Amplitudes[beam];
        }

        return slopes with { InPowers = inPowers };
    }

    public override Bracket MaxMinByNewton(PowerProblem problem, Bracket bracket, Goal goal) =>
        LinearMaxMin.Newton(problem, bracket, goal);

    public override Probe NewProbe(PowerProblem problem, Goal goal) => (bracket, target, _) => LinearMaxMin.Probe(
        problem, bracket, target, gap: Math.Min(bracket.Gap, 0.1),
        isEnough: now => now.Lower >= target || now.Upper <= target || goal.IsMetBy(now));

    public override void MinPowerByProgram(PowerProblem problem, PowerBracket bracket)
    {
        var sinr = bracket.Start.Sinr;
        using var program = new PowerProgram(problem, sinr, bracket.Amplitudes, withMargin: false);
        var gap = 100 * problem.Options.Tolerance;
        program.Solve(gap, () => bracket.Narrow(program.Amplitudes, program.Prices(sinr).Mu));
    }

    public override (double Newton, double Program) Doubles(ProblemSize size)
    {
        var constraints = size.Users + size.Groups;
        var program = constraints * ((2 * size.Beams) + (8 * constraints));
        return (program, program);
    }
}
