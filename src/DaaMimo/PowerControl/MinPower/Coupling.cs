using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>
/// With the directions fixed, the target is linear. Let K_vu be the interference at u from a unit signal to v, and
/// A = I − γ·K. The signal powers that give everybody γ solve Aᵀ·S = γ, and prices with λ_v/h_v = γ solve A·λ = γ·p.
/// </summary>
internal sealed class Coupling
{
    private readonly PowerProblem _problem;
    private readonly MMatrix _system;
    private readonly double[] _scale;
    private readonly bool _isTransposed;

    // Scaled by a near solution, the rows' sums are not negative, and then the elimination never subtracts.
    private Coupling(PowerProblem problem, double[] directions, double sinr, double[] scale, bool isTransposed)
    {
        _problem = problem;
        _scale = scale;
        _isTransposed = isTransposed;
        Directions = directions;
        Sinr = sinr;

        using var arena = new Arena();
        var users = problem.Users;
        var interference = problem.Interference(directions, arena.Zeros(users, users));
        if (isTransposed)
        {
            var bySource = interference;
            bySource.TransposeInto(interference = arena.Zeros(users, users));
        }

        var shares = new Matrix(users, users);
        var rowSums = new double[problem.Users];
        for (var user = 0; user < problem.Users; user++)
        {
            Vectors.AddProducts(shares.Row(user), sinr / scale[user], interference.Row(user), scale);
            rowSums[user] = 1 - Vectors.Sum(shares.Row(user));
        }

        _system = new(shares, rowSums, problem.Workers);
    }

    /// <summary>Each user's amplitudes for a unit signal.</summary>
    public double[] Directions { get; }

    /// <summary>γ.</summary>
    public double Sinr { get; }

    /// <summary>Of amplitudes that give everybody about γ or more.</summary>
    public static Coupling Of(PowerProblem problem, double[] amplitudes, double sinr)
    {
        var signals = problem.Beams.Receive(amplitudes).Signal;
        var directions = problem.WithPowers(amplitudes, Array.ConvertAll(signals, signal => 1 / signal));
        return new(problem, directions, sinr, signals, isTransposed: true);
    }

    /// <summary>Of prices whose ratios are about γ or more.</summary>
    public static Coupling Of(PowerProblem problem, Prices prices, double sinr) =>
        new(problem, prices.Directions.Amplitudes, sinr, prices.Lambda, isTransposed: false);

    public double[] SignalPowers() => Solve(Vectors.From(_scale.Length, _ => Sinr), transposed: true);

    /// <summary>The least amplitudes in these directions that give everybody γ.</summary>
    public double[] Amplitudes() => _problem.WithPowers(Directions, SignalPowers());

    /// <summary>No other directions need a higher λ than these do.</summary>
    public double[] Lambda(double[] mu)
    {
        var costs = _problem.CostByUser(Directions, _problem.Limits.BeamPrices(mu, baseCost: 1));
        return Solve(Array.ConvertAll(costs, cost => Sinr * cost));
    }

    /// <summary>A⁻¹b or A⁻ᵀb.</summary>
    public double[] Solve(double[] b, bool transposed = false)
    {
        var isAlong = transposed == _isTransposed;
        var x = Vectors.From(b.Length, user => isAlong ? b[user] / _scale[user] : b[user] * _scale[user]);
        if (isAlong)
        {
            _system.Solve(x);
        }
        else
        {
            _system.SolveTransposed(x);
        }

        return Vectors.From(b.Length, user => isAlong ? x[user] * _scale[user] : x[user] / _scale[user]);
    }
}
