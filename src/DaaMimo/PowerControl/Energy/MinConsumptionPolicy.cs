using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl.Energy;

/// <summary>
/// The set of arrays that meets the targets with the least consumption, by local search. The prices of the present set
/// rank the moves from it, so the promising ones are tried first. It ends where no single array is worth switching, and
/// none of the likeliest exchanges of one or two arrays for another.
/// </summary>
internal static class MinConsumptionPolicy
{
    // For each array that is on, so many replacements are ranked, and so many exchanges in all are tried.
    private const int Replacements = 4, MaxExchanges = 100;

    public static Allocation Allocate(PowerProblem problem, Switches switches, double[] targets)
    {
        var allOn = MinPowerPolicy.Allocate(problem, targets);
        var scaled = problem.Over(targets);
        var all = switches.Arrays.Aggregate(default(ArraySet), (set, array) => set.Switch(array));
        if (allOn.Status != Status.Optimal || SolvedSet.Of(scaled, switches, all, double.PositiveInfinity, null) is not { } best)
        {
            return allOn;
        }

        // A set that lost once cannot win later, and none needs less power than all arrays together.
        var (tried, minPower) = (new HashSet<ArraySet> { all }, best.Power);
        while (Improve(best) is { } better)
        {
            best = better;
        }

        int[] off = [.. switches.Arrays.Where(array => !best.On.Has(array))];
        return new Allocation(best.Amplitudes, Status.Local) { SwitchedOff = off }.HeldTo(problem, targets);

        double FixedCost(ArraySet set) => switches.Arrays.Where(set.Has).Sum(array => switches.Costs[array]);

        SolvedSet? Improve(SolvedSet present)
        {
            var goal = FixedCost(present.On) + (present.Power * (1 - problem.Options.Tolerance));
            return new Moves(scaled, switches, present).InOrder().Where(tried.Add)
                .Select(set => (Set: set, MaxPower: goal - FixedCost(set)))
                .Where(move => move.MaxPower > minPower)
                .Select(move => SolvedSet.Of(scaled, switches, move.Set, move.MaxPower, present))
                .FirstOrDefault(solved => solved is not null);
        }
    }

    /// <summary>
    /// The sets near a solved one. At its prices, a unit of a user's signal costs about 1/Σ a²/A over its beams that are
    /// on, where A is what a beam's power and interference cost. That estimates any other set's power.
    /// </summary>
    private sealed class Moves
    {
        private readonly PowerProblem _problem;
        private readonly Switches _switches;
        private readonly double[] _signals, _beamWorths;
        private readonly Estimate _present;

        public Moves(PowerProblem problem, Switches switches, SolvedSet present)
        {
            _problem = problem;
            _switches = switches;
            _signals = problem.Beams.Receive(present.Amplitudes).Signal;
            var costs = problem.Limits.BeamPrices(present.Mu, baseCost: 1);
            _beamWorths = Vectors.From(costs.Length, beam => Math.Pow(problem.Beams.Signal[beam], 2)
                / (costs[beam] + problem.Beams.InterferenceCost(beam, present.Lambda)));
            var worths = new double[problem.Users];
            foreach (var beam in switches.Arrays.Where(present.On.Has).SelectMany(array => switches.BeamsOf[array]))
            {
                worths[problem.Beams.UserOf[beam]] += _beamWorths[beam];
            }

            _present = new(present.On, worths, Cost: 0);
        }

        public IEnumerable<ArraySet> InOrder()
        {
            var singles = Rank(_present, _switches.Arrays);
            var likely = singles.Where(move => move.Cost < 0).Select(move => move.On);
            var exchanges = Exchanges(singles).OrderBy(move => move.Cost).Select(move => move.On).Distinct();
            return likely.Concat(exchanges.Take(MaxExchanges)).Concat(singles.Select(move => move.On));
        }

        private IEnumerable<Estimate> Exchanges(List<Estimate> singles)
        {
            var byState = _switches.Arrays.ToLookup(_present.On.Has);
            return
                from without in singles
                where _present.On.Includes(without.On)
                from swap in Rank(without, byState[false]).Take(Replacements)
                from move in Rank(swap, byState[true].Where(swap.On.Has)).Take(2).Prepend(swap)
                select move;
        }

        /// <summary>Each of some arrays switched in turn, best first.</summary>
        private List<Estimate> Rank(Estimate from, IEnumerable<int> arrays) =>
            [.. arrays.Select(array => Switch(from, array)).OrderBy(move => move.Cost)];

        private Estimate Switch(Estimate from, int array)
        {
            var sign = from.On.Has(array) ? -1 : 1;
            double[] worths = [.. from.Worths];
            var cost = from.Cost + (sign * _switches.Costs[array]);
            foreach (var beam in _switches.BeamsOf[array])
            {
                // A user with no beam left keeps a trace, so that a replacement can still be ranked.
                var user = _problem.Beams.UserOf[beam];
                worths[user] = Math.Max(worths[user] + (sign * _beamWorths[beam]), 1e-9 * _present.Worths[user]);
                cost += _signals[user] * ((1 / worths[user]) - (1 / from.Worths[user]));
            }

            return new(from.On.Switch(array), worths, cost);
        }

        /// <param name="Worths">Σ a²/A, by user.</param>
        /// <param name="Cost">The change of the consumption from the present set.</param>
        private sealed record Estimate(ArraySet On, double[] Worths, double Cost);
    }
}
