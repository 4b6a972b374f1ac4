namespace DaaMimo.PowerControl.Duals;

/// <summary>
/// The primal-dual Newton system for relative changes of the weights w = μ·P and of the limits' slacks. It aims at
/// w·slack = barrier for each group, and may keep Σw.
/// </summary>
internal sealed class BarrierSystem
{
    private readonly double[] _weights, _slacks, _gradient;
    private readonly double[]? _normal;
    private readonly Matrix _factor;

    public BarrierSystem(Matrix hessian, double[] weights, double[] slacks, double[] gradient, bool keepsTheSum, Arena arena)
    {
        (_weights, _slacks, _gradient, _factor) = (weights, slacks, gradient, arena.Zeros(hessian.Rows, hessian.Rows));
        var diagonal = Vectors.From(weights.Length, g => Math.Abs(hessian[g, g]) + (weights[g] * slacks[g]));

        // Where Σw is kept, the Hessian is singular along a common scaling of μ.
        // Adding a multiple of w·wᵀ mends that, and changes no step.
        var multiple = keepsTheSum ? 1 / Vectors.Sum(Vectors.From(weights.Length, g => weights[g] * weights[g] / diagonal[g])) : 0;
        for (var lift = 1e-14; ; lift *= 100)
        {
            for (var g = 0; g < weights.Length; g++)
            {
                Vectors.Combine(_factor.Row(g), 1, hessian.Row(g), multiple * weights[g], weights);
                _factor[g, g] += (weights[g] * slacks[g]) + (lift * diagonal[g]);
            }

            if (Cholesky.Factor(_factor) || lift > 1)
            {
                break;
            }
        }

        if (keepsTheSum)
        {
            _normal = [.. weights];
            Cholesky.Solve(_factor, _normal);
        }
    }

    /// <summary>The longest step, at most 1, that keeps a positive vector positive.</summary>
    public static double Longest(double[] relativeStep) => Math.Min(1, 0.995 / Math.Max(-Vectors.Min(relativeStep), 1e-300));

    /// <summary>Mehrotra's rule: the further a step with no barrier gets, the lower the next barrier.</summary>
    public double NextBarrier(double overload, double tolerance)
    {
        var groups = _weights.Length;
        var (step, slackStep) = Step(0);
        double length = Longest(step), slackLength = Longest(slackStep), mean = Vectors.Dot(_weights, _slacks) / groups;
        var weights = Vectors.From(groups, g => _weights[g] * (1 + (length * step[g])));
        var slacks = Vectors.From(groups, g => _slacks[g] * (1 + (slackLength * slackStep[g])));
        var predicted = Vectors.Dot(weights, slacks) / groups;

        // It must not run ahead of the loads, nor fall far below what the tolerance needs.
        var floor = Math.Max(Math.Min(mean, 0.01 * overload / groups), 0.01 * tolerance / groups);
        return Math.Max(Math.Clamp(Math.Pow(predicted / mean, 2), 1e-3, 0.5) * mean, floor);
    }

    public (double[] Weights, double[] Slacks) Step(double barrier)
    {
        var step = Vectors.From(_weights.Length, g => barrier - _gradient[g]);
        Cholesky.Solve(_factor, step);
        if (_normal is not null)
        {
            Vectors.AddScaled(step, -Vectors.Dot(_weights, step) / Vectors.Dot(_weights, _normal), _normal);
        }

        return (step, Vectors.From(step.Length, g => (barrier / (_weights[g] * _slacks[g])) - 1 - step[g]));
    }
}
