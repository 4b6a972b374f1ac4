namespace DaaMimo.Networks;

/// <summary>Cell association: each user joins the cell of its nearest or its strongest array.</summary>
internal static class Association
{
    /// <summary>Each user's cell. Ties go by the other rule, and then to the array that faces the user best.</summary>
    /// <param name="gainDb">By array and user; null if gains are not to count.</param>
    /// <param name="angleDeg">Of a user, from an array's broadside.</param>
    /// <param name="candidates">By cell, the arrays that count.</param>
    public static int[] Choose(
        Deployment sites, int[][] candidates, AssociationRule rule,
        Func<int, int, double>? gainDb, Func<int, int, double> angleDeg)
    {
        int[] all = [.. candidates.SelectMany(arrays => arrays).Order()];
        var hasOneCell = candidates.Count(arrays => arrays.Length > 0) == 1;
        return [.. sites.Users.Select((_, user) => sites.Arrays[hasOneCell ? all[0] : BestArray(user)].Cell)];

        int BestArray(int user)
        {
            var tied = rule == AssociationRule.Strongest ? Nearest(Strongest(all)) : Strongest(Nearest(all));
            return Minimal(tied, OffBroadsideDeg, min => min + Ties.Deg)[0];

            double OffBroadsideDeg(int array) => Math.Abs(Math.IEEERemainder(angleDeg(array, user), 360));
            int[] Nearest(int[] arrays) => Minimal(arrays, a => sites.Offset(a, user).Length, min => min * Ties.Factor);
            int[] Strongest(int[] arrays) => Minimal(arrays, a => -gainDb?.Invoke(a, user) ?? 0, min => min + Ties.Db);
        }
    }

    private static int[] Minimal(int[] arrays, Func<int, double> cost, Func<double, double> tiedUpTo)
    {
        var costs = Array.ConvertAll(arrays, array => cost(array));
        var maxCost = tiedUpTo(Vectors.Min(costs));
        return [.. arrays.Where((_, i) => costs[i] <= maxCost)];
    }
}

/// <summary>Symmetric layouts are full of exact ties, and rounding must not decide them.</summary>
internal static class Ties
{
    /// <summary>Values within this factor, this many dB or this angle of each other are tied.</summary>
    public const double Factor = 1 + 1e-9, Db = 4.343e-9, Deg = 1e-7;

    /// <summary>The first of these non-negative values that ties with the minimum.</summary>
    public static int FirstMinimum(double[] values)
    {
        var tiedUpTo = Vectors.Min(values) * Factor;
        return Array.FindIndex(values, value => value <= tiedUpTo);
    }
}
