using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.Precoding.Optimal;

/// <param name="Tolerance">The relative gap at which the search stops.</param>
/// <param name="Progress">Told the share of the search that is done, as far as the gap shows it.</param>
internal sealed record OptimalOptions(double Tolerance, int MaxPasses, Action<double>? Progress);

/// <summary>
/// Max-min fairness over precoders and powers, by uplink-downlink duality (Miretti, Cavalcante, Björnson and Stańczak,
/// 2024). Prices λ and μ give the cheapest beams. Their certificate then bounds every precoder, and max-min over them
/// is attained. Each pass over the blocks narrows that bracket, and gives the next prices.
/// </summary>
internal sealed class OptimalPrecoding
{
    // The first passes take at least this many blocks, and each later stage takes this many times more.
    private const int MinBlocks = 96, StageGrowth = 4;

    // A stage ends well below its own sampling error, or when the proof is only one pass away.
    private const double StageGapAtOneBlock = 0.1, ProofGapOverTolerance = 2;

    // Or it ends after this many passes that did not cut the gap by a tenth. The proof has four times the patience.
    private const int MaxIdlePasses = 8;

    // A share of the trace of Ĥ·Ĥᴴ that no rounding outweighs.
    private const double Ridge = 1e-12;

    private readonly Network _network;
    private readonly Plan _plan;
    private readonly int _blocks;
    private readonly OptimalOptions _options;
    private readonly Workers _workers;
    private readonly int[] _limitOfArray;
    private readonly PriceSearch _search;

    public OptimalPrecoding(Plan plan, OptimalOptions options, Workers workers)
    {
        var network = _network = plan.Network;
        (_plan, _blocks) = (plan, plan.Precoder.Realizations);
        _options = options;
        _workers = workers;
        var unformed = new PrecodedBeams(network, spanClusters: true, Arena.Heap);
        var limits = Enumerable.Range(0, network.Arrays).Select(network.LimitOf);
        _limitOfArray = [.. limits.Select(limit => unformed.LimitNumbers.IndexOf(limit))];

        // Right if there were no interference, and the channels were known.
        var lambda = Vectors.From(network.Users, user => 1 / network.Links.ClusterOf(user)
            .Sum(array => network.Equipment.Antennas[array] * network.Radio.PilotSnr(network.GainDb(array, user))));
        _search = new(lambda, unformed.Limits.Budget, options.Tolerance);
    }

    /// <summary>The gap is to the best of all linear precoders.</summary>
    public PrecodedAllocation Solve()
    {
        using var sampler = new PricedSampler(_plan, _workers);
        var stages = new Stack<int>([_blocks]);
        while (stages.Peek() / StageGrowth >= MinBlocks)
        {
            stages.Push(stages.Peek() / StageGrowth / 16 * 16);
        }

        foreach (var blocks in stages)
        {
            var noise = blocks == _blocks ? 0 : StageGapAtOneBlock / Math.Sqrt(blocks);
            var goal = Math.Max(noise, ProofGapOverTolerance * _options.Tolerance);
            _search.Restart();
            Repeat(blocks, goal, MaxIdlePasses, () => Step(sampler, blocks, isForProof: false).Bracket.Gap);
        }

        return Prove(sampler);
    }

    /// <summary>
    /// A ratio γ is t/(1 − t) for t = λ·q, and the exact minimiser's t is higher by at most the residual. The moments
    /// have a relative rounding of their own, which 1 − t magnifies too.
    /// </summary>
    private static double UpperBound(Certificate proof, double[] residuals) => proof.Ratios.Zip(residuals, (ratio, r) =>
    {
        var excess = (r * (1 + ratio)) + (Tolerances.Rounding * ratio);
        return excess < 1 ? (ratio + excess) / (1 - excess) : double.PositiveInfinity;
    }).Max();

