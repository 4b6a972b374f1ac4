using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>
/// The correlation 2^(−d/D) between sites that are d apart in the plane. With wrap-around it is summed over all images of
/// the second site, and divided by that sum at distance 0, because the nearest image alone gives an indefinite matrix.
/// </summary>
internal sealed class SiteCorrelation
{
    // Images beyond this many D add less than 1e-10.
    private const double Reach = 40;

    // Sites nearer than this are at one spot.
    private const double SameSpotM = 1e-6;

    // Added to every entry, it keeps the factor's far entries from turning subnormal and slow.
    private const double Floor = 1e-20;

    private readonly Cells _cells;
    private readonly double _halvingM;
    private readonly Point[] _images;

    private SiteCorrelation(Cells cells, double halvingM) =>
        (_cells, _halvingM, _images) = (cells, halvingM, cells.Shifts(Reach * halvingM));

    public static SiteCorrelation Of(Scenario scenario, Cells cells)
    {
        var halvingM = scenario.Get(Keys.ShadowingDistanceM);
        return halvingM <= cells.PeriodM / 4 * Ties.Factor ? new(cells, halvingM) : throw new InputException(
            scenario.PlaceOf(Keys.ShadowingDistanceM, Keys.Shadowing),
            $"{Keys.ShadowingDistanceM} is {Numbers.Rounded(halvingM)} m, but with wrap-around it may be at most "
            + $"a quarter of the network's width of {Numbers.Fixed(cells.PeriodM, 0)} m. Lower it, or widen the network.");
    }

    /// <summary>Turns independent standard normals, with a column for each site, into rows with this correlation.</summary>
    public Matrix Correlate(Site[] sites, Matrix normals)
    {
        var (spots, spotOf) = FindSpots(sites);
        var factor = Factor(Array.ConvertAll(spots, site => sites[site].Position));
        var independent = Matrix.From(normals.Rows, spots.Length, (row, spot) => normals[row, spots[spot]]);
        var correlated = new Matrix(normals.Rows, spots.Length);
        MatrixProduct.Add(correlated, 1, independent, factor);
        return Matrix.From(normals.Rows, sites.Length, (row, site) => correlated[row, spotOf[site]]);
    }

    /// <summary>
    /// The first site at each spot, and each site's spot. A value depends on the spots before it alone, and they go by their
    /// place in the cell first, so adding users to every cell leaves the earlier ones as they were.
    /// </summary>
    private (int[] Spots, int[] SpotOf) FindSpots(Site[] sites)
    {
        var (spots, spotOf) = (new List<int>(), new int[sites.Length]);
        foreach (var site in Enumerable.Range(0, sites.Length).OrderBy(site => (sites[site].Slot, sites[site].Cell)))
        {
            var spot = spots.FindIndex(other => _cells.Coincide(sites[other].Position, sites[site].Position, SameSpotM));
            spotOf[site] = spot >= 0 ? spot : spots.Count;
            if (spot < 0)
            {
                spots.Add(site);
            }
        }

        return ([.. spots], spotOf);
    }

    /// <summary>The upper triangular U whose UᵀU is the spots' correlation matrix.</summary>
    private Matrix Factor(Point[] spots)
    {
        var factor = new Matrix(spots.Length, spots.Length);

        // Spots a hair apart, beside a large D, can make the matrix singular within rounding.
        for (var lift = 1e-13; lift < 1; lift *= 100)
        {
            FillUpper(factor, spots, lift);
            if (Cholesky.Factor(factor))
            {
                break;
            }
        }

        for (var row = 0; row < factor.Rows; row++)
        {
            factor.Row(row)[..row].Clear();
        }

        return factor;
    }

    private void FillUpper(Matrix matrix, Point[] spots, double lift)
    {
        double[] x = new double[spots.Length], y = new double[spots.Length];
        for (var i = 0; i < spots.Length; i++)
        {
            var row = matrix.Row(i)[i..];
            for (var j = 0; j < row.Length; j++)
            {
                (x[j], y[j]) = _cells.Wrap(spots[i + j] - spots[i]);
            }

            row.Fill(Floor);
            foreach (var image in _images)
            {
                RadialDecay.Add(row, x.AsSpan(0, row.Length), y.AsSpan(0, row.Length), (image.X, image.Y), Math.Log(2) / _halvingM);
            }

            Vectors.Scale(row, 1 / row[0], row);
            row[0] = 1 + lift;
        }
    }
}
