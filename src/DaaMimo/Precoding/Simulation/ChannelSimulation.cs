using System.Numerics;
using DaaMimo.Networks;
using MathNet.Numerics;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// A Monte Carlo simulation that draws whole channels, estimates and precodes. It samples g_uv = Σ x_e·h_uᴴ·w_e over
/// v's beams, relative to the noise. Of the beams under test it uses only their numbering, their turns, the
/// closed form's χ, and under non-coherent transmission the proportions of a user's faintest streams.
/// </summary>
internal sealed class ChannelSimulation(
    Network network, Precoder precoder, PrecodedBeams beams, double[][] amplitudes, int realizations)
{
    private const int Batch = 100;

    // The batches are dealt to this many parts whatever the threads, so that sums over them always round alike.
    private const int MaxParts = 32;

    // By allocation, then user and realization: Re g_uu, and Σ_v |g_uv|². All allocations meet the same channels.
    private readonly Matrix[] _desired = Array.ConvertAll(amplitudes, _ => new Matrix(network.Users, realizations));
    private readonly Matrix[] _total = Array.ConvertAll(amplitudes, _ => new Matrix(network.Users, realizations));

    // Separate streams give the signal power Σ(m·x)², which is (Σ k·m·x)² for the unit vector k along m·x.
    private readonly double[][]? _combining =
        network.Transmission.IsCoherent ? null : Array.ConvertAll(amplitudes, x => new double[x.Length]);

    private int Batches => (realizations + Batch - 1) / Batch;

    private int Parts => Math.Min(MaxParts, Batches);

    private bool MeasuresPowers => precoder.Normalization == Normalization.Average && !precoder.HasClosedForm;

    private bool HasTwoPasses => MeasuresPowers || _combining is not null;

    public static double EstimateBytes(
        Deployment deployment, double links, Precoder precoder, double antennas,
        double policies, int realizations, int threads)
    {
        double users = deployment.Users.Length, cellUsers = deployment.UsersOfCell.Max(members => members.Length);
        double cellArrays = deployment.ArraysOfCell.Max(arrays => arrays.Length);
        var estimated = precoder.Suppresses == Suppression.Everybody ? users : cellUsers;
        var matrices = cellArrays * (users + (2 * estimated)) * antennas * antennas;
        var drawnArrays = precoder.SpansClusters ? cellArrays : 1;
        var drawn = Batch * users * ((4 * antennas * drawnArrays) + (policies * cellUsers));
        var cellLinks = Math.Min(links, cellArrays * cellUsers);
        var measured = cellLinks * (realizations + (MaxParts * users));
        return 16 * ((policies * users * realizations) + matrices + (threads * drawn) + measured);
    }

    /// <summary>Simulates the cells in turn. <paramref name="advance"/> is told each share that is done.</summary>
    public void Run(Workers workers, Action<double>? advance = null)
    {
        // The batches fill the cores, and MathNet's own threads would go past --threads.
        Control.MaxDegreeOfParallelism = 1;
        var cellOfBeam = beams.Cells;
        var cells = PrecodingGroup.All(network, precoder, byCluster: precoder.SpansClusters)
            .ToLookup(group => network.Deployment.Arrays[group.Arrays[0]].Cell);
        var step = 1.0 / (Batches * cells.Count * (HasTwoPasses ? 2 : 1));
        foreach (var groups in cells)
        {
            int[] cellBeams = [.. Enumerable.Range(0, cellOfBeam.Length).Where(beam => cellOfBeam[beam] == groups.Key)];
            Simulate(new(network, precoder, beams.Prices, [.. groups], workers), cellBeams, ForEachBatch);
        }

        void ForEachBatch(Action<int, int> body) => workers.For(Parts, double.MaxValue, part =>
        {
            for (var batch = part; batch < Batches; batch += Parts)
            {
                body(part, batch);
                advance?.Invoke(step);
            }
        });
    }

    public SimulatedSinr Estimate(int allocation, int user) =>
        SimulatedSinr.From(_desired[allocation].Row(user).ToArray(), _total[allocation].Row(user).ToArray());

    private int SizeOf(int batch) => Math.Min(Batch, realizations - (batch * Batch));

    private void Simulate(DenseCell cell, int[] cellBeams, Action<Action<int, int>> forEachBatch)
    {
        var measured = HasTwoPasses ? new MeasuredPowers(cellBeams, network.Users, realizations, Parts) : null;
        if (measured is not null)
        {
            forEachBatch((part, batch) =>
            {
                var gains = new Complex[network.Users * SizeOf(batch)];
                foreach (var drawn in cell.Draw(batch, SizeOf(batch)))
                {
                    var beam = beams.BeamOf(drawn.Link);
                    drawn.Gains(gains, beams.Turns[beam]);
                    measured.Note(part, beam, batch * Batch, drawn.Powers(), gains);
                }
            });
        }

        var scales = Scales(cellBeams, measured);
        var weights = Array.ConvertAll(amplitudes, x => Vectors.From(x.Length, beam => x[beam] * scales[beam]));
        if (_combining is not null)
        {
            Combine(_combining, cellBeams, scales, measured!);
        }

        forEachBatch((_, batch) => AddBatch(cell, weights, batch));
        if (MeasuresPowers)
        {
            foreach (var (i, own) in weights.Index())
            {
                measured!.AddEffects(_desired[i], _total[i], own, beams.Beams.UserOf, _combining?[i]);
            }
        }
    }

    // Any error in k turns signal into interference, so k follows the simulation's own means. Only where one is lost in
    // the noise, and would be fitted to it, does the mean under test stand in.
    private void Combine(double[][] combining, int[] cellBeams, double[] scales, MeasuredPowers measured)
    {
        foreach (var streams in cellBeams.GroupBy(beam => beams.Beams.UserOf[beam]))
        {
            double Mean(int beam) => scales[beam] * measured.ClearMean(beam, streams.Key) ?? beams.Beams.Signal[beam];
            double[] means = [.. streams.Select(Mean)];
            foreach (var (x, k) in amplitudes.Zip(combining))
            {
                double[] sent = [.. streams.Zip(means, (beam, mean) => mean * x[beam])];
                Vectors.Scale(k.AsSpan(beams.Beams.Of(streams.Key)), 1 / Math.Max(Vectors.Norm(sent), 1e-300), sent);
            }
        }
    }

    /// <summary>The factor that gives each beam unit power, relative to the noise.</summary>
    private double[] Scales(int[] cellBeams, MeasuredPowers? measured)
    {
        var rho = Decibels.ToLinear(network.Radio.PilotSnrDb);
        var downlinkSnr = Decibels.ToLinear(network.DownlinkSnrDb);
        var scales = new double[beams.Beams.Count];
        foreach (var beam in cellBeams)
        {
            var meanPower = precoder.HasClosedForm ? rho * beams.Chi[beam] : MeasuresPowers ? measured!.Mean(beam) : 1;
            scales[beam] = Math.Sqrt(downlinkSnr / rho / meanPower);
        }

        return scales;
    }

    private void AddBatch(DenseCell cell, double[][] weights, int batch)
    {
        // g by the cell's user and allocation, then by receiver and realization.
        var g = new SortedDictionary<int, Complex[][]>();
        var gains = new Complex[network.Users * SizeOf(batch)];
        foreach (var drawn in cell.Draw(batch, SizeOf(batch)))
        {
            var beam = beams.BeamOf(drawn.Link);
            drawn.Gains(gains, beams.Turns[beam]);
            if (_combining is not null)
            {
                for (var allocation = 0; allocation < weights.Length; allocation++)
                {
                    var sent = Array.ConvertAll(gains, gain => weights[allocation][beam] * gain);
                    Receive(allocation, beams.Beams.UserOf[beam], batch, sent, _combining[allocation][beam]);
                }

                continue;
            }

            if (!g.TryGetValue(beams.Beams.UserOf[beam], out var sums))
            {
                g[beams.Beams.UserOf[beam]] = sums = Array.ConvertAll(weights, _ => new Complex[gains.Length]);
            }

            for (var allocation = 0; allocation < weights.Length; allocation++)
            {
                Vectors.AddScaled(sums[allocation].AsReals(), weights[allocation][beam], gains.AsReals());
            }
        }

        foreach (var (user, sums) in g)
        {
            for (var allocation = 0; allocation < weights.Length; allocation++)
            {
                Receive(allocation, user, batch, sums[allocation]);
            }
        }
    }

    private void Receive(int allocation, int user, int batch, Complex[] gains, double combining = 1)
    {
        var count = SizeOf(batch);
        for (var i = 0; i < gains.Length; i++)
        {
            var (receiver, realization) = (i / count, (batch * Batch) + (i % count));
            _total[allocation][receiver, realization] += gains[i].MagnitudeSquared();
            _desired[allocation][receiver, realization] += receiver == user ? combining * gains[i].Real : 0;
        }
    }
}
