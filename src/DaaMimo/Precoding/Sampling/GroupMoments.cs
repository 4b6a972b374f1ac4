using System.Numerics;
using DaaMimo.Networks;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Sums over some blocks, with a row for each of a group's beams w.</summary>
internal sealed class GroupMoments(int beams, int users, int arrays)
{
    public int Blocks { get; set; }

    /// <summary>Σ Re h_uᴴw, for the users u at which it is not known to be zero.</summary>
    public Matrix Gains { get; } = new(beams, users);

    public Matrix ImaginaryGains { get; } = new(beams, users);

    /// <summary>Σ |g_uᴴw|², for the users whose conditional means g were drawn.</summary>
    public Matrix DrawnPowers { get; } = new(beams, users);

    /// <summary>The same with each array's part of the gain squared by itself. Only phase errors need it.</summary>
    public Matrix PowersByArray { get; init; } = new(0, 0);

    /// <summary>The expectation of the rest of Σ |h_uᴴw|², for every user.</summary>
    public Matrix UndrawnPowers { get; } = new(beams, users);

    /// <summary>Σ ‖w‖² at each of the group's arrays.</summary>
    public Matrix Spent { get; } = new(beams, arrays);

    /// <summary>Σ ‖w‖⁴.</summary>
    public double[] FourthPowers { get; } = new double[beams];

    /// <summary>See <see cref="Beamformer.Residual"/>.</summary>
    public double[] Residuals { get; } = new double[beams];

    /// <summary>(Σ‖w‖²)²/Σ‖w‖⁴: how many blocks of equal power a beam's sample is worth.</summary>
    public double EffectiveBlocks(int beam) => Math.Pow(Vectors.Sum(Spent.Row(beam)), 2) / FourthPowers[beam];

    public void Add(GroupMoments other)
    {
        Blocks += other.Blocks;
        Vectors.AddScaled(Gains.Entries, 1, other.Gains.Entries);
        Vectors.AddScaled(ImaginaryGains.Entries, 1, other.ImaginaryGains.Entries);
        Vectors.AddScaled(DrawnPowers.Entries, 1, other.DrawnPowers.Entries);
        Vectors.AddScaled(PowersByArray.Entries, 1, other.PowersByArray.Entries);
        Vectors.AddScaled(UndrawnPowers.Entries, 1, other.UndrawnPowers.Entries);
        Vectors.AddScaled(Spent.Entries, 1, other.Spent.Entries);
        Vectors.AddScaled(FourthPowers, 1, other.FourthPowers);
        Vectors.AddScaled(Residuals, 1, other.Residuals);
    }

    /// <summary>Scales each beam to unit power, and writes its coefficients.</summary>
    public void WriteTo(PrecodedBeams all, GroupChannels channels)
    {
        for (var row = 0; row < beams; row++)
        {
            var user = channels.Group.Users[row];
            var beam = all.BeamOf(all.Links.Find(user, channels.Group.Arrays[0]));
            WriteLinks(all, channels, row, beam);
            WriteGains(all, channels.Network, row, beam);
        }
    }

    private void WriteLinks(PrecodedBeams all, GroupChannels channels, int row, int beam)
    {
        var user = all.Beams.UserOf[beam];
        var rho = Decibels.ToLinear(channels.Network.Radio.PilotSnrDb);
        var spent = Vectors.Sum(Spent.Row(row));
        foreach (var (i, estimator) in channels.Estimators.Index())
        {
            all.Share[all.Links.Find(user, estimator.Array)] = Spent[row, i] / spent;
            all.Chi[beam] += estimator.EstimatePower(user) / rho;
            all.Gain[beam] += estimator.PilotSnr(user) / rho;
        }
    }

    private void WriteGains(PrecodedBeams all, Network network, int row, int beam)
    {
        // From channels scaled by √ρ to units of the downlink's noise.
        var scale = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);
        var spent = Vectors.Sum(Spent.Row(row));
        var toUnitPower = 1 / Math.Sqrt(Blocks * spent);
        var variances = all.Beams.Noncoherent.Row(beam);
        var (coherence, scatter) = (network.Transmission.Coherence, network.Transmission.Scatter);
        for (var receiver = 0; receiver < users; receiver++)
        {
            double real = Gains[row, receiver] * toUnitPower, imaginary = ImaginaryGains[row, receiver] * toUnitPower;
            var drawnPower = DrawnPowers[row, receiver] / spent;
            var drawnVariance = Math.Max(0, drawnPower - (real * real) - (imaginary * imaginary));
            if (scatter > 0)
            {
                // Phase errors scale each product of two arrays' gains by c², and leave each array's own square.
                var byArray = PowersByArray[row, receiver] / spent;
                drawnVariance = (coherence * coherence * drawnVariance) + (scatter * byArray);
            }

            variances[receiver] = scale * (drawnVariance + (UndrawnPowers[row, receiver] / spent));
        }

        var factor = coherence * Math.Sqrt(scale) * toUnitPower;
        all.Scales[beam] = Math.Sqrt(Blocks / spent);
        all.SetMeans(beam, row, (own, u) => factor * new Complex(Gains[own, u], ImaginaryGains[own, u]));
    }
}
