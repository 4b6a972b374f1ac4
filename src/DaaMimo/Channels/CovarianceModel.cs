using System.Numerics;
using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// Gives each array its channel statistics. The antenna in row r and column c answers a wave from the azimuth θ and the
/// elevation ψ with exp(j·2π·s·(c·sin θ·cos ψ − r·sin ψ)). A line of sight is that response at the user's angles, and
/// under the local scattering model R̃ is the mean of its outer product over random deviations from them.
/// </summary>
/// <param name="waves">If given, they take the place of the series at arrays with no elevation.</param>
internal sealed class CovarianceModel(Network network, PlaneWaves? waves = null)
{
    private readonly Lazy<AzimuthSeries> _series = new(() => new(network, Widest(network)));

    /// <summary>The most antennas in any row.</summary>
    public static int Widest(Network network) =>
        network.Equipment.Antennas.Zip(network.Equipment.Rows, (antennas, rows) => antennas / rows).Max();

    /// <summary>The <see cref="Covariances.BlockSize"/> of an array, to estimate work and memory by.</summary>
    public static int BlockSize(ChannelOptions options, int antennas) =>
        IsDense(options) ? 2 * antennas : IsScalar(options, antennas) ? 1 : antennas;

    // Under fixed phases, the error of ls holds a sum of lines of sight, which is not real in a structured basis.
    public static bool IsDense(ChannelOptions options) =>
        options is { HasOwnCovariances: true } or { HasFixedPhases: true, Estimator: Estimator.Ls };

    public Covariances At(int array, Arena arena)
    {
        var snrs = network.PilotSnrs(array);
        var antennas = network.Equipment.Antennas[array];
        if (network.Channel.HasOwnCovariances)
        {
            var own = Array.ConvertAll(network.ByUser, user => user.OwnChannel!);
            var entries = arena.Zeros(own.Length, 2 * antennas * antennas);
            for (var user = 0; user < own.Length; user++)
            {
                own[user].Covariances.Row(array).CopyTo(entries.Row(user));
            }

            Complex Mean(int user, int p) => Math.Sqrt(snrs[user]) * own[user].Means!.Value.Row(array).AsComplex()[p];
            return new DenseCovariances(array, entries, snrs, network.Channel.HasLinesOfSight ? Mean : null);
        }

        if (IsScalar(network.Channel, antennas))
        {
            return new ScalarCovariances(array, antennas, snrs);
        }

        var structured = Structured(array, snrs, arena);
        return IsDense(network.Channel) ? DenseCovariances.CopyOf(structured, arena) : structured;
    }

    private static bool IsScalar(ChannelOptions options, int antennas) =>
        !options.HasLinesOfSight && (antennas == 1 || options.Scattering.Model == ChannelModel.Uncorrelated);

    private Toeplitz ShapeOf(int array) =>
        new(network.Equipment.Rows[array], network.Equipment.Antennas[array] / network.Equipment.Rows[array]);

    private ToeplitzCovariances Structured(int array, double[] snrs, Arena arena)
    {
        var shape = ShapeOf(array);
        var users = network.Users;
        var azimuths = new double[Lanes.Padded(users)];
        for (var user = 0; user < users; user++)
        {
            var angleDeg = network.ByUser[user].AngleDeg[array];
            azimuths[user] = double.DegreesToRadians(angleDeg - (360 * Math.Round(angleDeg / 360)));
        }

        var hasElevation = shape.Blocks > 1 || network.Scattering.ElevationSpreadDeg is not null;
        var elevations = hasElevation ? Vectors.From(users, user => network.Elevation(array, user)) : null;
        var columns = arena.Zeros(2 * shape.Lags, azimuths.Length);
        if (shape.Size == 1 || network.Scattering.Model == ChannelModel.Uncorrelated)
        {
            columns.Row(0).Fill(1);
        }
        else if (waves is not null && !hasElevation)
        {
            waves.Fill(columns, azimuths);
        }
        else
        {
            _series.Value.Add(columns, shape, azimuths.AsSpan(0, users), elevations, array);
        }

        columns = columns.ColumnRange(0, users);
        if (!network.Channel.HasLinesOfSight)
        {
            return new(array, shape, columns, snrs);
        }

        var k = Array.ConvertAll(network.ByUser, user => user.KFactor!.Value[array]);
        var meanPowers = Vectors.From(users, user => snrs[user] * k[user] / (1 + k[user]));
        return new(array, shape, columns, snrs, Responses(shape, azimuths, elevations, arena), meanPowers, arena)
        {
            Scales = Vectors.From(users, user => snrs[user] / (1 + k[user])),
        };
    }

    /// <summary>The r of each user's plane wave. The antennas' responses are among its lags.</summary>
    private Matrix Responses(Toeplitz shape, double[] azimuths, double[]? elevations, Arena arena)
    {
        var step = 2 * Math.PI * network.Scattering.SpacingWavelengths;
        var users = network.Users;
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
