using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Forms;

namespace DaaMimo.Studies.Solving;

/// <summary>
/// One problem of a set, in the solvers' terms: beams in the order of their users, a noise power of 1, and powers
/// relative to the most that any beam may have. A beam with no mean gain could only interfere, and is left out.
/// </summary>
internal sealed class ScaledProblem
{
    // SNRs within this factor of 1 keep every product in the solvers inside the range of a double.
    private const double MaxSnr = 1e100;

    private readonly ProblemSet _set;
    private readonly int _index;
    private readonly double _unit;
    private readonly Beams _beams;
    private readonly PowerLimits _limits;

    // For each beam here, its number in the set.
    private readonly int[] _numbers;

    /// <exception cref="InputException">An entry is not valid.</exception>
    public ScaledProblem(ProblemSet set, int index)
    {
        _set = set;
        _index = index;
        var users = Enumerable.Range(0, set.Users);
        var kept = Array.ConvertAll(set.BeamsOf, beams => Array.FindAll(beams, IsUseful));
        _numbers = [.. kept.SelectMany(beams => beams)];
        var signals = users.SelectMany(user => set.Signals(user, kept[user], index)).ToArray();
        var maxPowers = Vectors.From(set.Beams, MaxPower);
        _unit = _numbers.Max(beam => maxPowers[beam]);
        _limits = ScaledLimits();

        int[][] receivers = [.. kept.Select((beams, user) => ReceiversOf(user, beams).ToArray())];
        _beams = new(Array.ConvertAll(kept, beams => beams.Length), receivers, Arena.Heap);
        _beams.Noncoherent.Fill((beam, user) => set.Variance(user, _numbers[beam], index) * _unit / set.Noise[user]);
        for (var user = 0; user < set.Users; user++)
        {
            var own = _beams.Of(user);
            Vectors.Scale(_beams.Signal.AsSpan(own), Math.Sqrt(_unit / set.Noise[user]), signals.AsSpan(own));
            FillCoherent(user, kept[user]);
            RequireInRange(user, maxPowers);
        }
    }

    private ProblemSize Size => new(
        _beams.Users,
        _beams.Count,
        Terms: _beams.Receivers.Max(own => own.Length),
        _limits.Count,
        Shares: _limits.Members.Sum(members => members.Length),
        MaxBeamsOfAUser: _beams.Coherent.Max(own => own.Rows));

    /// <summary>Refuses a bad entry in any problem before the first is solved.</summary>
    /// <returns>How many problems fit into the memory at once.</returns>
    public static int CheckAll(ProblemSet set, SolverOptions options, Workers workers)
    {
        // Until the entries are known, every user may have a coherent term at every other.
        var shortage = new Shortage(set.Place, "one problem", "Use fewer users or beams.");
        MemoryEstimate.Require(3.0 * sizeof(double) * set.Users * set.Beams, shortage);
        double leastBytes = 0, bytes = 0;
        foreach (var size in Enumerable.Range(0, set.Count).Select(index => new ScaledProblem(set, index).Size))
        {
            var (least, most) = options.Algorithm.Bytes(SinrForm.Coherent, size);
            leastBytes = Math.Max(leastBytes, size.CoefficientBytes + least);
            bytes = Math.Max(bytes, size.CoefficientBytes + most);
        }

        MemoryEstimate.Require(leastBytes, shortage);
        var roomBytes = MemoryEstimate.AvailableBytes - MemoryEstimate.FixedBytes - GC.GetTotalMemory(false);
        return (int)Math.Clamp(roomBytes / MemoryEstimate.WithGarbage(bytes), 1, workers.Threads);
    }

