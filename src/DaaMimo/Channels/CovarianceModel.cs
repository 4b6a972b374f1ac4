using System.Numerics;
using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// Gives each array its channel statistics. The antenna in row r and column c answers a wave from the azimuth θ and the
/// elevation ψ with exp(j·2π·s·(c·sin θ·cos ψ − r·sin ψ)). A line of sight is that response at the user's angles, and
/// under the local scattering model R̃ is the mean of its outer product over random deviations from them.
/// </summary>
internal sealed class CovarianceModel
{
    private readonly Network _network;
    private readonly PlaneWaves? _waves;
    private readonly Lazy<AzimuthSeries> _series;

    public CovarianceModel(Network network)
    {
        _network = network;
        var widest = Enumerable.Range(0, network.Arrays).Max(array => ShapeOf(array).Width);
        _waves = widest > 1 ? NarrowRing.WavesFor(network.Scattering, widest) : null;
        _series = new(() => new(network, widest));
    }

    /// <summary>The <see cref="Covariances.BlockSize"/> of an array, to estimate work and memory by.</summary>
    public static int BlockSize(ChannelOptions options, int antennas) =>
        IsDense(options) ? 2 * antennas : IsScalar(options, antennas) ? 1 : antennas;

    // Under fixed phases, the error of ls holds a sum of lines of sight, which is not real in a structured basis.
    public static bool IsDense(ChannelOptions options) =>
        options is { HasOwnCovariances: true } or { HasFixedPhases: true, Estimator: Estimator.Ls };

    public Covariances At(int array, Arena arena)
    {
        var snrs = _network.PilotSnrs(array);
        var antennas = _network.Equipment.Antennas[array];
        if (_network.OwnChannels is var (covariances, means))
        {
            Complex Mean(int user, int p) => Math.Sqrt(snrs[user]) * means[array].Row(user).AsComplex()[p];
            return new DenseCovariances(array, covariances[array], snrs, means is null ? null : Mean);
        }

        if (IsScalar(_network.Channel, antennas))
        {
            return new ScalarCovariances(array, antennas, snrs);
        }

        var structured = Structured(array, snrs, arena);
        return IsDense(_network.Channel) ? DenseCovariances.CopyOf(structured, arena) : structured;
    }

    private static bool IsScalar(ChannelOptions options, int antennas) =>
        !options.HasLinesOfSight && (antennas == 1 || options.Scattering.Model == ChannelModel.Uncorrelated);

    private Toeplitz ShapeOf(int array) =>
        new(_network.Equipment.Rows[array], _network.Equipment.Antennas[array] / _network.Equipment.Rows[array]);

    private ToeplitzCovariances Structured(int array, double[] snrs, Arena arena)
    {
        var shape = ShapeOf(array);
        var users = _network.Users;
        var azimuths = new double[Lanes.Padded(users)];
        for (var user = 0; user < users; user++)
        {
            var angleDeg = _network.AngleDeg[array, user];
            azimuths[user] = double.DegreesToRadians(angleDeg - (360 * Math.Round(angleDeg / 360)));
        }

        var hasElevation = shape.Blocks > 1 || _network.Scattering.ElevationSpreadDeg is not null;
        var elevations = hasElevation ? Vectors.From(users, user => _network.Elevation(array, user)) : null;
        var columns = arena.Zeros(2 * shape.Lags, azimuths.Length);
        if (shape.Size == 1 || _network.Scattering.Model == ChannelModel.Uncorrelated)
        {
            columns.Row(0).Fill(1);
        }
        else if (_waves is not null && !hasElevation)
        {
            _waves.Fill(columns, azimuths);
        }
        else
        {
            _series.Value.Add(columns, shape, azimuths.AsSpan(0, users), elevations, array);
        }

        columns = columns.ColumnRange(0, users);
        if (_network.KFactors is not { } k)
        {
            return new(array, shape, columns, snrs);
        }

        var meanPowers = Vectors.From(users, user => snrs[user] * k[array, user] / (1 + k[array, user]));
        return new(array, shape, columns, snrs, Responses(shape, azimuths, elevations, arena), meanPowers, arena)
        {
            Scales = Vectors.From(users, user => snrs[user] / (1 + k[array, user])),
        };
    }

    /// <summary>The r of each user's plane wave. The antennas' responses are among its lags.</summary>
    private Matrix Responses(Toeplitz shape, double[] azimuths, double[]? elevations, Arena arena)
    {
        var step = 2 * Math.PI * _network.Scattering.SpacingWavelengths;
        var users = _network.Users;
        using var inner = new Arena();
        var columnPhases = Vectors.From(users, u => step * Math.Sin(azimuths[u]) * Math.Cos(elevations?[u] ?? 0));
        var across = Powers(columnPhases, shape.Width);
        var down = Powers(Vectors.From(users, u => -step * Math.Sin(elevations?[u] ?? 0)), shape.Blocks);
        var columns = arena.Zeros(2 * shape.Lags, users);
        for (var lag = 0; lag < shape.Lags; lag++)
        {
            var (row, column) = shape.Split(lag);
            Span<double> cos = across.Cos.Row(Math.Abs(column)), sin = across.Sin.Row(Math.Abs(column));
            Span<double> real = columns.Row(lag), imaginary = columns.Row(shape.Lags + lag);
            Vectors.AddProducts(real, 1, cos, down.Cos.Row(row));
            Vectors.AddProducts(real, -Math.Sign(column), sin, down.Sin.Row(row));
            Vectors.AddProducts(imaginary, 1, cos, down.Sin.Row(row));
            Vectors.AddProducts(imaginary, Math.Sign(column), sin, down.Cos.Row(row));
        }

        return columns;

        (Matrix Cos, Matrix Sin) Powers(double[] phases, int count)
        {
            double[] ones = Vectors.From(count, _ => 1), zeros = new double[count];
            return (Harmonics.Table(phases, ones, zeros, inner), Harmonics.Table(phases, zeros, ones, inner));
        }
    }
}
