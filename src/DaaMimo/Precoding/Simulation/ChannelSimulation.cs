using System.Numerics;
using DaaMimo.Networks;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// Draws whole channels, estimates and precodes, and so samples g_uv = Σ x_e·h_uᴴ·w_e over v's beams, in units of the noise.
/// Of the beams under test it uses only their numbering, and under the closed form their χ.
/// </summary>
internal sealed class ChannelSimulation
{
    private const int Batch = 100;

    // The batches are dealt to this many parts whatever the threads, so that sums over them always round alike.
    private const int MaxParts = 32;

    private readonly Network _network;
    private readonly Precoder _precoder;
    private readonly Beams _beams;
    private readonly double[][] _amplitudes;
    private readonly int _realizations;

    // By allocation, then user and realization: Re g_uu, and Σ_v |g_uv|².
    private readonly Matrix[] _wanted, _total;

    /// <summary>All allocations meet the same channels.</summary>
    public ChannelSimulation(Network network, Precoder precoder, Beams beams, double[][] amplitudes, int realizations)
    {
        (_network, _precoder, _beams, _amplitudes, _realizations) = (network, precoder, beams, amplitudes, realizations);
        _wanted = Array.ConvertAll(amplitudes, _ => new Matrix(network.Users, realizations));
        _total = Array.ConvertAll(amplitudes, _ => new Matrix(network.Users, realizations));
    }

    private int Batches => (_realizations + Batch - 1) / Batch;

    private int Parts => Math.Min(MaxParts, Batches);

    private bool MeasuresPowers => _precoder.Normalization == Normalization.Average && !_precoder.HasClosedForm;

    public static double EstimateBytes(
        Deployment deployment, double links, Precoder precoder, double antennas, double policies, int realizations, int threads)
    {
        double users = deployment.Users.Length, cellUsers = deployment.UsersOfCell.Max(members => members.Length);
        double cellArrays = deployment.ArraysOfCell.Max(arrays => arrays.Length);
        var estimated = precoder.Suppresses == Suppression.Everybody ? users : cellUsers;
        var matrices = cellArrays * (users + (2 * estimated)) * antennas * antennas;
        var drawn = Batch * users * ((4 * antennas * (precoder.IsJoint ? cellArrays : 1)) + (policies * cellUsers));
        var cellLinks = Math.Min(links, cellArrays * cellUsers);
        var measured = precoder.HasClosedForm ? 0 : cellLinks * (realizations + (MaxParts * users));
        return 16 * ((policies * users * realizations) + matrices + (threads * drawn) + measured);
    }

    /// <summary>Simulates the cells in turn. <paramref name="advance"/> is told each further share of the work that is done.</summary>
    public void Run(Workers workers, Action<double>? advance = null)
    {
        // The batches fill the cores, and MathNet's own threads would go past --threads.
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
        var cells = PrecodingGroup.All(_network, _precoder).GroupBy(group => _network.Deployment.Arrays[group.Arrays[0]].Cell).ToList();
        var step = 1.0 / (Batches * cells.Count * (MeasuresPowers ? 2 : 1));
        foreach (var groups in cells)
        {
            int[] cellBeams = [.. Enumerable.Range(0, _beams.Count).Where(beam => CellOf(beam) == groups.Key)];
            Simulate(new(_network, _precoder, [.. groups], workers), cellBeams, ForEachBatch);
        }

        int CellOf(int beam) => _network.Deployment.Users[_beams.UserOf[beam]].Cell;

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
        SimulatedSinr.From(_wanted[allocation].Row(user).ToArray(), _total[allocation].Row(user).ToArray());

    private int SizeOf(int batch) => Math.Min(Batch, _realizations - (batch * Batch));

    private void Simulate(DenseCell cell, int[] cellBeams, Action<Action<int, int>> forEachBatch)
    {
        var measured = MeasuresPowers ? new MeasuredPowers(cellBeams, _network.Users, _realizations, Parts) : null;
        if (measured is not null)
        {
            forEachBatch((_, batch) =>
            {
                foreach (var drawn in cell.Draw(batch, SizeOf(batch)))
                {
                    measured.NotePowers(_beams.BeamOf(drawn.Link), batch * Batch, drawn.Powers());
                }
            });
        }

        var weights = Weights(cellBeams, measured);
        forEachBatch((part, batch) => AddBatch(cell, weights, batch, (beam, gains) => measured?.NoteGains(part, beam, gains)));
        for (var allocation = 0; allocation < weights.Length; allocation++)
        {
            measured?.AddEffects(_wanted[allocation], _total[allocation], weights[allocation], _beams.UserOf);
        }
    }

    /// <summary>By allocation, what gives each beam its power, and turns channels scaled by √ρ to units of the noise.</summary>
    private double[][] Weights(int[] cellBeams, MeasuredPowers? measured)
    {
        var (rho, downlinkSnr) = (Decibels.ToLinear(_network.Radio.PilotSnrDb), Decibels.ToLinear(_network.DownlinkSnrDb));
        var scales = new double[_beams.Count];
        foreach (var beam in cellBeams)
        {
            var meanPower = _precoder.HasClosedForm ? rho * _beams.Chi[beam] : measured?.Mean(beam) ?? 1;
            scales[beam] = Math.Sqrt(downlinkSnr / rho / meanPower);
        }

        return Array.ConvertAll(_amplitudes, x => Vectors.From(x.Length, beam => x[beam] * scales[beam]));
    }

    private void AddBatch(DenseCell cell, double[][] weights, int batch, Action<int, Complex[]> noteGains)
    {
        // g by the cell's user and allocation, then by receiver and realization.
        var g = new SortedDictionary<int, Complex[][]>();
        var gains = new Complex[_network.Users * SizeOf(batch)];
        foreach (var drawn in cell.Draw(batch, SizeOf(batch)))
        {
            var beam = _beams.BeamOf(drawn.Link);
            drawn.Gains(gains);
            noteGains(beam, gains);
            if (!g.TryGetValue(_beams.UserOf[beam], out var sums))
            {
                g[_beams.UserOf[beam]] = sums = Array.ConvertAll(weights, _ => new Complex[gains.Length]);
            }

            for (var allocation = 0; allocation < weights.Length; allocation++)
            {
                Vectors.AddScaled(DrawnBeam.AsReals(sums[allocation]), weights[allocation][beam], DrawnBeam.AsReals(gains));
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

    private void Receive(int allocation, int user, int batch, Complex[] gains)
    {
        var count = SizeOf(batch);
        for (var i = 0; i < gains.Length; i++)
        {
            var (receiver, realization) = (i / count, (batch * Batch) + (i % count));
            _total[allocation][receiver, realization] += (gains[i].Real * gains[i].Real) + (gains[i].Imaginary * gains[i].Imaginary);
            _wanted[allocation][receiver, realization] += receiver == user ? gains[i].Real : 0;
        }
    }
}
