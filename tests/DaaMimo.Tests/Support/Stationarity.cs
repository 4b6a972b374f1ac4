using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.Support;

/// <summary>The Karush–Kuhn–Tucker conditions by finite differences, with nothing from the search under test.</summary>
internal static class Stationarity
{
    /// <summary>
    /// The least ‖∇f + Σ ν·∇c‖ beside Σ ν·c, over ν ≥ 0, relative to 1 + Σ ν. Slopes are against each log amplitude.
    /// </summary>
    /// <param name="values">f, and then each constraint c ≥ 0.</param>
    public static double Residual(double[] x, Func<double[], double[]> values)
    {
        const double Step = 1e-5;
        Vector<double> At(int beam, double step) =>
            CreateVector.Dense(values([.. x.Select((own, e) => e == beam ? own * Math.Exp(step) : own)]));
        var rows = x.Select((_, beam) => (At(beam, Step) - At(beam, -Step)) / (2 * Step));
        var all = CreateMatrix.DenseOfRowVectors(rows.Append(CreateVector.Dense([0, .. values(x)[1..]])));
        var (slopes, wanted) = (all.RemoveColumn(0), -all.Column(0));
        var nu = NonNegativeLeastSquares(slopes, wanted);
        return ((slopes * nu) - wanted).L2Norm() / (1 + nu.Sum());
    }

    // Lawson and Hanson's active set method.
    private static Vector<double> NonNegativeLeastSquares(Matrix<double> a, Vector<double> b)
    {
        var x = CreateVector.Dense<double>(a.ColumnCount);
        List<int> free = [];
        for (var round = 0; round < 5 * a.ColumnCount; round++)
        {
            var pull = a.TransposeThisAndMultiply(b - (a * x));
            free.ForEach(i => pull[i] = 0);
            if (!(pull.Maximum() > 1e-13))
            {
                break;
            }

            for (free.Add(pull.MaximumIndex()); free.Count > 0; free.RemoveAll(i => x[i] <= 1e-300))
            {
                var z = CreateMatrix.DenseOfColumnVectors(free.Select(a.Column)).PseudoInverse() * b;
                var reach = free.Select((i, k) => z[k] <= 0 ? x[i] / (x[i] - z[k] + 1e-300) : 1).ToList();
                var step = reach.Min();
                foreach (var (k, i) in free.Index())
                {
                    x[i] = z[k] <= 0 && reach[k] == step ? 0 : x[i] + (step * (z[k] - x[i]));
                }

                if (z.Minimum() > 0)
                {
                    break;
                }
            }
        }

        return x;
    }
}
