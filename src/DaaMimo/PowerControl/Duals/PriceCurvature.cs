using DaaMimo.Precoding;

namespace DaaMimo.PowerControl.Duals;

/// <summary>The curvature of a dual bound, against relative changes of the power prices μ.</summary>
internal static class PriceCurvature
{
    // The Hessian is summed in this many parts whatever the number of threads, so that its rounding is always the same.
    private const int Parts = 8;

    /// <summary>The upper triangle of the Gauss-Newton Hessian: what the users save by turning their directions.</summary>
    public static Matrix Hessian(PowerProblem problem, Prices prices, double[] signalPowers, Matrix lambdaResponse, Arena arena)
    {
        var groups = problem.Limits.Count;

        // Groups overlap only where each user has one beam, and so no direction to turn.
        if (problem.Limits.Overlap)
        {
            return arena.Zeros(groups, groups);
        }

        var lambdaChange = arena.Zeros(problem.Users, groups);
        for (var user = 0; user < problem.Users; user++)
        {
            for (var group = 0; group < groups; group++)
            {
                lambdaChange[user, group] = prices.Lambda[user] * lambdaResponse[group, user];
            }
        }

        var hessian = arena.Zeros(groups, groups);
        if (groups > 2 * MaxVariables(problem.Beams))
        {
            AddByUsersPrices(hessian, problem, Terms, lambdaChange);
        }
        else
        {
            AddByGroups(hessian, problem, Terms, lambdaChange);
        }

        return hessian;

        UserCurvatures Terms() => new(problem, prices, signalPowers);
    }

    // Each user's term has a column for every group.
    private static void AddByGroups(Matrix hessian, PowerProblem problem, Func<UserCurvatures> terms, Matrix lambdaChange)
    {
        var (groups, beams) = (lambdaChange.Columns, problem.Beams);
        AddInParts(hessian, problem, groups, (sum, firstUser, endUser) =>
        {
            var (users, firstBeam) = (terms(), beams.First(firstUser));
            using var arena = new Arena();
            var change = arena.Zeros(beams.First(endUser) - firstBeam, groups);
            MatrixProduct.Add(change, 1, beams.Noncoherent.RowRange(firstBeam, change.Rows), lambdaChange);
            for (var user = firstUser; user < endUser; user++)
            {
                var own = change.RowRange(beams.First(user) - firstBeam, beams.CountOf(user));
                users.Add(sum, user, own, lambdaChange, problem.Limits.GroupOf.AsSpan(beams.Of(user)));
            }
        });
    }

    // A user's term depends only on λ and on its own few groups. With far more groups than those variables, it is cheaper to
    // sum the terms in them, as S for λ with λ and T for λ with μ, and then to put Λ = dλ/dμ in: ΛᵀSΛ + ΛᵀT + TᵀΛ.
    private static void AddByUsersPrices(Matrix hessian, PowerProblem problem, Func<UserCurvatures> terms, Matrix lambdaChange)
    {
        var (count, groups, beams) = (problem.Users, lambdaChange.Columns, problem.Beams);
        var widest = MaxVariables(beams);
        using var arena = new Arena();
        var identity = Matrix.Identity(widest, arena);
        Matrix allStrips = arena.Zeros(beams.Count, widest), s = arena.Zeros(widest, widest);
        int[] ownColumns = [.. Enumerable.Range(count, widest - count)];
        AddInParts(s, problem, count, (sum, firstUser, endUser) =>
        {
            var (users, change) = (terms(), new Matrix(widest - count, widest));
            for (var user = firstUser; user < endUser; user++)
            {
                var width = count + beams.CountOf(user);
                Matrix own = change.Block(0, 0, width - count, width), strip = sum.Block(0, count, width, width - count);
                own.Clear();
                beams.NoncoherentFrom(user).CopyTo(own.ColumnRange(0, count));
                users.Add(sum.Block(0, 0, width, width), user, own, identity.Block(0, 0, count, width), ownColumns);
                strip.TransposeInto(StripOf(user));
                strip.Clear();
            }
        });

        // (T + SΛ/2)ᵀ, and what involves no λ.
        var half = arena.Zeros(groups, count);
        var symmetric = arena.Zeros(count, count).Fill((u, v) => s[Math.Min(u, v), Math.Max(u, v)]);
        MatrixProduct.Add(half, 0.5, lambdaChange.Transposed, symmetric, problem.Workers);
        for (var user = 0; user < count; user++)
        {
            Scatter(StripOf(user), problem.Limits.GroupOf.AsSpan(beams.Of(user)), half, hessian);
        }

        MatrixProduct.AddUpper(hessian, 1, lambdaChange.Transposed, half.Transposed);
        MatrixProduct.AddUpper(hessian, 1, half, lambdaChange);

        Matrix StripOf(int user) => allStrips.Block(beams.First(user), 0, beams.CountOf(user), count + beams.CountOf(user));
    }

    private static int MaxVariables(Beams beams) => beams.Users + Enumerable.Range(0, beams.Users).Max(beams.CountOf);

    private static void Scatter(Matrix strip, ReadOnlySpan<int> groups, Matrix mixed, Matrix hessian)
    {
        for (var j = 0; j < groups.Length; j++)
        {
            Vectors.AddScaled(mixed.Row(groups[j]), 1, strip.Row(j)[..mixed.Columns]);
            for (var i = 0; i < groups.Length; i++)
            {
                hessian[groups[j], groups[i]] += strip[Math.Max(i, j), mixed.Columns + Math.Min(i, j)];
            }
        }
    }

    private static void AddInParts(Matrix sum, PowerProblem problem, int columns, Action<Matrix, int, int> addUsers)
    {
        using var arena = new Arena();
        Matrix[] parts = [sum, .. Enumerable.Range(1, Parts - 1).Select(_ => arena.Zeros(sum.Rows, sum.Rows))];
        problem.Workers.For(Parts, problem.PassOperations * columns, part =>
            addUsers(parts[part], problem.Users * part / Parts, problem.Users * (part + 1) / Parts));
        foreach (var part in parts.AsSpan(1))
        {
            for (var row = 0; row < sum.Rows; row++)
            {
                Vectors.AddScaled(sum.Row(row), 1, part.Row(row));
            }
        }
    }
}
