using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// A certificate with its derivatives in λ. They are I − S, where S_vu = λ_u·(K_vu + p_v)/h_v is a stochastic matrix:
/// K is the interference from v's direction at user u, and p_v the price of that direction's power.
/// </summary>
internal sealed class DualPoint(PowerProblem problem, Certificate certificate, DualPoint.Workspace workspace)
    : IDualPoint<DualPoint>
{
    private const int MaxSteps = 200;
    private const double LongestLogStep = 10;

    // The linear prediction of log λ is not trusted beyond this.
    private const double LongestLogPrediction = 2;

    public Certificate Certificate => certificate;

    public Prices Prices => certificate;

    public bool IsScaleFree => true;

    public double Objective => Math.Log(Sinr);

    /// <summary>The middle of the users' ratios: the bound, once they are equal.</summary>
    public double Sinr => Math.Sqrt(certificate.UpperBound) * Math.Sqrt(certificate.LowestRatio);

    /// <summary>p_v = Σ μ_g·L_ge·d_e² over each user's beams.</summary>
    private double[] PowerPrices => Linearised.PowerPrices;

    private double Spread => (certificate.UpperBound / certificate.LowestRatio) - 1;

    private Linearisation Linearised =>
        workspace.Latest is { } latest && latest.Of == this ? latest : workspace.Latest = Linearise();

    /// <summary>The λ at which the users' ratios are equal within a spread, by Newton's method on log λ.</summary>
    public DualPoint Equalise(double spread)
    {
        var point = this;
        for (var steps = 0; steps < MaxSteps && point.Spread > spread; steps++)
        {
            var next = point.NewtonStep();

            // So near the goal, it is not worth a slow step to get there.
            if (next is null && point.Spread < 10 * spread)
            {
                break;
            }

            point = next ?? point.InverseIterationStep();
        }

        return point;
    }

    /// <summary>The signal powers at which all SINRs equal the bound, and the price-weighted mean load is 1.</summary>
    public double[] SignalPowers()
    {
        var powers = Vectors.From(problem.Users, v => Linearised.Stationary[v] / certificate.Directions.Cost[v]);
        Vectors.Scale(powers, 1 / Vectors.Dot(powers, PowerPrices), powers);
        return powers;
    }

    public Matrix LambdaResponse(double[] weights, Arena arena)
    {
        var limits = problem.Limits;
        var powerPrices = PowerPrices;
        var direction = certificate.Directions.Amplitudes;
        var response = arena.Zeros(limits.Count, problem.Users);
        for (var group = 0; group < limits.Count; group++)
        {
            // The change of log h_v, with Σ μ·P held at 1.
            var row = response.Row(group);
            Vectors.Scale(row, -weights[group], powerPrices);
            foreach (var (beam, share) in limits.Members[group])
            {
                row[problem.Beams.UserOf[beam]] += certificate.Mu[group] * share * direction[beam] * direction[beam];
            }

            for (var user = 0; user < row.Length; user++)
            {
                row[user] /= certificate.Directions.Cost[user];
            }
        }

        SolveLinearised(response);
        for (var group = 0; group < limits.Count; group++)
        {
            Vectors.AddToAll(response.Row(group), weights[group]);
        }

        return response;
    }

    public DualPoint Move(double[] mu, double[] logLambdaChange, double accuracy)
    {
        return Move(user => Math.Exp(Trusted(logLambdaChange[user])), mu).Equalise(accuracy);

        static double Trusted(double change) => Math.Clamp(change, -LongestLogPrediction, LongestLogPrediction);
    }

    /// <summary>Each row b ← the change of log λ that changes the log ratios by b + constant, and keeps Σλ.</summary>
    private void SolveLinearised(Matrix rows)
    {
        SubtractMeans(Linearised.Stationary);
        Linearised.System.SolveRows(rows);

        // Zero in theory. Where noise hardly matters the system is nearly singular, and rounding collects here.
        SubtractMeans(certificate.Lambda);

        void SubtractMeans(double[] weights)
        {
            for (var i = 0; i < rows.Rows; i++)
            {
                Vectors.AddToAll(rows.Row(i), -Vectors.Dot(weights, rows.Row(i)));
            }
        }
    }

    private DualPoint Move(Func<int, double> lambdaFactor, double[] mu)
    {
        var lambda = Vectors.From(problem.Users, user => certificate.Lambda[user] * lambdaFactor(user));
        return new(problem, new(problem, lambda, mu, certificate), workspace);
    }

    private DualPoint? NewtonStep()
    {
        var step = Vectors.From(problem.Users, user => Math.Log(Sinr / certificate.Ratios[user]));
        SolveLinearised(new(step, 1, step.Length));
        var longest = Math.Min(1, 2 * LongestLogStep / (Vectors.Max(step) - Vectors.Min(step)));
        return Try(longest) ?? Try(longest / 2);

        DualPoint? Try(double length)
        {
            var trial = Move(user => Math.Exp(length * step[user]), certificate.Mu);
            return trial.Spread < Spread ? trial : null;
        }
    }

    // Noda's iteration is slower than Newton's, but always makes progress.
    private DualPoint InverseIterationStep()
    {
        var belowAll = (1 - Tolerances.Rounding) * certificate.LowestRatio;
        var shift = Array.ConvertAll(certificate.Ratios, ratio => belowAll / ratio);
        var stochastic = InterferenceShares(new(problem.Users, problem.Users));
        for (var user = 0; user < problem.Users; user++)
        {
            var row = stochastic.Row(user);
            var noiseShare = shift[user] * PowerPrices[user] / certificate.Directions.Cost[user];
            Vectors.Combine(row, shift[user], row, noiseShare, certificate.Lambda);
        }

        var factors = Vectors.From(problem.Users, _ => 1);
        new MMatrix(stochastic, Array.ConvertAll(shift, value => 1 - value), problem.Workers).Solve(factors);
        return Move(user => factors[user], certificate.Mu);
    }

    // S = S₀ + δ·λᵀ with δ_v = p_v/h_v, so I − S₀ has the row sums δ, and one factorisation of it serves every system.
    private Linearisation Linearise()
    {
        var prices = certificate.PowerPrices(problem);
        var rowSums = Vectors.From(problem.Users, user => prices[user] / certificate.Directions.Cost[user]);
        var system = new MMatrix(InterferenceShares(workspace.Matrix), rowSums, problem.Workers);
        double[] stationary = [.. certificate.Lambda];
        system.SolveTransposed(stationary);
        Vectors.Scale(stationary, 1 / Vectors.Sum(stationary), stationary);
        return new(this, system, stationary, prices);
    }

    // S₀.
    private Matrix InterferenceShares(Matrix shares)
    {
        problem.Interference(certificate.Directions.Amplitudes, shares);
        Span<double> scaled = stackalloc double[problem.Users];
        for (var user = 0; user < problem.Users; user++)
        {
            scaled.Clear();
            Vectors.AddProducts(scaled, 1 / certificate.Directions.Cost[user], shares.Row(user), certificate.Lambda);
            scaled.CopyTo(shares.Row(user));
        }

        return shares;
    }

    internal sealed record Linearisation(DualPoint Of, MMatrix System, double[] Stationary, double[] PowerPrices);

    /// <summary>A search needs one point's derivatives at a time, so all its points share one matrix.</summary>
    internal sealed class Workspace(Matrix matrix)
    {
        public Matrix Matrix => matrix;

        public Linearisation? Latest { get; set; }
    }
}
