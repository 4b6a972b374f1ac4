namespace DaaMimo.PowerControl.Local;

/// <summary>Projected gradient ascent in a diagonal metric, with Nesterov's momentum and adaptive restarts.</summary>
internal static class Ascent
{
    // The stiffness multiplies the metric, so it shortens the step. It doubles until a step holds, and relaxes slowly.
    private const double Relaxation = 0.95;
    private const double MinStiffness = 0.05;
    private const double MaxStiffness = 1e15;

    /// <summary>Climbs until the point is stationary, no step helps, or the steps run out.</summary>
    public static (Iterate Top, int Steps) Climb(PowerProblem problem, Iterate point, int maxSteps)
    {
        var ahead = point;
        var stiffness = 1.0;
        int run = 0, steps = 0;
        for (; steps < maxSteps && !point.IsStationary; steps++)
        {
            var metric = ahead.Metric();
            var next = Step(problem, ahead, metric, ref stiffness);
            if (next is null || next.Objective < point.Objective - (Tolerances.CoarseRounding * point.Scale))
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
            ahead = run == 0 ? point : point.At(Overshoot(from, to, momentum));
            ahead = double.IsFinite(ahead.Objective) ? ahead : point;
        }

        return (point, steps);
    }

    private static double[] Overshoot(double[] from, double[] to, double momentum) =>
        Vectors.From(to.Length, beam => Math.Max(0, to[beam] + (momentum * (to[beam] - from[beam]))));

    private static Iterate? Step(PowerProblem problem, Iterate from, double[] metric, ref double stiffness)
    {
        for (stiffness = Math.Max(Relaxation * stiffness, MinStiffness); stiffness < MaxStiffness; stiffness *= 2)
        {
            var next = Project(problem.Limits, from, metric, stiffness);
            if (!double.IsFinite(next.Objective))
            {
                continue;
            }

            // Near the top, changes of f drown in rounding, but its gradient still shows if a step was too long.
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
            var floor = from.Objective + predicted - (predicted < 0 ? allowed : 0);
            if (bend <= allowed && next.Objective >= floor - (Tolerances.CoarseRounding * from.Scale))
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The maximum within the limits of the quadratic model around a point.</summary>
    private static Iterate Project(PowerLimits limits, Iterate from, double[] metric, double stiffness)
    {
        var (y, gradient) = (from.Amplitudes, from.Gradient);
        var curvature = Array.ConvertAll(metric, entry => stiffness * entry);
        var pull = Vectors.From(y.Length, beam => (curvature[beam] * y[beam]) + gradient[beam]);
        var top = new Projection(limits, pull, curvature, from.StepPrices);
        return from.At(top.Amplitudes, top.Prices);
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
