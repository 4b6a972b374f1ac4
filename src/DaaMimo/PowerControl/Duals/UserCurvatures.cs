namespace DaaMimo.PowerControl.Duals;

/// <summary>Each user's term of the <see cref="PriceCurvature"/>, in whichever variables the caller chooses. For one thread.</summary>
internal sealed class UserCurvatures(PowerProblem problem, Prices prices, double[] signalPowers)
{
    private readonly double[] _workspace = prices.Directions.Workspace();

    /// <param name="sum">Its upper triangle is added to.</param>
    /// <param name="user">Whose term.</param>
    /// <param name="change">B·dλ on the user's beams, with a column for each variable. It is overwritten.</param>
    /// <param name="lambdaChange">dλ, with the same columns.</param>
    /// <param name="columns">For each of the user's beams, the column that is the price of its group.</param>
    public void Add(Matrix sum, int user, Matrix change, Matrix lambdaChange, ReadOnlySpan<int> columns)
    {
        var groups = problem.Limits.GroupOf.AsSpan(problem.Beams.Of(user));
        for (var i = 0; i < change.Rows; i++)
        {
            change[i, columns[i]] += prices.Mu[groups[i]];
        }

        ToGradientChange(user, lambdaChange, change);
        prices.Directions.AddInverseForm(user, sum, 2 * signalPowers[user], change, _workspace);
    }

    /// <summary>Turns B·dλ + dμ into dA_v·d, less its part along a_v, which would only rescale the direction d.</summary>
    private void ToGradientChange(int user, Matrix lambdaChange, Matrix change)
    {
        var (beams, first, sharers) = (problem.Beams, problem.Beams.First(user), problem.Beams.Sharers[user]);
        var direction = prices.Directions.Amplitudes.AsSpan(problem.Beams.Of(user));
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.Scale(change.Row(i), direction[i], change.Row(i));
        }

        Span<double> leakage = stackalloc double[sharers.Length], along = stackalloc double[change.Columns];
        beams.Coherent[user].AddWeightedRows(direction, leakage);
        using var arena = new Arena();
        var leakageChange = arena.Zeros(sharers.Length, change.Columns);
        for (var k = 0; k < sharers.Length; k++)
        {
            Vectors.Scale(leakageChange.Row(k), leakage[k], lambdaChange.Row(sharers[k]));
        }

        MatrixProduct.Add(change, 1, beams.Coherent[user], leakageChange);
        change.AddWeightedRows(direction, along);
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.AddScaled(change.Row(i), -beams.Signal[first + i], along);
        }
    }
}
