namespace DaaMimo.PowerControl.Local;

/// <summary>Amplitudes with their objective f and, on demand, its slopes.</summary>
internal sealed class Iterate
{
    private readonly PowerProblem _problem;
    private readonly IObjective _objective;

    public Iterate(PowerProblem problem, IObjective objective, double[] amplitudes)
    {
        problem.Workers.ThrowIfCancelled();
        _problem = problem;
        _objective = objective;
        Amplitudes = amplitudes;
        Received = problem.Beams.Receive(amplitudes);
        Power = Vectors.Dot(amplitudes, amplitudes);
        Objective = objective.Value(Received.Sinrs(), Power);
    }

    public double[] Amplitudes { get; }

    public ReceivedPowers Received { get; }

    public double Power { get; }

    public double Objective { get; }

    /// <summary>What the tolerance is relative to.</summary>
    public double Scale => _objective.Scale(Objective);

    public Slopes Slopes => field ??= Differentiate();

    public double[] Gradient => Slopes.Gradient;

    /// <summary>μ of the step that led here, if one did.</summary>
    public double[]? StepPrices { get; private init; }

    public bool IsStationary => OptimalityGap() <= _problem.Options.Tolerance * Scale;

    // The curvature that turns maximising a linear function into a projection.
    private double Regularisation => Tolerances.Rounding * Scale;

    /// <summary>The most that the linearised f could gain within the limits: zero at a local maximum.</summary>
    public double OptimalityGap()
    {
        if (Slopes.PowerPrice == 0)
        {
            return GainWithinLimits();
        }

        // Where power has a price, the optimum may lie far below the limits. Then steps no longer than x count.
        var rising = Array.ConvertAll(Gradient, slope => Math.Max(slope, 0));
        var falling = Vectors.Dot(rising, Amplitudes) - Vectors.Dot(Gradient, Amplitudes);
        return Math.Min(GainWithinLimits(), 2 * ((Vectors.Norm(rising) * Math.Sqrt(Power)) + falling));
    }

    /// <summary>μ_g: what a unit of each group's power is worth.</summary>
    public double[] GroupPrices()
    {
        var limits = _problem.Limits;
        return limits.Overlap
            ? StepPrices ?? LinearisedTop().Prices
            : Vectors.From(limits.Count, group => Math.Max(Worth(limits.Members[group]) / limits.Budget[group], 0));

        double Worth(BeamShare[] members) => members.Sum(own => Gradient[own.Beam] * Amplitudes[own.Beam]);
    }

    /// <summary>A guess at −∇²f/2: WMMSE's diagonal, raised where a user's own signal curves f more.</summary>
    public double[] Metric()
    {
        double[] metric = [.. Slopes.Diagonal];
        var prices = _problem.Limits.BeamPrices(GroupPrices());
        for (var user = 0; user < _problem.Users; user++)
        {
            int first = _problem.Beams.First(user), end = _problem.Beams.First(user + 1);
            var held = 0.0;
            for (var beam = first; beam < end; beam++)
            {
                metric[beam] += prices[beam] + (1e-30 * Scale);
                held += metric[beam] * Amplitudes[beam] * Amplitudes[beam];
            }

            var excess = Slopes.Lambda[user] * Received.InterferencePlusNoise(user) / held;
            if (excess is > 1 and < double.PositiveInfinity)
            {
                Vectors.Scale(metric.AsSpan(first..end), excess, metric.AsSpan(first..end));
            }
        }

        return metric;
    }

    public Iterate At(double[] amplitudes, double[]? stepPrices = null) =>
        new(_problem, _objective, amplitudes) { StepPrices = stepPrices ?? StepPrices };

    private double GainWithinLimits()
    {
        if (_problem.Limits.Overlap)
        {
            var allowance = Regularisation * _problem.Limits.MaxTotalPower / 2;
            return 2 * (LinearisedTop().UpperBound + allowance - Vectors.Dot(Gradient, Amplitudes));
        }

        // Each group by itself: Σ_g √P_g·‖max(∇_g f, 0)/√L‖ − ∇f·x.
        var limits = _problem.Limits;
        var rising = Vectors.From(Gradient.Length, e => Math.Max(Gradient[e], 0) / limits.GroupsOf[e][0].Share);
        var best = Vectors.Dot(limits.Budget, Array.ConvertAll(limits.Loads(rising), Math.Sqrt));
        return 2 * (best - Vectors.Dot(Gradient, Amplitudes));
    }

    private Projection LinearisedTop() =>
        new(_problem.Limits, Gradient, Vectors.From(Amplitudes.Length, _ => Regularisation), StepPrices);

    private Slopes Differentiate()
    {
        var beams = _problem.Beams;
        var sinrs = Received.Sinrs();
        var (bySinr, price) = _objective.Slopes(sinrs, Power);
        var worth = Vectors.From(beams.Users, user => bySinr[user] / Received.InterferencePlusNoise(user));
        var lambda = Vectors.From(beams.Users, user => worth[user] * sinrs[user]);
        var slopes = new Slopes(new double[beams.Count], new double[beams.Count], lambda, price);
        beams.Noncoherent.Multiply(lambda, slopes.Diagonal);
        Vectors.AddToAll(slopes.Diagonal, price);
        return Absolute(beams.Form.Differentiate(beams, this, worth, slopes));
    }

    // A user whose fronthaul costs more than its rate earns has a negative λ, which must not curve the metric.
    private static Slopes Absolute(Slopes slopes) => Vectors.Min(slopes.Lambda) >= 0 ? slopes : slopes with
    {
        Lambda = Array.ConvertAll(slopes.Lambda, Math.Abs),
        Diagonal = Array.ConvertAll(slopes.Diagonal, entry => Math.Max(Math.Abs(entry), slopes.PowerPrice)),
    };
}

/// <param name="Gradient">∇f/2.</param>
/// <param name="Lambda">|∂f/∂SINR_u|·SINR_u/I_u: how much a unit of interference at each user changes f.</param>
/// <param name="PowerPrice">What a unit of power costs, apart from the limits.</param>
/// <param name="InPowers">∂f/∂(x²), where beams add in power.</param>
internal sealed record Slopes(
    double[] Gradient, double[] Diagonal, double[] Lambda, double PowerPrice, double[]? InPowers = null);
