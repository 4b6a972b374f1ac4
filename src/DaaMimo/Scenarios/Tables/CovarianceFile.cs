using System.Collections.Concurrent;
using DaaMimo.Files.Binary;
using static DaaMimo.Scenarios.Tables.DataAxis;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A file of covariance matrices, R[p, q] = E[h_p·conj h_q], for each array and user.</summary>
internal sealed class CovarianceFile(DataSource file) : ArraySource(file, Spec)
{
    private static readonly ArraySpec Spec = new(
        "covariances", [Antenna, Antenna, DataAxis.Array, User, Drop], [Drop, DataAxis.Array, User, Antenna, Antenna])
    {
        Kinds = [VariableKind.Real, VariableKind.Complex],
    };

    private readonly ConcurrentDictionary<ArraySource, ChannelGains> _gains = [];

    public static ArraySpec MeansSpec { get; } =
        Spec with { Noun = "means", MatOrder = Spec.MatOrder[1..], NumPyOrder = Spec.NumPyOrder[..^1] };

    public ChannelGains GainsWith(ArraySource? means) =>
        _gains.GetOrAdd(means ?? this, _ => new(Values!, means?.Values));
}

/// <summary>The gains β = (tr R + ‖μ‖²)/M of users' own channels.</summary>
internal sealed class ChannelGains : PairTable
{
    public ChannelGains(NamedArray covariances, NamedArray? means)
        : base(covariances.Source, noPathValue: null)
    {
        Covariances = covariances;
        Means = means;
        (Arrays, Users, Cells) = (covariances.Arrays, covariances.Users, covariances.Cells);
        Drops = means?.Drops is { } drops ? Math.Min(drops, covariances.Drops ?? drops) : covariances.Drops;
    }

    public NamedArray Covariances { get; }

    public NamedArray? Means { get; }

    public int Antennas => Covariances.Antennas!.Value;

    public override double this[TableIndex at]
    {
        get
        {
            var sum = 0.0;
            for (var p = 0; p < Antennas; p++)
            {
                sum += Covariances[at, p, p].Real + Math.Pow(Means?[at, p].Magnitude ?? 0, 2);
            }

            return sum / Antennas;
        }
    }

    public override Place PlaceOf(TableIndex at) => new(Source);

    public override string Locate(TableIndex at) => Covariances.Locate(at);

    public override PairTable FittedTo(NetworkSize network)
    {
        _ = Covariances.FittedTo(network);
        _ = Means?.FittedTo(network);
        return this;
    }
}
