namespace DaaMimo.PowerControl.Duals;

/// <summary>
/// The cheapest way to send each user a unit signal, if interference at user u costs λ_u and beam e's power costs c_e:
/// h_v = min xᵀA_v·x over x ≥ 0 with a_v·x = 1, where A_v = diag(B·λ + c) + C_v·diag(λ of each term's receiver)·C_vᵀ.
/// </summary>
internal sealed class Directions
{
    /// <param name="lambda">The price of interference at each user.</param>
    /// <param name="powerCosts">The price of each beam's power.</param>
    /// <param name="nearby">Directions for similar prices, whose unused beams are probably unused again.</param>
    public Directions(PowerProblem problem, double[] lambda, double[] powerCosts, Directions? nearby = null)
    {
        Beams = problem.Beams;
        Lambda = lambda;
        PowerCosts = powerCosts;
        Amplitudes = new double[Beams.Count];
        Cost = new double[Beams.Users];
        problem.Workers.For(Beams.Users, problem.PassOperations, Workspace, (user, room) =>
            Cost[user] = Beams.Form.FindDirection(this, user, nearby, room));
    }

    public Beams Beams { get; }

    public double[] Lambda { get; }

    /// <summary>Each user's minimiser, beam by beam.</summary>
    public double[] Amplitudes { get; }

    /// <summary>c.</summary>
    public double[] PowerCosts { get; }

    /// <summary>h_v, never overstated.</summary>
    public double[] Cost { get; }

    /// <summary>Room for one thread to factor any user's A_v.</summary>
    public double[] Workspace() => new double[Beams.Coherent.Max(DiagonalPlusLowRank.WorkspaceLength)];

    /// <summary>Adds factor·Bᵀ·A_v⁻¹·B to the upper triangle of a sum, on the beams in use. Overwrites B.</summary>
    public void AddInverseForm(int user, Matrix sum, double factor, Matrix b, double[] workspace)
    {
        Span<bool> inUse = stackalloc bool[Beams.CountOf(user)];
        MarkInUse(user, inUse);
        var matrix = MatrixOf(user, stackalloc double[inUse.Length + Beams.Receivers[user].Length], workspace);
        matrix.AddInverseForm(sum, factor, b, inUse);
    }

    /// <summary>Writes the minimiser under coherent transmission, and returns h_v.</summary>
    public double Minimise(int user, Directions? nearby, double[] workspace)
    {
        Span<double> signal = Beams.Signal.AsSpan(Beams.Of(user)), direction = Amplitudes.AsSpan(Beams.Of(user));
        Span<bool> inUse = stackalloc bool[signal.Length];
        inUse.Fill(true);
        nearby?.MarkInUse(user, inUse);
        var matrix = MatrixOf(user, stackalloc double[inUse.Length + Beams.Receivers[user].Length], workspace);
        var cost = 1 / matrix.MinimiseNonNegative(signal, inUse, direction);
        Vectors.Scale(direction, 1 / Vectors.Dot(signal, direction), direction);
        return cost;
    }

    private void MarkInUse(int user, Span<bool> inUse)
    {
        for (var i = 0; i < inUse.Length; i++)
        {
            inUse[i] = Amplitudes[Beams.First(user) + i] > 0;
        }
    }

    /// <summary>A_v, with its diagonal and its weights in the buffer.</summary>
    private DiagonalPlusLowRank MatrixOf(int user, Span<double> buffer, double[] workspace)
    {
        Span<double> diagonal = buffer[..Beams.CountOf(user)], rootPrices = buffer[diagonal.Length..];
        Beams.NoncoherentFrom(user).Multiply(Lambda, diagonal);
        Vectors.AddScaled(diagonal, 1, PowerCosts.AsSpan(Beams.Of(user)));
        var receivers = Beams.Receivers[user];
        for (var k = 0; k < receivers.Length; k++)
        {
            rootPrices[k] = Math.Sqrt(Lambda[receivers[k]]);
        }

        return new(diagonal, Beams.Coherent[user], rootPrices, workspace);
    }
}
