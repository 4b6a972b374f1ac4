namespace DaaMimo.Numerics;

/// <summary>Gauss–Legendre quadrature, to rounding. MathNet's weights are good to only 1e-10 at most orders.</summary>
internal static class GaussLegendre
{
    private const int NewtonSteps = 5;

    /// <summary>Nodes in (−1, 1), with weights that add up to 1.</summary>
    public static (double Node, double Weight)[] Rule(int count)
    {
        var rule = new (double Node, double Weight)[count];
        for (var i = 0; 2 * i < count; i++)
        {
            var x = double.CosPi((i + 0.75) / (count + 0.5));
            for (var step = 0; step < NewtonSteps; step++)
            {
                var (value, slope) = Legendre(count, x);
                x -= value / slope;
            }

            var weight = 1 / ((1 - x) * (1 + x) * Math.Pow(Legendre(count, x).Slope, 2));
            (rule[i], rule[^(i + 1)]) = ((x, weight), (-x, weight));
        }

        return rule;
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        double before = 0, value = 1;
        for (var n = 1; n <= degree; n++)
        {
            (before, value) = (value, ((((2 * n) - 1) * x * value) - ((n - 1) * before)) / n);
        }

        return (value, degree * (before - (x * value)) / ((1 - x) * (1 + x)));
    }
}
