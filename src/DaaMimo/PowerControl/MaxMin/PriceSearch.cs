namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// Moves the prices λ and μ towards the dual optimum when the beams themselves follow the prices, so that only first
/// derivatives are known. Each μ is multiplied by its load to some exponent, and λ balances the uplink for the new μ.
/// Where noise dominates, a load falls as 1/μ², but where interference does it hardly falls. So each limit learns
/// its exponent, as in Rprop: it grows while the load does not answer, and shrinks after an overshoot.
/// </summary>
internal sealed class PriceSearch
{
    private const double FirstExponent = 0.7, SafeExponent = 0.5, MaxExponent = 30, Growth = 2, Shrinkage = 0.3;
    private const double LongestLogStep = 3, MinLoad = 1e-3, Spread = 1e-7;

    // Idle limits keep this share of the tolerance as their weight μ·P, so that their prices can rise again.
    private const double IdleShare = 0.05;

    private readonly double[] _budget, _exponents;
    private readonly double _idleWeight;
    private double[] _lastLogLoads;
    private double _lastSinr = double.PositiveInfinity, _maxExponent = MaxExponent;

    public PriceSearch(double[] lambda, double[] budget, double tolerance)
    {
        _budget = budget;
        _idleWeight = IdleShare * tolerance / budget.Length;
        _exponents = Array.ConvertAll(budget, _ => FirstExponent);
        _lastLogLoads = new double[budget.Length];
        var sum = Vectors.Sum(lambda);
        Lambda = Array.ConvertAll(lambda, price => price / sum);
        Mu = Array.ConvertAll(budget, limit => 1 / limit / budget.Length);
    }

    public double[] Lambda { get; private set; }

    public double[] Mu { get; private set; }

    /// <summary>For a new sample, whose loads cannot be compared with the last ones.</summary>
    public void Restart()
    {
        Array.Clear(_lastLogLoads);
        _lastSinr = double.PositiveInfinity;
    }

    /// <param name="problem">With the beams that are cheapest at the present prices.</param>
    /// <returns>The amplitudes that balance the downlink under the one limit Σ μ·P·load ≤ 1.</returns>
    public double[] Step(PowerProblem problem)
    {
        var workspace = new DualPoint.Workspace(new(problem.Users, problem.Users));
        var point = Balance(Lambda, Mu);
        var amplitudes = problem.WithPowers(point.Prices.Directions.Amplitudes, point.SignalPowers());
        var loads = problem.Limits.Loads(amplitudes);
        var logLoads = Vectors.From(loads.Length, g =>
        {
            // A logarithmic barrier on μ acts as an extra load, and raises the weighted mean load from 1.
            var withBarrier = loads[g] + (_idleWeight / (Mu[g] * _budget[g]));
            return Math.Log(Math.Max(MinLoad, withBarrier) / (1 + (loads.Length * _idleWeight)));
        });
        Learn(logLoads, point.Sinr);
        var mu = Vectors.From(loads.Length, g =>
        {
            var step = Math.Clamp(_exponents[g] * logLoads[g], -LongestLogStep, LongestLogStep);
            return Math.Max(_idleWeight / 2 / _budget[g], Mu[g] * Math.Exp(step));
        });
        if (double.IsFinite(Vectors.Sum(mu)) && Balance(point.Prices.Lambda, mu) is { Sinr: > 0 } next)
        {
            (Lambda, Mu) = (next.Prices.Lambda, next.Prices.Mu);
        }

        return amplitudes;

        DualPoint Balance(double[] lambda, double[] prices) =>
            new DualPoint(problem, new(problem, lambda, prices), workspace).Equalise(Spread);
    }

    private void Learn(double[] logLoads, double sinr)
    {
        // A bound that rises shows steps that are too long together, even if each looks right alone.
        var hasRisen = sinr > _lastSinr * (1 + (_idleWeight * logLoads.Length));
        _maxExponent = Math.Clamp(_maxExponent * (hasRisen ? Shrinkage : 1.2), SafeExponent, MaxExponent);
        for (var g = 0; g < logLoads.Length; g++)
        {
            var left = _lastLogLoads[g] == 0 ? 0 : logLoads[g] / _lastLogLoads[g];
            var factor = left > 0.5 ? Growth : left < 0 ? Shrinkage : 1;
            _exponents[g] = Math.Clamp(_exponents[g] * factor, SafeExponent, _maxExponent);
        }

        _lastLogLoads = logLoads;
        _lastSinr = sinr;
    }
}
