using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.Duals;

/// <summary>Each user's term of the <see cref="PriceCurvature"/>, in whichever variables the caller chooses.</summary>
internal sealed class UserCurvatures(PowerProblem problem, Prices prices, double[] signalPowers)
{
    private readonly int[] _groupOf = GroupOfEachBeam(problem);

    /// <summary>The group of a user's i-th beam.</summary>
    public int GroupOf(int user, int i) => _groupOf[problem.Beams.First(user) + i];

    /// <param name="sum">Its upper triangle is added to.</param>
    /// <param name="user">Whose term.</param>
    /// <param name="change">B·dλ on the user's beams, with a column for each variable. It is overwritten.</param>
    /// <param name="lambdaChange">dλ, with the same columns.</param>
    /// <param name="columnOfBeam">The column that is the price of the group of the user's i-th beam.</param>
    public void Add(Matrix sum, int user, Matrix change, Matrix lambdaChange, Func<int, int> columnOfBeam)
    {
        for (var i = 0; i < change.Rows; i++)
        {
            change[i, columnOfBeam(i)] += prices.Mu[GroupOf(user, i)];
        }

        ToGradientChange(user, lambdaChange, change);
        prices.Directions.Matrices[user].AddInverseForm(sum, 2 * signalPowers[user], change);
    }

    private static int[] GroupOfEachBeam(PowerProblem problem)
    {
        var groupOf = new int[problem.Beams.Count];
        for (var group = 0; group < problem.Limits.Count; group++)
        {
            Array.ForEach(problem.Limits.Draws[group], draw => groupOf[draw.Beam] = group);
        }

        return groupOf;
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

        var leakage = beams.Leakage(user, prices.Directions.Amplitudes);
        using var scratch = new Scratch();
        var leakageChange = scratch.Zeros(sharers.Length, change.Columns);
        for (var k = 0; k < sharers.Length; k++)
        {
            Vectors.Scale(leakageChange.Row(k), leakage[k], lambdaChange.Row(sharers[k]));
        }

        MatrixProduct.Add(change, 1, beams.Coherent[user], leakageChange);
        var along = new double[change.Columns];
        change.AddWeightedRows(direction, along);
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.AddScaled(change.Row(i), -beams.Signal[first + i], along);
        }
    }
}
