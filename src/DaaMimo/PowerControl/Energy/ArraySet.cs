using System.Numerics;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Energy;

/// <summary>What can be switched off.</summary>
/// <param name="ArrayOf">Each beam's array.</param>
/// <param name="Costs">What each array consumes while it is on, in units of transmit power.</param>
internal sealed record Switches(int[] ArrayOf, double[] Costs)
{
    public ILookup<int, int> BeamsOf { get; } = ArrayOf.Index().ToLookup(beam => beam.Item, beam => beam.Index);

    /// <summary>Those that have beams.</summary>
    public int[] Arrays { get; } = [.. ArrayOf.Distinct().Order()];
}

/// <summary>The arrays that are on, as a bit for each.</summary>
internal readonly record struct ArraySet(BigInteger Bits)
{
    public bool Has(int array) => !(Bits >> array).IsEven;

    public bool Includes(ArraySet other) => (Bits & other.Bits) == other.Bits;

    public ArraySet Switch(int array) => new(Bits ^ (BigInteger.One << array));
}

/// <summary>The least power with which a set of arrays gives every user a SINR of 1, and its prices.</summary>
/// <param name="Amplitudes">Of all beams, with zeros for those that are off.</param>
/// <param name="Mu">Of all limits, likewise.</param>
internal sealed record SolvedSet(ArraySet On, double[] Amplitudes, double[] Lambda, double[] Mu)
{
    public double Power { get; } = Vectors.Dot(Amplitudes, Amplitudes);

    /// <summary>Null unless the set is shown to need less than <paramref name="maxPower"/>.</summary>
    public static SolvedSet? Of(PowerProblem problem, Switches switches, ArraySet on, double maxPower, SolvedSet? nearby)
    {
        var (beams, arrays) = (problem.Beams, switches.Arrays.Where(on.Has).ToHashSet());
        int[] kept = [.. Enumerable.Range(0, beams.Count).Where(beam => arrays.Contains(switches.ArrayOf[beam]))];
        if (kept.DistinctBy(beam => beams.UserOf[beam]).Count() < problem.Users)
        {
            return null;
        }

        using var arena = new Arena();
        var (limits, groups) = problem.Limits.Only(kept);
        var fewer = new PowerProblem(beams.Only(kept, arena), limits, problem.Options, problem.Workers);
        if (nearby is not null && RulesOut(fewer, maxPower, nearby.Lambda, [.. groups.Select(g => nearby.Mu[g])]))
        {
            return null;
        }

        var reach = MinPowerPolicy.Reach(fewer);
        var least = reach.Lower >= 1 ? MinPowerPolicy.Minimise(fewer, reach.Amplitudes) : null;
        if (least is not { Status: Status.Optimal, Prices: { } prices })
        {
            return null;
        }

        var amplitudes = Vectors.SumBy(kept, beams.Count, least.Amplitudes);
        var mu = Vectors.SumBy(groups, problem.Limits.Count, prices.Mu);
        var solved = new SolvedSet(on, amplitudes, prices.Lambda, mu);
        return solved.Power < maxPower ? solved : null;
    }

    /// <summary>
    /// Whatever meets the limits and the total also meets their sum at the prices μ. Under that one limit, max-min needs
    /// no search for μ, so most sets are ruled out at a small part of the cost of solving them.
    /// </summary>
    private static bool RulesOut(PowerProblem problem, double maxPower, double[] lambda, double[] mu)
    {
        var budget = maxPower + Vectors.Dot(mu, problem.Limits.Budget);
        BeamShare[] shares = [.. problem.Limits.BeamPrices(mu, baseCost: 1).Select((cost, e) => new BeamShare(e, cost))];
        var relaxed = new PowerProblem(problem.Beams, new(shares.Length, [budget], [shares]), problem.Options, problem.Workers);
        var point = new DualPoint(relaxed, new(relaxed, lambda, [1]), new(new(problem.Users, problem.Users)));
        return point.Equalise(spread: 1e-4).Certificate.UpperBound < 1;
    }
}
