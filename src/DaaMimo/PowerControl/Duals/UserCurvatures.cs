namespace DaaMimo.PowerControl.Duals;

/// <summary>Each user's term of the <see cref="PriceCurvature"/>, in any variables. For one thread.</summary>
internal sealed class UserCurvatures(PowerProblem problem, Prices prices, double[] signalPowers)
{
    // A victim that makes up less than this share of a user's cost hardly turns its direction. Leaving it out
    // changes only the Newton steps, and not where they lead.
    private const double Negligible = 1e-3;

    private readonly double[] _workspace = prices.Directions.Workspace();

    /// <param name="sum">Its upper triangle is added to.</param>
    /// <param name="change">B·dλ + Lᵀ·dμ on the user's beams, by variable. It is overwritten.</param>
    /// <param name="lambdaChange">dλ, with the same columns.</param>
    public void Add(Matrix sum, int user, Matrix change, Matrix lambdaChange)
    {
        ToGradientChange(user, lambdaChange, change);
        prices.Directions.AddInverseForm(user, sum, 2 * signalPowers[user], change, _workspace);
    }

    /// <summary>The term in the λ of the user's notable victims, and in the μ of each of its beams.</summary>
    /// <param name="sum">Its upper triangle gets the part of λ with λ, by user.</param>
    /// <returns>The victims, and the term's rows for the beams, up to the diagonal.</returns>
    public (int[] Victims, Matrix Strip) AddInOwnVariables(Matrix sum, int user)
    {
        var (beams, victims) = (problem.Beams, NotableVictims(user));
        int first = beams.First(user), own = beams.CountOf(user), width = victims.Length + own;
        using var arena = new Arena();
        Matrix term = arena.Zeros(width, width), change = arena.Zeros(own, width);
        var lambdaChange = arena.Zeros(problem.Users, width);
        for (var i = 0; i < own; i++)
        {
            Span<double> from = beams.Noncoherent.Row(first + i), to = change.Row(i);
            for (var k = 0; k < victims.Length; k++)
            {
                to[k] = from[victims[k]];
            }

            var (group, share) = problem.Limits.GroupsOf[first + i][0];
            to[victims.Length + i] = prices.Mu[group] * share;
        }

        for (var k = 0; k < victims.Length; k++)
        {
            lambdaChange[victims[k], k] = 1;
        }

        Add(term, user, change, lambdaChange);
        for (var j = 0; j < victims.Length; j++)
        {
            Span<double> from = term.Row(j), to = sum.Row(victims[j]);
            for (var k = j; k < victims.Length; k++)
            {
                to[victims[k]] += from[k];
            }
        }

        var strip = new Matrix(own, width);
        term.ColumnRange(victims.Length, own).TransposeInto(strip);
        return (victims, strip);
    }

    private int[] NotableVictims(int user)
    {
        var interference = new double[problem.Users];
        problem.Beams.AddInterference(user, prices.Directions.Amplitudes, interference, interference);
        var least = Negligible * prices.Directions.Cost[user];
        return [.. Enumerable.Range(0, problem.Users).Where(u => prices.Lambda[u] * interference[u] >= least)];
    }

    /// <summary>Turns the change into dA_v·d, less its part along a_v, which only rescales the direction d.</summary>
    private void ToGradientChange(int user, Matrix lambdaChange, Matrix change)
    {
        var beams = problem.Beams;
        var receivers = beams.Receivers[user];
        var direction = prices.Directions.Amplitudes.AsSpan(problem.Beams.Of(user));
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.Scale(change.Row(i), direction[i], change.Row(i));
        }

        Span<double> leakage = stackalloc double[receivers.Length], along = stackalloc double[change.Columns];
        beams.Coherent[user].AddWeightedRows(direction, leakage);
        using var arena = new Arena();
        var leakageChange = arena.Zeros(receivers.Length, change.Columns);
        for (var k = 0; k < receivers.Length; k++)
        {
            Vectors.Scale(leakageChange.Row(k), leakage[k], lambdaChange.Row(receivers[k]));
        }

        MatrixProduct.Add(change, 1, beams.Coherent[user], leakageChange);
        change.AddWeightedRows(direction, along);
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.AddScaled(change.Row(i), -beams.Signal[beams.First(user) + i], along);
        }
    }
}
