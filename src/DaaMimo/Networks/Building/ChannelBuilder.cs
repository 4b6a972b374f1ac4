using System.Numerics;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Building;

/// <summary>The small-scale fading of a drop: its options, its K-factors, or the user's own statistics.</summary>
internal static class ChannelBuilder
{
    public static ChannelOptions Options(Scenario scenario)
    {
        var scattering = new Scattering(
            scenario.Get(Keys.Model),
            scenario.Get(Keys.AngularSpreadDeg),
            scenario.ScatteringRadiusM,
            scenario.ElevationSpreadDeg,
            scenario.Get(Keys.SpacingWavelengths));
        var estimator = scenario.Get(Keys.ChannelEstimator);
        var hasUnknownPhases = scenario.HasLinesOfSight && !scenario.HasFixedPhases;
        return new(
            scattering,
            estimator == Estimator.Lmmse && !hasUnknownPhases ? Estimator.Mmse : estimator,
            scenario.HasLinesOfSight,
            scenario.HasFixedPhases,
            scenario.OwnChannels is not null);
    }

    public static Matrix? KFactors(Scenario scenario, Deployment sites, double[] heightsM)
    {
        double atZeroDb = scenario.Get(Keys.RicianKDb) ?? 0, slope = scenario.Get(Keys.RicianKDbPerM);
        double KDb(int a, int user) => atZeroDb + (slope * Deployment.DistanceM(sites.Offset(a, user), heightsM[a]));
        return !scenario.HasKFactor ? null : sites.EachPair((array, user) =>
            Decibels.ToLinear(Math.Clamp(KDb(array, user), -Limits.Decibels, Limits.Decibels)));
    }

    /// <summary>One drop of the files by user, each pair scaled to β = 1.</summary>
    public static OwnChannel[] Read(ChannelGains files, NetworkSize size, int drop)
    {
        _ = files.FittedTo(size);
        var antennas = files.Antennas;
        OwnChannel[] own = [.. Enumerable.Range(0, size.Users).Select(_ => new OwnChannel(
            new(size.Arrays, 2 * antennas * antennas), files.Means is null ? null : new(size.Arrays, 2 * antennas)))];
        for (var pair = 0; pair < size.Arrays * size.Users; pair++)
        {
            var at = new TableIndex(drop, pair / size.Users, pair % size.Users);
            Span<double> r = own[at.User].Covariances.Row(at.Array);
            Span<double> mean = own[at.User].Means is { } all ? all.Row(at.Array) : [];
            ReadCovariance(files.Covariances, at, r.AsComplex());
            for (var p = 0; p < mean.Length / 2; p++)
            {
                var entry = files.Means![at, p];
                mean.AsComplex()[p] = Complex.IsFinite(entry) ? entry : throw new InputException(
                    files.Means.PlaceOf(at), $"{files.Means.Locate(at)}the mean at antenna {p + 1} is not finite.");
            }

            var gain = files[at];
            Vectors.Scale(r, double.IsNormal(gain) ? 1 / gain : 0, r);
            Vectors.Scale(mean, double.IsNormal(gain) ? 1 / Math.Sqrt(gain) : 0, mean);
        }

        return own;
    }

    /// <summary>Accepts a matrix that is Hermitian and positive semidefinite up to rounding, and makes it so.</summary>
    private static void ReadCovariance(NamedArray file, TableIndex at, Span<Complex> r)
    {
        var size = file.Antennas!.Value;
        var trace = Enumerable.Range(0, size).Sum(p => Math.Abs(file[at, p, p].Real));
        var tolerance = file.IsSinglePrecision ? 1e-6 : 1e-9;
        for (var i = 0; i < r.Length; i++)
        {
            var (p, q) = Math.DivRem(i, size);
            Complex entry = file[at, p, q], mirror = Complex.Conjugate(file[at, q, p]);
            r[i] = (entry - mirror).Magnitude <= tolerance * trace ? (entry + mirror) / 2 : throw Refusal(
                Complex.IsFinite(entry + mirror + trace)
                    ? $"is not Hermitian: the entries ({p + 1}, {q + 1}) and ({q + 1}, {p + 1}) are not conjugate"
                    : "has an entry that is not finite");
        }

        using var arena = new Arena();
        Matrix embedded = arena.Zeros(2 * size, 2 * size), factor = arena.Zeros(2 * size, 2 * size);
        Embedding.Fill(embedded, r);
        var isZero = Vectors.Max(embedded.Entries) == 0 && Vectors.Min(embedded.Entries) == 0;
        var loading = isZero ? 0 : Loading.StoredCovariance(tolerance).Factor(embedded, trace, factor)
            ?? throw Refusal("has a negative eigenvalue");
        if (loading > Loading.OfComputedCovariance)
        {
            for (var p = 0; p < size; p++)
            {
                r[p * (size + 1)] += loading * trace;
            }
        }

        InputException Refusal(string cause) => new(
            file.PlaceOf(at),
            $"{file.Locate(at)}this is no covariance matrix, since it {cause}. Are the axes in another order? "
            + $"{file.Reading}. To state them, write {Path.GetFileName(file.Source)}[AXES].");
    }
}
