using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.PowerControl;

namespace DaaMimo.Precoding.Bounds;

/// <summary>An allocation, the beams that it is sent on, and the number of blocks to average over.</summary>
internal sealed record Trial(double[] Amplitudes, PrecodedBeams Precoded, int Blocks);

/// <summary>
/// The SE of users that follow some gains g_uv from block to block: those of their own cell under `estimated`, and all
/// under `perfect`. It is the mean of log₂(1 + |g_uu|²/(Σ_{v≠u} |g_uv|² + 1)), with E|g_uv|² for the gains that are not
/// followed. Estimating costs Σ log₂(1 + τd·Var g_uv)/τc, as in Theorem 4.9 of Massive MIMO Networks.
/// </summary>
internal sealed class SampledBound(Plan plan, SeBound bound)
{
    /// <summary>The cells take turns within this many blocks, so memory does not grow with the realizations.</summary>
    public const int BlocksAtOnce = 8192;

    // Enough to pay for setting a thread up, and a multiple of the widest batch.
    private const int MinBlocksPerPart = 128;

    private readonly Network _network = plan.Network;

    /// <summary>Each user's SE by allocation, from all blocks, and from half of them and of the moments.</summary>
    public (double[] Whole, double[] Half)[] Compute(PrecodedAllocation[] results, Workers workers)
    {
        var blocks = plan.Precoder.Realizations;
        var whole = Array.ConvertAll(results, own => new Trial(own.Allocation.Amplitudes, own.Precoded, blocks));
        var halves = whole.Select(Half);
        var se = Compute([.. whole, .. halves], workers);
        return [.. se.Zip(se.Skip(results.Length))];

        Trial Half(Trial own) => new(own.Amplitudes, own.Precoded.Sample?.Half ?? own.Precoded, blocks / 2);
    }

    // Trials with more blocks come first. All meet the same channels, and the same precoder.
    private double[][] Compute(Trial[] trials, Workers workers)
    {
        var terms = Array.ConvertAll(trials, MeanTerms);
        var sums = new Matrix(trials.Length, _network.Users);
        for (var first = 0; first < trials[0].Blocks; first += BlocksAtOnce)
        {
            var count = Math.Min(BlocksAtOnce, trials[0].Blocks - first);
            var received = DrawAllCells(trials, first, count, workers);
            workers.For(_network.Users, 50.0 * count * _network.Users * trials.Length, user =>
            {
                for (var t = 0; t < trials.Length; t++)
                {
                    Span<double> signal = received[t].Signal.Row(user), rest = received[t].Interference.Row(user);
                    for (var i = 0; i < Math.Min(count, trials[t].Blocks - first); i++)
                    {
                        sums[t, user] += SpectralEfficiency.Nats(signal[i] / (rest[i] + terms[t].Noise[user]));
                    }
                }
            });
        }

        return [.. trials.Select((trial, t) => Vectors.From(_network.Users, user =>
        {
            var se = _network.Radio.PreLog * sums[t, user] / trial.Blocks / Math.Log(2);
            return Math.Max(se - terms[t].Penalty[user], terms[t].Hardening[user]);
        }))];
    }

    private int CellOf(int user) => _network.Deployment.Users[user].Cell;

    /// <summary>From the moments: the noise with the gains that are not followed, and the cost of the rest.</summary>
    private (double[] Noise, double[] Penalty, double[] Hardening) MeanTerms(Trial trial)
    {
        var (beams, users, preLog) = (trial.Precoded.Beams, _network.Users, _network.Radio.PreLog);
        var coherenceSamples = _network.Radio.CoherenceSamples;
        double[] noise = Vectors.From(users, _ => 1), penalty = new double[users];
        if (bound == SeBound.Perfect)
        {
            return (noise, penalty, Hardening: new double[users]);
        }

        for (var sender = 0; sender < users; sender++)
        {
            double[] variances = new double[users], squaredMeans = new double[users];
            beams.AddInterference(sender, trial.Amplitudes, variances, squaredMeans);
            for (var user = 0; user < users; user++)
            {
                if (CellOf(user) == CellOf(sender))
                {
                    var bits = SpectralEfficiency.Of(preLog * coherenceSamples * variances[user], preLog: 1);
                    penalty[user] += bits / coherenceSamples;
                }
                else
                {
                    noise[user] += variances[user] + squaredMeans[user];
                }
            }
        }

        var sinrs = beams.Receive(trial.Amplitudes).Sinrs();
        return (noise, penalty, Array.ConvertAll(sinrs, sinr => SpectralEfficiency.Of(sinr, preLog)));
    }

    private Received[] DrawAllCells(Trial[] trials, int first, int count, Workers workers)
    {
        var received = Array.ConvertAll(trials, _ => new Received(_network.Users, count));
        var weights = Array.ConvertAll(trials, trial => trial.Amplitudes
            .Select((x, beam) => x * trial.Precoded.Scales[beam] * trial.Precoded.Turns[beam])
            .ToArray());
        var batchesPerPart = Math.Max(MinBlocksPerPart, 1 + (count / workers.Threads)) / Batch.Size;
        var partSize = (batchesPerPart + 1) * Batch.Size;
        foreach (var groups in plan.Cells)
        {
            bool Follows(int user) => bound == SeBound.Perfect || CellOf(user) == plan.CellOf(groups[0]);
            var receivers = Enumerable.Range(0, _network.Users).Where(Follows);
            using var cell = new CellChannels(plan, trials[0].Precoded.Prices, groups, [.. receivers], workers);
            workers.For((count + partSize - 1) / partSize, double.MaxValue, part =>
            {
                using var arena = new Arena();
                var gains = new BlockGains(cell, trials.Length, new(arena));
                for (var i = part * partSize; i < Math.Min(count, (part + 1) * partSize); i += Batch.Size)
                {
                    // The blocks follow those that the moments came from, so they are fresh.
                    var active = trials.Count(trial => trial.Blocks > first + i);
                    workers.ThrowIfCancelled();
                    gains.Draw(trials[0].Blocks + first + i, trials[0].Precoded, weights.AsSpan(0, active));
                    for (var t = 0; t < active; t++)
                    {
                        received[t].Add(i, gains.Gains[t], cell);
                    }
                }
            });
        }

        return received;
    }

    /// <summary>One trial's powers in a run of blocks, by user and block.</summary>
    private sealed class Received(int users, int blocks)
    {
        public Matrix Signal { get; } = new(users, blocks);

        public Matrix Interference { get; } = new(users, blocks);

        public void Add(int start, Batch gains, CellChannels cell)
        {
            for (var column = 0; column < gains.Columns; column++)
            {
                for (var row = 0; row < gains.Rows; row++)
                {
                    var receiver = cell.Receivers[row];
                    var powers = (receiver == cell.Users[column] ? Signal : Interference).Row(receiver);
                    gains.AddSquares(row, column, powers[start..Math.Min(blocks, start + Batch.Size)]);
                }
            }
        }
    }
}
