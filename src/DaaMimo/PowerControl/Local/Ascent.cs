using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.Local;

/// <summary>Projected gradient ascent in a diagonal metric, with Nesterov's momentum and adaptive restarts.</summary>
internal static class Ascent
{
    // A fall of f by this share of its scale is rounding.
    private const double Rounding = 1e-13;

    // Amplitudes that fade are cut off here, before their squares turn subnormal and slow.
    private const double Faded = 1e-100;

    // The stiffness multiplies the metric, so it shortens the step. It doubles until a step holds, and relaxes slowly.
    private const double Relaxation = 0.95;
    private const double LeastStiffness = 0.05;
    private const double MostStiffness = 1e15;

    /// <summary>Climbs until the point is stationary within the tolerance, no step helps, or the steps run out.</summary>
    public static (Iterate Top, int Steps) Climb(PowerProblem problem, Iterate point, double tolerance, int mostSteps)
    {
        var (ahead, run, stiffness, steps) = (point, 0, 1.0, 0);
        for (; steps < mostSteps && !point.IsStationary(tolerance); steps++)
        {
            var metric = ahead.Metric();
            var next = Step(problem, ahead, metric, ref stiffness);
            if (next is null || next.Objective < point.Objective - (Rounding * point.Scale))
            {
                if (ahead == point)
                {
                    break;
                }

                // Momentum overshot.
                (ahead, run, stiffness) = (point, 0, 1);
                continue;
            }

            // Momentum builds up for as long as the steps keep going its way.
            double[] from = point.Amplitudes, to = next.Amplitudes;
            run = Inner(metric, to, ahead.Amplitudes, to, from) < 0 ? 0 : run + 1;
            var momentum = run / (run + 3.0);
            point = next;
            ahead = run == 0 ? point : point.At(Vectors.From(to.Length, beam => Math.Max(0, to[beam] + (momentum * (to[beam] - from[beam])))));
            ahead = double.IsFinite(ahead.Objective) ? ahead : point;
        }

        return (point, steps);
    }

    private static Iterate? Step(PowerProblem problem, Iterate from, double[] metric, ref double stiffness)
    {
        for (stiffness = Math.Max(Relaxation * stiffness, LeastStiffness); stiffness < MostStiffness; stiffness *= 2)
        {
            var next = from.At(Project(problem.Limits, from, metric, stiffness));
            if (!double.IsFinite(next.Objective))
            {
                continue;
            }

            // Near the top, changes of f drown in rounding, but those of its gradient still show whether a step was too long.
            double[] x = next.Amplitudes, y = from.Amplitudes;
            var bend = 0.0;
            for (var beam = 0; beam < x.Length; beam++)
            {
                bend += (from.Gradient[beam] - next.Gradient[beam]) * (x[beam] - y[beam]);
            }

            // f must not fall. Only from a point ahead that lies outside the limits may it fall, by as much as the
            // quadratic model predicts: ∇f·(x − y) − stiffness·‖x − y‖² in the metric.
            var predicted = 2 * Math.Min(0, Vectors.Dot(from.Gradient, x) - Vectors.Dot(from.Gradient, y));
            var allowed = stiffness * Inner(metric, x, y, x, y);
            if (bend <= allowed && next.Objective >= from.Objective + predicted - (predicted < 0 ? allowed : 0) - (Rounding * from.Scale))
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The maximum within the limits of the quadratic model: x = max(0, D·y + g)/(D + μ), with μ ≥ 0 for each group.</summary>
    private static double[] Project(PowerLimits limits, Iterate from, double[] metric, double stiffness)
    {
        var x = new double[metric.Length];
        var (y, gradient) = (from.Amplitudes, from.Gradient);
        for (var group = 0; group < limits.Count; group++)
        {
            // Newton's method on 1/‖x(μ)‖ rises to the root from below, in a few steps.
            var (members, price, excess) = (limits.Members[group], 0.0, double.PositiveInfinity);
            for (var steps = 0; steps < 60 && excess > 1 + 1e-14; steps++)
            {
                double spent = 0, slope = 0;
                foreach (var beam in members)
                {
                    var inverse = 1 / ((stiffness * metric[beam]) + price);
                    x[beam] = ((stiffness * metric[beam] * y[beam]) + gradient[beam]) * inverse is > Faded and var amplitude ? amplitude : 0;
                    spent += x[beam] * x[beam];
                    slope += x[beam] * x[beam] * inverse;
                }

                excess = Math.Sqrt(spent / limits.Budget[group]);
                price += (excess - 1) * spent / slope;
            }

            foreach (var beam in members)
            {
                x[beam] /= Math.Max(1, excess);
            }
        }

        return x;
    }

    // (a − b)ᵀ·D·(c − d).
    private static double Inner(double[] metric, double[] a, double[] b, double[] c, double[] d)
    {
        var sum = 0.0;
        for (var i = 0; i < metric.Length; i++)
        {
            sum += metric[i] * (a[i] - b[i]) * (c[i] - d[i]);
        }

        return sum;
    }
}