    /// <summary>A solution for each policy.</summary>
    public SinrProblem.Solution[] Solve(Policy[] policies, double targetSinr, SolverOptions options, Workers workers)
    {
        var problem = new PowerProblem(_beams, _limits, options, workers) { Weights = _set.Weights };
        var targets = problem.Targets(SpectralEfficiency.Of(targetSinr, preLog: 1), preLog: 1);
        return Array.ConvertAll(policies, policy =>
        {
            var (x, status, gap) = Policies.OfAProblem[policy](problem, targets);
            var sinrs = _beams.Receive(x).Sinrs();
            var powers = Vectors.SumBy(_numbers, _set.Beams, Array.ConvertAll(x, own => own * own * _unit));
            return double.IsFinite(Vectors.Sum(sinrs) + Vectors.Sum(powers) + (gap ?? 0)) && Vectors.Sum(sinrs) > 0
                ? new SinrProblem.Solution(policy, status, gap, sinrs, powers)
                : throw _set.Error($"the values are too extreme to compute {Names.Of(policy)} with.", _index);
        });
    }

    // Every entry is read, so that a bad one is an error even in a beam that is left out.
    private bool IsUseful(int beam)
    {
        var hasAMean = false;
        for (var user = 0; user < _set.Users; user++)
        {
            _ = _set.Variance(user, beam, _index);
            hasAMean |= _set.Mean(user, beam, _index) != 0;
        }

        return hasAMean;
    }

    private double MaxPower(int beam)
    {
        var power = _set.Limit.Select((limit, group) => limit / Math.Abs(_set.Share(group, beam, _index))).Min();
        return double.IsFinite(power) ? power : throw _set.Error(
            $"'share' is 0 for beam {beam + 1} under every limit, so nothing bounds its power.", _index);
    }

    // Each limit's largest share becomes 1. A limit with no beams is left out.
    private PowerLimits ScaledLimits()
    {
        List<double> budgets = [];
        List<BeamShare[]> members = [];
        for (var group = 0; group < _set.Limit.Length; group++)
        {
            var shares = Array.ConvertAll(_numbers, beam => _set.Share(group, beam, _index));
            if (Vectors.Max(shares) is > 0 and var largest)
            {
                budgets.Add(_set.Limit[group] / largest / _unit);
                var all = shares.Select((share, beam) => new BeamShare(beam, share / largest));
                members.Add([.. all.Where(member => member.Share > 0)]);
            }
        }

        return new(_numbers.Length, [.. budgets], [.. members]);
    }

    // Only the magnitude of a lone beam's mean gain matters, so it needs no second term.
    private Complex MeanOf(int[] beams, int i, int receiver) =>
        _set.Mean(receiver, beams[i], _index) is var mean && beams.Length == 1 ? mean.Magnitude : mean;

    private IEnumerable<int> ReceiversOf(int user, int[] beams) =>
        Enumerable.Range(0, _set.Users).Where(receiver => receiver != user).SelectMany(receiver =>
        {
            var means = Enumerable.Range(0, beams.Length).Select(i => MeanOf(beams, i, receiver));
            var terms = means.Any(mean => mean.Imaginary != 0) ? 2 : means.Any(mean => mean != 0) ? 1 : 0;
            return Enumerable.Repeat(receiver, terms);
        });

    private void FillCoherent(int user, int[] beams)
    {
        var receivers = _beams.Receivers[user];
        _beams.Coherent[user].Fill((i, term) =>
        {
            var mean = MeanOf(beams, i, receivers[term]) * Math.Sqrt(_unit / _set.Noise[receivers[term]]);
            return term > 0 && receivers[term - 1] == receivers[term] ? mean.Imaginary : mean.Real;
        });
    }

    private void RequireInRange(int user, double[] maxPowers)
    {
        var signal = _numbers[_beams.Of(user)].Max(beam => MeanSquared(beam) * maxPowers[beam]) / _set.Noise[user];
        var anything = _numbers.Max(beam => MeanSquared(beam) + _set.Variance(user, beam, _index)) / _set.Noise[user];
        if (!(signal > 1 / MaxSnr && anything * _unit < MaxSnr))
        {
            throw _set.Error(
                $"'mean', 'variance', 'limit' and 'noise' give user {user + 1} an SNR beyond ±1000 dB. "
                + "Check their units.", _index);
        }

        double MeanSquared(int beam) => Math.Pow(_set.Mean(user, beam, _index).Magnitude, 2);
    }
}
