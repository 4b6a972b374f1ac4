using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.Local;

/// <summary>
/// The maximum of c·x − xᵀDx/2 over x ≥ 0 within the limits, for a diagonal D. It is x = max(0, c)/(D + Σ μ_g·L_g), at
/// the prices μ ≥ 0 that minimise the dual Σ c·x + Σ μ_g·P_g. Each group is priced in turn, which is exact unless they
/// overlap. If they do, Newton's method on the priced groups finds their joint prices.
/// </summary>
internal sealed class Projection
{
    // Amplitudes that fade are cut off here, before their squares turn subnormal and slow.
    private const double Faded = 1e-100;

    // More priced groups than beams make the Hessian singular. With this loading, it leads to the price that must go.
    private const double Ridge = 1e-12;

    private const int MaxRounds = 100, MaxSteps = 60, MaxHalvings = 20;

    private readonly PowerLimits _limits;
    private readonly double[] _pull, _metric;

    /// <param name="pull">c.</param>
    /// <param name="metric">D, which is positive.</param>
    /// <param name="guess">The prices of a similar problem.</param>
    public Projection(PowerLimits limits, double[] pull, double[] metric, double[]? guess)
    {
        _limits = limits;
        _pull = pull;
        _metric = metric;
        Amplitudes = new double[pull.Length];
        Prices = limits.Overlap && guess is not null ? [.. guess] : new double[limits.Count];
        PriceEachGroup();
        if (limits.Overlap)
        {
            Settle();
        }
    }

    /// <summary>x, which is within the limits even if the prices did not settle.</summary>
    public double[] Amplitudes { get; private set; }

    /// <summary>μ.</summary>
    public double[] Prices { get; private set; }

    /// <summary>No x within the limits has a higher value than this, whatever the prices.</summary>
    public double UpperBound => Dual(Prices) / 2;

    private void Settle()
    {
        for (var round = 0; round < MaxRounds && !IsSettled(); round++)
        {
            while (NewtonStepFreesAGroup())
            {
            }

            PriceEachGroup();
        }

        Amplitudes = _limits.Relieve(AmplitudesAt(Prices));
    }

    private bool IsSettled() => _limits.Loads(AmplitudesAt(Prices)).Zip(Prices, IsSettled).All(isSettled => isSettled);

    private static bool IsSettled(double load, double price) =>
        load <= 1 + Tolerances.CoarseRounding && (price == 0 || load >= 1 - Tolerances.CoarseRounding);

    private double Amplitude(int beam, double inverse) => _pull[beam] * inverse is > Faded and var x ? x : 0;

    private double[] AmplitudesAt(double[] prices)
    {
        var costs = _limits.BeamPrices(prices);
        return Vectors.From(costs.Length, beam => Amplitude(beam, 1 / (_metric[beam] + costs[beam])));
    }

    private double Dual(double[] mu) => Vectors.Dot(_pull, AmplitudesAt(mu)) + Vectors.Dot(mu, _limits.Budget);

    private void PriceEachGroup()
    {
        var costs = _limits.BeamPrices(Prices);
        for (var group = 0; group < _limits.Count; group++)
        {
            var members = _limits.Members[group];
            foreach (var (beam, share) in members)
            {
                costs[beam] = Math.Max(0, costs[beam] - (Prices[group] * share));
            }

            Prices[group] = PriceGroup(members, _limits.Budget[group], costs);
            foreach (var (beam, share) in members)
            {
                costs[beam] += Prices[group] * share;
            }
        }
    }

    // Newton's method on 1/‖x(μ)‖ rises to the root from below, in a few steps.
    private double PriceGroup(BeamShare[] members, double budget, double[] otherCosts)
    {
        var x = Amplitudes;
        double price = 0, excess = double.PositiveInfinity;
        for (var steps = 0; steps < MaxSteps && excess > 1 + Tolerances.Rounding; steps++)
        {
            double spent = 0, slope = 0;
            foreach (var (beam, share) in members)
            {
                var inverse = 1 / (_metric[beam] + otherCosts[beam] + (price * share));
                x[beam] = Amplitude(beam, inverse);
                spent += share * x[beam] * x[beam];
                slope += share * share * x[beam] * x[beam] * inverse;
            }

            excess = Math.Sqrt(spent / budget);
            price += excess > 1 ? (excess - 1) * spent / slope : 0;
        }

        foreach (var (beam, _) in members)
        {
            x[beam] /= Math.Max(1, excess);
        }

        return price;
    }

    /// <summary>Moves the positive prices towards the dual's minimum. True if one fell to zero on the way.</summary>
    private bool NewtonStepFreesAGroup()
    {
        int[] priced = [.. Enumerable.Range(0, _limits.Count).Where(group => Prices[group] > 0)];
        if (NewtonDirection(priced) is not { } step)
        {
            return false;
        }

        double[] reach = [.. priced.Zip(step, (group, by) => by < 0 ? -Prices[group] / by : double.PositiveInfinity)];
        double length = Math.Min(1, Vectors.Min(reach)), before = Dual(Prices);
        for (var halvings = 0; halvings < MaxHalvings; halvings++, length /= 2)
        {
            double[] trial = [.. Prices];
            for (var i = 0; i < priced.Length; i++)
            {
                trial[priced[i]] = length < reach[i] ? Math.Max(0, trial[priced[i]] + (length * step[i])) : 0;
            }

            if (Dual(trial) <= before * (1 + Tolerances.Rounding))
            {
                Prices = trial;
                return Array.Exists(priced, group => trial[group] == 0);
            }
        }

        return false;
    }

    // The dual's gradient is P − L·x², and its Hessian 2·L·diag(x²/(D + Lᵀμ))·Lᵀ.
    private double[]? NewtonDirection(int[] priced)
    {
        var (x, costs) = (AmplitudesAt(Prices), _limits.BeamPrices(Prices));
        var weights = Vectors.From(x.Length, beam => x[beam] / Math.Sqrt(_metric[beam] + costs[beam]));
        Matrix root = new(priced.Length, x.Length), hessian = new(priced.Length, priced.Length);
        var step = Array.ConvertAll(priced, group => -_limits.Budget[group]);
        for (var i = 0; i < priced.Length; i++)
        {
            foreach (var (beam, share) in _limits.Members[priced[i]])
            {
                root[i, beam] = share * weights[beam];
                step[i] += share * x[beam] * x[beam];
            }

            hessian[i, i] = 2 * Ridge * Vectors.Dot(root.Row(i), root.Row(i));
        }

        MatrixProduct.AddUpper(hessian, 2, root, root.Transposed);
        if (!Cholesky.Factor(hessian))
        {
            return null;
        }

        Cholesky.Solve(hessian, step);
        return step;
    }
}
