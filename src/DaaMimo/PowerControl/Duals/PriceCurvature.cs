namespace DaaMimo.PowerControl.Duals;

/// <summary>The curvature of a dual bound, against relative changes of the power prices μ.</summary>
internal static class PriceCurvature
{
    // The Hessian is summed in this many parts whatever the number of threads, so that its rounding is always the same.
    private const int Parts = 8;

    /// <summary>The upper triangle of the Gauss–Newton Hessian: what users save by turning their directions.</summary>
    public static Matrix Hessian(
        PowerProblem problem, Prices prices, double[] signalPowers, Matrix lambdaResponse, Arena arena)
    {
        var groups = problem.Limits.Count;
        var hessian = arena.Zeros(groups, groups);

        // A user with one beam has no direction to turn.
        if (problem.Beams.Count == problem.Users)
        {
            return hessian;
        }

        var lambdaChange = arena.Zeros(problem.Users, groups);
        for (var user = 0; user < problem.Users; user++)
        {
            for (var group = 0; group < groups; group++)
            {
                lambdaChange[user, group] = prices.Lambda[user] * lambdaResponse[group, user];
            }
        }

        if (groups > 2 * MaxVariables(problem.Beams) && !problem.Limits.Overlap)
        {
            AddByUsersPrices(hessian, problem, prices, signalPowers, lambdaChange);
        }
        else
        {
            AddByGroups(hessian, problem, prices, signalPowers, lambdaChange);
        }

        return hessian;
    }

    // Each user's term has a column for every group.
    private static void AddByGroups(
        Matrix hessian, PowerProblem problem, Prices prices, double[] signalPowers, Matrix lambdaChange)
    {
        var (groups, beams) = (lambdaChange.Columns, problem.Beams);
        AddInParts(hessian, problem, groups, (sum, firstUser, endUser) =>
        {
            var terms = new UserCurvatures(problem, prices, signalPowers);
            var firstBeam = beams.First(firstUser);
            using var arena = new Arena();
            var change = arena.Zeros(beams.First(endUser) - firstBeam, groups);
            MatrixProduct.Add(change, 1, beams.Noncoherent.RowRange(firstBeam, change.Rows), lambdaChange);
            for (var i = 0; i < change.Rows; i++)
            {
                foreach (var (group, share) in problem.Limits.GroupsOf[firstBeam + i])
                {
                    change[i, group] += prices.Mu[group] * share;
                }
            }

            for (var user = firstUser; user < endUser; user++)
            {
                var own = change.RowRange(beams.First(user) - firstBeam, beams.CountOf(user));
                terms.Add(sum, user, own, lambdaChange);
            }
        });
    }

    // A user's term depends only on λ and on its own few groups. With far more groups than those, it is cheaper to sum
    // the terms in them, as S for λ with λ and T for λ with μ, and then to put in Λ = dλ/dμ: ΛᵀSΛ + ΛᵀT + TᵀΛ.
    private static void AddByUsersPrices(
        Matrix hessian, PowerProblem problem, Prices prices, double[] signalPowers, Matrix lambdaChange)
    {
        var (count, groups, beams) = (problem.Users, lambdaChange.Columns, problem.Beams);
        using var arena = new Arena();
        var s = arena.Zeros(count, count);
        var groupOf = Array.ConvertAll(problem.Limits.GroupsOf, own => own[0].Group);
        var strips = new (int[] Victims, Matrix Strip)[count];
        AddInParts(s, problem, count, (sum, firstUser, endUser) =>
        {
            var terms = new UserCurvatures(problem, prices, signalPowers);
            for (var user = firstUser; user < endUser; user++)
            {
                strips[user] = terms.AddInOwnVariables(sum, user);
            }
        });

        // (T + SΛ/2)ᵀ, and what involves no λ.
        var half = arena.Zeros(groups, count);
        var symmetric = arena.Zeros(count, count).Fill((u, v) => s[Math.Min(u, v), Math.Max(u, v)]);
        MatrixProduct.Add(half, 0.5, lambdaChange.Transposed, symmetric, problem.Workers);
        for (var user = 0; user < count; user++)
        {
            Scatter(strips[user].Strip, strips[user].Victims, groupOf.AsSpan(beams.Of(user)), half, hessian);
        }

        MatrixProduct.AddUpper(hessian, 1, lambdaChange.Transposed, half.Transposed);
        MatrixProduct.AddUpper(hessian, 1, half, lambdaChange);
    }

    private static int MaxVariables(Beams beams) => beams.Users + Enumerable.Range(0, beams.Users).Max(beams.CountOf);

    private static void Scatter(Matrix strip, int[] victims, ReadOnlySpan<int> groups, Matrix mixed, Matrix hessian)
    {
        for (var j = 0; j < groups.Length; j++)
        {
            Span<double> from = strip.Row(j), to = mixed.Row(groups[j]);
            for (var k = 0; k < victims.Length; k++)
            {
                to[victims[k]] += from[k];
            }

            for (var i = 0; i < groups.Length; i++)
            {
                hessian[groups[j], groups[i]] += strip[Math.Max(i, j), victims.Length + Math.Min(i, j)];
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