    /// <summary>Only these passes count for the result: they take all blocks, in double precision.</summary>
    private PrecodedAllocation Prove(PricedSampler sampler)
    {
        var upper = double.PositiveInfinity;
        (Pass Pass, Bracket Bracket)? best = null;
        double Gap() => Math.Abs((upper / best!.Value.Bracket.Lower) - 1);
        Repeat(_blocks, Tolerances.GapShare * _options.Tolerance, 4 * MaxIdlePasses, () =>
        {
            var (pass, bracket) = Step(sampler, _blocks, isForProof: true);
            upper = Math.Min(upper, UpperBound(bracket.Proof, pass.Residuals));
            best = best is null || bracket.Lower > best.Value.Bracket.Lower ? (pass, bracket) : best;
            return Gap();
        });

        var status = Gap() <= _options.Tolerance ? Status.Optimal : Status.Uncertified;
        var (precoded, attained) = (best!.Value.Pass.Precoded, best.Value.Bracket);
        var allocation = new Allocation(attained.Amplitudes, status, double.IsFinite(Gap()) ? Gap() : null);
        return new(precoded, allocation with { Sensitivity = Sensitivity.Of(attained) });
    }

    private void Repeat(int blocks, double goal, int maxIdlePasses, Func<double> pass)
    {
        var (gap, milestone, idle) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        for (var left = _options.MaxPasses; left > 0 && idle < maxIdlePasses && !(gap <= goal); left--)
        {
            gap = pass();
            (milestone, idle) = gap < 0.9 * milestone ? (gap, 0) : (milestone, idle + 1);
            var share = (double)blocks / _blocks;
            _options.Progress?.Invoke(share * Math.Clamp(Math.Log(milestone) / Math.Log(_options.Tolerance), 0, 1));
        }
    }

    /// <summary>One pass at the present prices, which then move on.</summary>
    private (Pass Pass, Bracket Bracket) Step(PricedSampler sampler, int blocks, bool isForProof)
    {
        var prices = PricesForChannels();
        if (TryRun(sampler, prices, blocks, isForProof) is not { } pass)
        {
            // Z is singular to rounding. Diagonal loading gives sound beams, but they prove no bound.
            pass = sampler.Run(prices with { Mu = Loaded(prices) }, blocks, isForProof);
            Array.Fill(pass.Residuals, double.PositiveInfinity);
        }

        var options = new SolverOptions(Algorithm.Newton, _options.Tolerance, new());
        var problem = new PowerProblem(pass.Precoded.Beams, pass.Precoded.Limits, options, _workers);
        var bracket = Bracket.Initial(problem, new(problem, _search.Lambda, _search.Mu));
        return (pass, bracket.Raise(_search.Step(problem)).Balance());
    }

    private static Pass? TryRun(PricedSampler sampler, PrecoderPrices prices, int blocks, bool isForProof)
    {
        try
        {
            var pass = sampler.Run(prices, blocks, isForProof);
            var beams = pass.Precoded.Beams;
            return double.IsFinite(Vectors.Sum(beams.Noncoherent.Entries) + Vectors.Sum(beams.Signal)) ? pass : null;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    private double[] Loaded(PrecoderPrices prices) => Vectors.From(_network.Arrays, array => prices.Mu[array]
        + (Ridge * _network.Equipment.Antennas[array] * Vectors.Dot(prices.Lambda, _network.PilotSnrs(array))));

    /// <summary>For channels that are scaled by √ρ. A common factor keeps Z within the range of a single.</summary>
    private PrecoderPrices PricesForChannels()
    {
        var scale = Decibels.ToLinear(_network.DownlinkSnrDb - _network.Radio.PilotSnrDb);
        var highest = Vectors.Max(_search.Mu);
        return new(
            Array.ConvertAll(_search.Lambda, price => price * scale / highest),
            Array.ConvertAll(_limitOfArray, limit => limit < 0 ? 1 : _search.Mu[limit] / highest));
    }
}
