using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.Duals;

/// <summary>The curvature of a dual bound, against relative changes of the power prices μ.</summary>
internal static class PriceCurvature
{
    // The Hessian is summed in this many parts whatever the number of threads, so that its rounding is always the same.
    private const int Parts = 8;

    /// <summary>The upper triangle of the Gauss-Newton Hessian: what the users save by turning their directions.</summary>
    public static Matrix Hessian(PowerProblem problem, Prices prices, double[] signalPowers, Matrix lambdaResponse)
    {
        var (groups, beams) = (problem.Limits.Count, problem.Beams);

        // Groups overlap only where each user has one beam, and so no direction to turn.
        if (problem.Limits.Overlap)
        {
            return new(groups, groups);
        }

        var groupOf = new int[beams.Count];
        for (var group = 0; group < groups; group++)
        {
            Array.ForEach(problem.Limits.Draws[group], draw => groupOf[draw.Beam] = group);
        }

        var lambdaChange = new Matrix(problem.Users, groups);
        for (var user = 0; user < problem.Users; user++)
        {
            for (var group = 0; group < groups; group++)
            {
                lambdaChange[user, group] = prices.Lambda[user] * lambdaResponse[group, user];
            }
        }

        var parts = new Matrix[Parts];
        problem.Workers.For(Parts, problem.PassOperations * groups, part =>
        {
            int firstUser = problem.Users * part / Parts, endUser = problem.Users * (part + 1) / Parts, firstBeam = beams.First(firstUser);
            var change = new Matrix(beams.First(endUser) - firstBeam, groups);
            MatrixProduct.Add(change, 1, problem.Beams.Noncoherent.RowRange(firstBeam, change.Rows), lambdaChange);
            parts[part] = new(groups, groups);
            for (var user = firstUser; user < endUser; user++)
            {
                var own = change.RowRange(beams.First(user) - firstBeam, beams.CountOf(user));
                for (var i = 0; i < own.Rows; i++)
                {
                    var group = groupOf[beams.First(user) + i];
                    own[i, group] += prices.Mu[group];
                }

                ToGradientChange(problem, prices, user, lambdaChange, own);
                prices.Directions.Matrices[user].AddInverseForm(parts[part], 2 * signalPowers[user], own);
            }
        });

        foreach (var part in parts.AsSpan(1))
        {
            Vectors.AddScaled(parts[0].Data, 1, part.Data);
        }

        return parts[0];
    }

    /// <summary>Turns B·dλ + dμ into dA_v·d, less its part along a_v, which would only rescale the direction d.</summary>
    private static void ToGradientChange(PowerProblem problem, Prices prices, int user, Matrix lambdaChange, Matrix change)
    {
        var (beams, first, sharers) = (problem.Beams, problem.Beams.First(user), problem.Beams.Sharers[user]);
        var direction = prices.Directions.Amplitudes.AsSpan(problem.Beams.Of(user));
        for (var i = 0; i < change.Rows; i++)
        {
            Vectors.Scale(change.Row(i), direction[i], change.Row(i));
        }

        var leakage = beams.Leakage(user, prices.Directions.Amplitudes);
        var leakageChange = new Matrix(sharers.Length, change.Columns);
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
