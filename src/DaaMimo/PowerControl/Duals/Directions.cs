namespace DaaMimo.PowerControl.Duals;

/// <summary>
/// The cheapest way to send each user a unit signal, if interference at user u costs λ_u and beam e's power costs c_e:
/// h_v = min xᵀA_v·x over x ≥ 0 with a_v·x = 1, where A_v = diag(B·λ + c) + C_v·diag(λ of each term's receiver)·C_vᵀ.
/// Where beams add in power, only the diagonal of A_v counts, and h_v is the least A_ee/a_e² over the beams.
/// </summary>
internal sealed class Directions
{
    private readonly Beams _beams;
    private readonly double[] _lambda;

    /// <param name="lambda">The price of interference at each user.</param>
    /// <param name="powerCosts">The price of each beam's power.</param>
    /// <param name="nearby">Directions for similar prices, whose unused beams are probably unused again.</param>
    public Directions(PowerProblem problem, double[] lambda, double[] powerCosts, Directions? nearby = null)
    {
        _beams = problem.Beams;
        _lambda = lambda;
        PowerCosts = powerCosts;
        Amplitudes = new double[_beams.Count];
        Cost = new double[_beams.Users];
        problem.Workers.For(_beams.Users, problem.PassOperations, Workspace, (user, room) =>
        {
            if (_beams.AddCoherently)
            {
                Find(user, nearby, room);
            }
            else
            {
                ChooseOneBeam(user);
            }
        });
    }

    /// <summary>Each user's minimiser, beam by beam.</summary>
    public double[] Amplitudes { get; }

    /// <summary>c.</summary>
    public double[] PowerCosts { get; }

    /// <summary>h_v, never overstated.</summary>
    public double[] Cost { get; }

    /// <summary>Room for one thread to factor any user's A_v.</summary>
    public double[] Workspace() => new double[_beams.Coherent.Max(DiagonalPlusLowRank.WorkspaceLength)];

    /// <summary>Adds factor·Bᵀ·A_v⁻¹·B to the upper triangle of a sum, on the beams in use. Overwrites B.</summary>
    public void AddInverseForm(int user, Matrix sum, double factor, Matrix b, double[] workspace)
    {
        Span<bool> inUse = stackalloc bool[_beams.CountOf(user)];
        MarkInUse(user, inUse);
        var matrix = MatrixOf(user, stackalloc double[inUse.Length + _beams.Receivers[user].Length], workspace);
        matrix.AddInverseForm(sum, factor, b, inUse);
    }

    private void Find(int user, Directions? nearby, double[] workspace)
    {
        Span<double> signal = _beams.Signal.AsSpan(_beams.Of(user)), direction = Amplitudes.AsSpan(_beams.Of(user));
        Span<bool> inUse = stackalloc bool[signal.Length];
        inUse.Fill(true);
        nearby?.MarkInUse(user, inUse);
        var matrix = MatrixOf(user, stackalloc double[inUse.Length + _beams.Receivers[user].Length], workspace);
        Cost[user] = 1 / matrix.MinimiseNonNegative(signal, inUse, direction);
        Vectors.Scale(direction, 1 / Vectors.Dot(signal, direction), direction);
    }

    private void ChooseOneBeam(int user)
    {
        var interference = new double[_beams.Users];
        var best = _beams.First(user);
        Cost[user] = double.PositiveInfinity;
        for (var beam = best; beam < _beams.First(user + 1); beam++)
        {
            _beams.WriteInterference(beam, interference);
            var diagonal = Vectors.Dot(interference, _lambda) + PowerCosts[beam];
            var cost = diagonal / _beams.Signal[beam] / _beams.Signal[beam];
            best = cost < Cost[user] ? beam : best;
            Cost[user] = _beams.Signal[beam] > 0 ? Math.Min(cost, Cost[user]) : Cost[user];
        }

        Amplitudes[best] = 1 / _beams.Signal[best];
    }

    private void MarkInUse(int user, Span<bool> inUse)
    {
        for (var i = 0; i < inUse.Length; i++)
        {
            inUse[i] = Amplitudes[_beams.First(user) + i] > 0;
        }
    }

    /// <summary>A_v, with its diagonal and its weights in the buffer.</summary>
    private DiagonalPlusLowRank MatrixOf(int user, Span<double> buffer, double[] workspace)
    {
        Span<double> diagonal = buffer[.._beams.CountOf(user)], rootPrices = buffer[diagonal.Length..];
        _beams.NoncoherentFrom(user).Multiply(_lambda, diagonal);
        Vectors.AddScaled(diagonal, 1, PowerCosts.AsSpan(_beams.Of(user)));
        var receivers = _beams.Receivers[user];
        for (var k = 0; k < receivers.Length; k++)
        {
            rootPrices[k] = Math.Sqrt(_lambda[receivers[k]]);
        }

        return new(diagonal, _beams.Coherent[user], rootPrices, workspace);
    }
}
