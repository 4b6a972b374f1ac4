using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl.Cones;
using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Forms;

/// <summary>A user's beams carry one stream, so amplitudes add: (Σ g·x)². A target is a second-order cone.</summary>
internal sealed class CoherentForm : SinrForm
{
    public override bool HasSmoothDual => true;

    public override double Power(ReadOnlySpan<double> gains, ReadOnlySpan<double> amplitudes)
    {
        var sum = Vectors.Dot(gains, amplitudes);
        return sum * sum;
    }

    public override void WritePowers(Matrix gains, ReadOnlySpan<double> amplitudes, Span<double> powers)
    {
        gains.AddWeightedRows(amplitudes, powers);
        Vectors.Multiply(powers, powers);
    }

    public override double Mix(double x, double other, double share) => ((1 - share) * x) + (share * other);

    public override double FindDirection(Directions directions, int user, Directions? nearby, double[] workspace) =>
        directions.Minimise(user, nearby, workspace);

    // ∇_v f/2 = f′·(a_v·x_v)/I_v·a_v − (diag(B·λ + price) + C_v·diag(λ)·C_vᵀ)·x_v.
    public override Slopes Differentiate(Beams beams, Iterate point, double[] worth, Slopes slopes)
    {
        var x = point.Amplitudes;
        for (var user = 0; user < beams.Users; user++)
        {
            var receivers = beams.Receivers[user];
            var leakage = new double[receivers.Length];
            beams.Coherent[user].AddWeightedRows(x.AsSpan(beams.Of(user)), leakage);
            var pull = worth[user] * Math.Sqrt(point.Received.Signal[user]);
            for (int i = 0, beam = beams.First(user); i < beams.CountOf(user); i++, beam++)
            {
                var coherent = beams.Coherent[user].Row(i);
                double slope = (pull * beams.Signal[beam]) - (slopes.Diagonal[beam] * x[beam]), curvature = 0;
                for (var k = 0; k < coherent.Length; k++)
                {
                    var priced = slopes.Lambda[receivers[k]] * coherent[k];
                    slope -= priced * leakage[k];
                    curvature += priced * coherent[k];
                }

                slopes.Gradient[beam] = slope;
                slopes.Diagonal[beam] += curvature;
            }
        }

        return slopes;
    }

    public override Bracket MaxMinByNewton(PowerProblem problem, Bracket bracket, Goal goal) =>
        MaxMinPolicy.Newton(problem, bracket, goal);

    public override Probe NewProbe(PowerProblem problem, Goal goal) => new ConeProbe(problem, goal).Narrow;

    public override void MinPowerByProgram(PowerProblem problem, PowerBracket bracket)
    {
        var program = new SinrProgram(problem, Objective.TotalPower);
        var solver = new ConeSolver(program);
        program.Aim(bracket.Start.Sinr, bracket.Amplitudes);
        solver.Offer(Tolerances.ConeResidual, problem.Options.StepLimits.Cone, IsNear, () =>
            bracket.Narrow(program.Amplitudes(solver.X, solver.Tau), program.LimitPrices(solver.Z, solver.PrimalCost)));

        bool IsNear() =>
            Math.Abs(solver.PrimalCost - solver.DualCost) < 100 * problem.Options.Tolerance * solver.PrimalCost;
    }

    public override (double Newton, double Program) Doubles(ProblemSize size)
    {
        var (users, beams, terms, groups, shares, maxBeamsOfAUser) = size;
        var programPerBeam = (13 * (users + terms)) + (2 * groups) + (2 * maxBeamsOfAUser);
        return (
            (6 * users * users) + (10 * groups * groups) + (beams * ((groups / 4) + (9 * terms))),
            (13 * shares) + (beams * programPerBeam) + (4 * Math.Pow(users + groups, 2)));
    }
}
