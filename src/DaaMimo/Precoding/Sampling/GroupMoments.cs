using System.Numerics;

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

    /// <summary>The same with each array's part of the gain squared by itself. Empty unless it is needed.</summary>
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

    /// <summary>Sets each of the group's beams from its means over the blocks.</summary>
    public void WriteTo(PrecodedBeams all, GroupChannels channels)
    {
        for (var row = 0; row < beams; row++)
        {
            var user = channels.Group.Users[row];
            var beam = all.BeamOf(all.Links.Find(user, channels.Group.Arrays[0]));
            all.Set(beam, Raw(row, channels.EstimatePower(user)));
        }
    }

    private RawMoments Raw(int row, double estimatePower)
    {
        var spent = Vectors.From(arrays, i => Spent[row, i] / Blocks);
        var raw = new RawMoments(spent, estimatePower, new Complex[users], new double[users]);
        for (var u = 0; u < users; u++)
        {
            double real = Gains[row, u] / Blocks, imaginary = ImaginaryGains[row, u] / Blocks;
            var drawnVariance = Math.Max(0, (DrawnPowers[row, u] / Blocks) - (real * real) - (imaginary * imaginary));
            raw.Means[u] = new(real, imaginary);
            raw.Variances[u] = drawnVariance + (UndrawnPowers[row, u] / Blocks);
        }

        return PowersByArray.Rows == 0 ? raw : raw with
        {
            PowersByArray = Vectors.From(users, u => (PowersByArray[row, u] + UndrawnPowers[row, u]) / Blocks),
        };
    }
}
