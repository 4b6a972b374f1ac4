using System.Numerics;
using MathNet.Numerics;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// E‖w‖² of one cell's beams, where the simulation must measure it to normalise by it. That mean has its own error. Its
/// first-order effect is added to each realization, which changes no mean, but lets the standard error include it.
/// </summary>
internal sealed class MeasuredPowers(int[] cellBeams, int users, int realizations, int parts)
{
    // ‖w‖² by beam and realization; and for each part Σ g and Σ |g|² by beam and receiver.
    private readonly Matrix _powers = new(cellBeams.Length, realizations);
    private readonly Matrix[] _means = Zeros(parts, cellBeams.Length, users);
    private readonly Matrix[] _imaginaryMeans = Zeros(parts, cellBeams.Length, users);
    private readonly Matrix[] _squares = Zeros(parts, cellBeams.Length, users);

    public double Mean(int beam) => Vectors.Sum(_powers.Row(Row(beam))) / realizations;

    /// <summary>A beam's mean gain at a user, if that is ten standard errors or more.</summary>
    public double? ClearMean(int beam, int user)
    {
        var mean = Total(_means, Row(beam), user);
        var variance = Total(_squares, Row(beam), user) - (mean * mean);
        return mean > 10 * Math.Sqrt(Math.Max(0, variance) / realizations) ? mean : null;
    }

    /// <param name="part">Which part of the work this thread is doing.</param>
    /// <param name="gains">By receiver and then realization.</param>
    public void Note(int part, int beam, int first, double[] powers, Complex[] gains)
    {
        var (row, count) = (Row(beam), gains.Length / users);
        powers.CopyTo(_powers.Row(row)[first..]);
        for (var i = 0; i < gains.Length; i++)
        {
            _means[part][row, i / count] += gains[i].Real;
            _imaginaryMeans[part][row, i / count] += gains[i].Imaginary;
            _squares[part][row, i / count] += gains[i].MagnitudeSquared();
        }
    }

    /// <param name="desired">Re g_uu, by user and realization.</param>
    /// <param name="total">Σ_v |g_uv|², likewise.</param>
    /// <param name="weights">What each beam's gain was multiplied by.</param>
    /// <param name="userOf">Each beam's user.</param>
    /// <param name="combining">Each beam's weight in the desired signal, if the beams are separate streams.</param>
    public void AddEffects(Matrix desired, Matrix total, double[] weights, int[] userOf, double[]? combining)
    {
        var own = Array.ConvertAll(cellBeams, beam => weights[beam]);
        Complex MeanGain(int row, int u) =>
            own[row] * new Complex(Total(_means, row, u), Total(_imaginaryMeans, row, u));
        var squares = Matrix.From(own.Length, users, (row, u) => Math.Pow(own[row], 2) * Total(_squares, row, u));

        // The slopes against the logarithm of each beam's mean power.
        Matrix desiredSlopes = new(users, cellBeams.Length), totalSlopes = new(users, cellBeams.Length);
        foreach (var rows in Enumerable.Range(0, cellBeams.Length).GroupBy(row => userOf[cellBeams[row]]))
        {
            for (var u = 0; u < users; u++)
            {
                var together = rows.Aggregate(Complex.Zero, (sum, row) => sum + MeanGain(row, u));
                foreach (var row in rows)
                {
                    var mean = MeanGain(row, u);
                    desiredSlopes[u, row] = u == rows.Key ? -(combining?[cellBeams[row]] ?? 1) * mean.Real / 2 : 0;
                    var others = combining is null ? together - mean : 0;
                    totalSlopes[u, row] = -squares[row, u] - (mean.Conjugate() * others).Real;
                }
            }
        }

        var meanPowers = Array.ConvertAll(cellBeams, Mean);
        var deviations = Matrix.From(own.Length, realizations, (row, i) => (_powers[row, i] / meanPowers[row]) - 1);
        MatrixProduct.Add(desired, 1, desiredSlopes, deviations);
        MatrixProduct.Add(total, 1, totalSlopes, deviations);
    }

    private static Matrix[] Zeros(int count, int rows, int columns) =>
        [.. Enumerable.Range(0, count).Select(_ => new Matrix(rows, columns))];

    private double Total(Matrix[] byPart, int row, int user) => byPart.Sum(part => part[row, user]) / realizations;

    private int Row(int beam) => Array.BinarySearch(cellBeams, beam);
}
