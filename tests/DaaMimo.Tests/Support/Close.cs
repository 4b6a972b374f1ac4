namespace DaaMimo.Tests.Support;

internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance) =>
        Absolute(expected, actual, tolerance * Math.Abs(expected));

    public static void Absolute(double expected, double actual, double tolerance)
    {
        if (!(Math.Abs(expected - actual) <= tolerance))
        {
            Assert.Fail($"Expected {expected:R} within {tolerance:G3}, but found {actual:R}.");
        }
    }
}
