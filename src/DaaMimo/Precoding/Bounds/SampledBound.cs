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
internal sealed class SampledBound(Network network, Precoder precoder, SeBound bound, int coherenceSamples)
{
    /// <summary>The cells take turns within this many blocks, so memory does not grow with the realizations.</summary>
    public const int BlocksAtOnce = 8192;

    // Enough to pay for setting a thread up, and a multiple of the widest batch.
    private const int MinBlocksPerPart = 128;

    /// <summary>Each user's SE, by trial. Trials with more blocks come first, and all meet the same channels.</summary>
    public double[][] Compute(Trial[] trials, Workers workers)
    {
        var terms = Array.ConvertAll(trials, MeanTerms);
        var sums = new Matrix(trials.Length, network.Users);
        for (var first = 0; first < trials[0].Blocks; first += BlocksAtOnce)
        {
            var count = Math.Min(BlocksAtOnce, trials[0].Blocks - first);
            var blocks = new Blocks(first, count, trials.Length, network.Users);
            DrawAllCells(trials, blocks, workers);
            workers.For(network.Users, 50.0 * blocks.Count * network.Users * trials.Length, user =>
            {
                for (var t = 0; t < trials.Length; t++)
                {
                    Span<double> signal = blocks.Signal[t].Row(user), interference = blocks.Interference[t].Row(user);
                    for (var i = 0; i < Math.Min(blocks.Count, trials[t].Blocks - blocks.First); i++)
                    {
                        sums[t, user] += SpectralEfficiency.Nats(signal[i] / (interference[i] + terms[t].Noise[user]));
                    }
                }
            });
        }

        return [.. trials.Select((trial, t) => Vectors.From(network.Users, user =>
        {
            var se = network.Radio.PreLog * sums[t, user] / trial.Blocks / Math.Log(2);
            return bound == SeBound.Perfect ? se : Math.Max(se - terms[t].Penalty[user], terms[t].Hardening[user]);
        }))];
    }

    private int CellOf(int user) => network.Deployment.Users[user].Cell;

    /// <summary>From the moments: the noise with the gains that are not followed, and the cost of the rest.</summary>
    private (double[] Noise, double[] Penalty, double[] Hardening) MeanTerms(Trial trial)
    {
        var (beams, users, preLog) = (trial.Precoded.Beams, network.Users, network.Radio.PreLog);
        double[] noise = Vectors.From(users, _ => 1), penalty = new double[users];
        for (var sender = 0; sender < users && bound == SeBound.Estimated; sender++)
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

    private void DrawAllCells(Trial[] trials, Blocks blocks, Workers workers)
    {
        var snr = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);
        var weights = Array.ConvertAll(trials, trial => trial.Amplitudes
            .Select((x, beam) => Math.Sqrt(snr) * x * trial.Precoded.Scales[beam] * trial.Precoded.Turns[beam])
            .ToArray());
        var batchesPerPart = Math.Max(MinBlocksPerPart, 1 + (blocks.Count / workers.Threads)) / Batch.Size;
        var partSize = (batchesPerPart + 1) * Batch.Size;
        foreach (var groups in PrecodingGroup.All(network, precoder).GroupBy(group => CellOf(group.Users[0])))
        {
            bool Follows(int user) => bound == SeBound.Perfect || CellOf(user) == groups.Key;
            var receivers = Enumerable.Range(0, network.Users).Where(Follows);
            using var plan = new CellPlan(network, precoder, [.. groups], [.. receivers], workers);
            workers.For((blocks.Count + partSize - 1) / partSize, double.MaxValue, part =>
            {
                using var arena = new Arena();
                var gains = new BlockGains(plan, precoder, trials.Length, new(arena));
                for (var i = part * partSize; i < Math.Min(blocks.Count, (part + 1) * partSize); i += Batch.Size)
                {
                    // The blocks follow those that the moments came from, so they are fresh.
                    var active = trials.Count(trial => trial.Blocks > blocks.First + i);
                    gains.Draw(precoder.Realizations + blocks.First + i, trials[0].Precoded, weights.AsSpan(0, active));
                    for (var t = 0; t < active; t++)
                    {
                        blocks.Add(t, i, gains.Gains[t], plan);
                    }
                }
            });
        }
    }

    /// <summary>The received powers in a run of blocks: by trial, then user and block.</summary>
    private sealed class Blocks(int first, int count, int trials, int users)
    {
        public int First => first;

        public int Count => count;

        public Matrix[] Signal { get; } = Each(trials, users, count);

        public Matrix[] Interference { get; } = Each(trials, users, count);

        public void Add(int trial, int start, Batch gains, CellPlan plan)
        {
            for (var column = 0; column < gains.Columns; column++)
            {
                for (var row = 0; row < gains.Rows; row++)
                {
                    var receiver = plan.Receivers[row];
                    var powers = (receiver == plan.Users[column] ? Signal : Interference)[trial].Row(receiver);
                    gains.AddSquares(row, column, powers[start..Math.Min(Count, start + Batch.Size)]);
                }
            }
        }

        private static Matrix[] Each(int trials, int users, int count) =>
            [.. Enumerable.Range(0, trials).Select(_ => new Matrix(users, count))];
    }
}
