namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The maximum of the least SE/weight. A level t sets each user a target γ_u(t), and plain max-min of SINR/γ_u brackets
/// a factor on all targets, and so the level. Newton's method on t, with the users' sensitivities, drives that factor to 1.
/// </summary>
internal static class WeightedMaxMin
{
    private const int MaxLevels = 60;

    // No step raises a target by more than this beyond what the last level showed possible.
    private const double MaxRise = 1e4;

    public static Allocation Allocate(PowerProblem problem)
    {
        var (weights, tolerance) = (problem.Weights, problem.Options.Tolerance);
        var best = problem.Limits.ScaleToLimit(problem.Starts[0]());
        var lower = Vectors.Min(Levels(problem.Beams.Receive(best).Sinrs()));
        var (level, upper, gap) = (lower, double.PositiveInfinity, double.PositiveInfinity);
        for (var left = Math.Min(MaxLevels, problem.Options.StepLimits.Bisection + 1); left > 0; left--)
        {
            var targets = TargetsAt(level);
            var scaled = problem.Over(targets).With(problem.Options with { Tolerance = tolerance / 2 });
            var bracket = MaxMinPolicy.Solve(scaled).Bracket;

            // No allocation gives every user more than the bound times its target.
            upper = Math.Min(upper, Vectors.Max(Levels(Times(bracket.Upper, targets))));
            var attained = Levels(problem.Beams.Receive(bracket.Amplitudes).Sinrs());
            var isBalanced = Vectors.Max(attained) <= Vectors.Min(attained) * (1 + tolerance);
            if (Vectors.Min(attained) > lower || (isBalanced && upper <= Vectors.Min(attained) * (1 + tolerance)))
            {
                (lower, best) = (Vectors.Min(attained), bracket.Amplitudes);
            }

            gap = Math.Abs((upper / lower) - 1);
            if (isBalanced && (gap <= tolerance || bracket.Gap > tolerance))
            {
                break;
            }

            var shares = Sensitivity.Of(bracket).ByUser;
            var next = Next(shares, Times(bracket.Lower, targets));
            level = next >= lower * (1 - tolerance) && next <= upper ? next : Math.Sqrt(lower) * Math.Sqrt(upper);
        }

        return new(best, gap <= tolerance ? Status.Optimal : Status.Uncertified, double.IsFinite(gap) ? gap : null);

        double[] Levels(double[] sinrs) => Vectors.From(sinrs.Length, u => SpectralEfficiency.Of(sinrs[u], 1) / weights[u]);

        double[] TargetsAt(double t) => Array.ConvertAll(weights, weight => SpectralEfficiency.SinrFor(weight * t, 1));

        // To first order, targets are just feasible if their logarithms have the weighted mean of the attained SINRs'.
        double Next(double[] shares, double[] sinrs)
        {
            double MeanLog(double[] values) => Vectors.Dot(shares, Array.ConvertAll(values, value => Math.Log(value)));
            var low = Vectors.Min(Levels(sinrs));
            var high = Math.Min(Vectors.Max(Levels(sinrs)), Vectors.Min(Levels(Times(MaxRise, sinrs))));
            for (var halvings = 0; halvings < 60; halvings++)
            {
                var middle = Math.Sqrt(low) * Math.Sqrt(high);
                (low, high) = MeanLog(TargetsAt(middle)) <= MeanLog(sinrs) ? (middle, high) : (low, middle);
            }

            return low;
        }
    }

    private static double[] Times(double factor, double[] values) => Array.ConvertAll(values, value => factor * value);
}
