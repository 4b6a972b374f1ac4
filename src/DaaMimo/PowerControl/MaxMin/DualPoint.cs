namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// A certificate with its derivatives in λ. They are I − S, where S_vu = λ_u·(K_vu + p_v)/h_v is a stochastic matrix:
/// K is the interference from v's direction at user u, and p_v the price of that direction's power.
/// </summary>
internal sealed class DualPoint(PowerProblem problem, Certificate certificate, DualPoint.Workspace workspace)
{
    private const int MaxSteps = 200;
    private const double LongestLogStep = 10;

    public Certificate Certificate => certificate;

    /// <summary>The middle of the users' ratios: the bound, once they are even.</summary>
    public double Sinr => Math.Sqrt(certificate.UpperBound) * Math.Sqrt(certificate.MinRatio);

    /// <summary>p_v = Σ μ_g·L_ge·d_e² over each user's beams.</summary>
    public double[] PowerPrices => Linearised.PowerPrices;

    private double Spread => (certificate.UpperBound / certificate.MinRatio) - 1;

    private Linearisation Linearised => workspace.Latest is { } latest && latest.Of == this ? latest : workspace.Latest = Linearise();

    /// <summary>For this μ, the λ that makes the users' ratios equal within a relative spread, by Newton's method on log λ.</summary>
    public DualPoint EvenOut(double spread)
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

    /// <summary>The signal powers at which all SINRs equal the bound, and the loads average 1 when weighted by their prices.</summary>
    public double[] SignalPowers()
    {
        var powers = Vectors.From(problem.Users, user => Linearised.Stationary[user] / certificate.Directions.Cost[user]);
        Vectors.Scale(powers, 1 / Vectors.Dot(powers, PowerPrices), powers);
        return powers;
    }

    /// <summary>b ← the change of log λ that changes the log ratios by b, up to a constant, and keeps Σλ.</summary>
    public void SolveLinearised(Span<double> b)
    {
        var constant = Vectors.Dot(Linearised.Stationary, b);
        foreach (ref var entry in b)
        {
            entry -= constant;
        }

        Linearised.System.Solve(b);

        // Zero in theory. Where noise hardly matters the system is nearly singular, and rounding collects here.
        constant = Vectors.Dot(certificate.Lambda, b);
        foreach (ref var entry in b)
        {
            entry -= constant;
        }
    }

    public DualPoint Move(Func<int, double> lambdaFactor, double[] mu)
    {
        var lambda = Vectors.From(problem.Users, user => certificate.Lambda[user] * lambdaFactor(user));
        return new(problem, new(problem, lambda, mu, certificate), workspace);
    }

    private DualPoint? NewtonStep()
    {
        var step = Vectors.From(problem.Users, user => Math.Log(Sinr / certificate.Ratios[user]));
        SolveLinearised(step);
        var longest = Math.Min(1, 2 * LongestLogStep / (Vectors.Max(step) - Vectors.Min(step)));
        return Try(longest) ?? Try(longest / 2);

        DualPoint? Try(double length) =>
            Move(user => Math.Exp(length * step[user]), certificate.Mu) is var trial && trial.Spread < Spread ? trial : null;
    }

    // Noda's iteration is slower than Newton's, but always makes progress.
    private DualPoint InverseIterationStep()
    {
        var shift = Vectors.From(problem.Users, user => (1 - 1e-14) * certificate.MinRatio / certificate.Ratios[user]);
        var stochastic = InterferenceShares(new(problem.Users, problem.Users));
        for (var user = 0; user < problem.Users; user++)
        {
            var row = stochastic.Row(user);
            Vectors.Combine(row, shift[user], row, shift[user] * PowerPrices[user] / certificate.Directions.Cost[user], certificate.Lambda);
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

    /// <summary>A search needs the derivatives of one point at a time, so all its points factor theirs in one matrix.</summary>
    internal sealed class Workspace(Matrix matrix)
    {
        public Matrix Matrix => matrix;

        public Linearisation? Latest { get; set; }
    }
}
