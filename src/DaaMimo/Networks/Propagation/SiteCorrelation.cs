namespace DaaMimo.Networks.Propagation;

/// <summary>
/// The correlation 2^(−d/D) between sites that are d apart. With wrap-around it is summed over all images of the second
/// site, and divided by that sum at distance 0, because the nearest image alone gives an indefinite matrix.
/// </summary>
internal sealed class SiteCorrelation(Cells cells, double halvingM)
{
    // Images beyond this many D add less than 1e-10.
    private const double Reach = 40;

    // Sites nearer than this are at one spot.
    private const double SameSpotM = 1e-6;

    // Added to every entry, it keeps the factor's far entries from turning subnormal and slow.
    private const double Floor = 1e-20;

    private readonly Point[] _images = cells.Shifts(Reach * halvingM);

    /// <summary>Correlates each row of independent standard normals, which has a column for each site.</summary>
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
    /// The first site at each spot, and each site's spot. A value depends only on the spots before it, and they go by
    /// their slot first, so adding users to every cell leaves the earlier ones as they were.
    /// </summary>
    private (int[] Spots, int[] SpotOf) FindSpots(Site[] sites)
    {
        var (spots, spotOf) = (new List<int>(), new int[sites.Length]);
        foreach (var site in Enumerable.Range(0, sites.Length).OrderBy(i => (sites[i].Slot, sites[i].Cell)))
        {
            var spot = spots.FindIndex(other => cells.Coincide(sites[other].Position, sites[site].Position, SameSpotM));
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
        if (Loading.Shadowing.Try(TryFactor) is null)
        {
            throw new ArithmeticException("the correlation matrix of the shadowing is not positive definite.");
        }

        factor.ClearBelowDiagonal();
        return factor;

        bool TryFactor(double loading)
        {
            FillUpper(factor, spots, loading);
            return Cholesky.Factor(factor);
        }
    }

    private void FillUpper(Matrix matrix, Point[] spots, double loading)
    {
        double[] x = new double[spots.Length], y = new double[spots.Length];
        for (var i = 0; i < spots.Length; i++)
        {
            var row = matrix.Row(i)[i..];
            for (var j = 0; j < row.Length; j++)
            {
                (x[j], y[j]) = cells.Wrap(spots[i + j] - spots[i]);
            }

            row.Fill(Floor);
            foreach (var image in _images)
            {
                RadialDecay.Add(row, x, y, (image.X, image.Y), rate: Math.Log(2) / halvingM);
            }

            Vectors.Scale(row, 1 / row[0], row);
            row[0] = 1 + loading;
        }
    }
}
