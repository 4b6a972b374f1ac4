namespace DaaMimo.PowerControl.Duals;

/// <summary>Each user's term of the <see cref="PriceCurvature"/>, in any variables. For one thread.</summary>
internal sealed class UserCurvatures(PowerProblem problem, Prices prices, double[] signalPowers)
{
    private readonly double[] _workspace = prices.Directions.Workspace();

    /// <param name="sum">Its upper triangle is added to.</param>

    /// <param name="change">B·dλ + Lᵀ·dμ on the user's beams, by variable. It is overwritten.</param>
    /// <param name="lambdaChange">dλ, with the same columns.</param>
    public void Add(Matrix sum, int user, Matrix change, Matrix lambdaChange)
    {
        ToGradientChange(user, lambdaChange, change);
        prices.Directions.AddInverseForm(user, sum, 2 * signalPowers[user], change, _workspace);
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
