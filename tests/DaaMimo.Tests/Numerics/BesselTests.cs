namespace DaaMimo.Tests.Numerics;

public class BesselTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-15)]
    [InlineData(1e-3)]
    [InlineData(2.404825557695773)]
    [InlineData(185.3)]
    [InlineData(12864.0)]
    public void MatchesBesselsIntegral(double z)
    {
        // The trapezoid rule is exact for a periodic integrand, once it has more points than harmonics.
        var values = Sequence(z);
        var points = 3 * values.Length;
        foreach (var n in new[] { 0, 1, 2, values.Length / 2, (int)z, values.Length - 1 })
        {
            var integral = Enumerable.Range(0, points).Select(k => 2 * Math.PI * k / points).Average(t => Math.Cos((n * t) - (z * Math.Sin(t))));
            Close.Absolute(integral, values[n], 1e-15 * (10 + Math.Sqrt(z) * 10));
        }
    }

    [Fact]
    public void MatchesMathNet() => Assert.All(Enumerable.Range(1, 70), m =>
        Assert.All(Sequence(Math.PI * m).Index(), j => Close.Absolute(MathNet.Numerics.SpecialFunctions.BesselJ(j.Index, Math.PI * m), j.Item, 1e-13)));

    private static double[] Sequence(double z) => Bessel.Sequence(z, Vectors.From(Bessel.Orders(z) + 3, _ => 7)).ToArray();
}
