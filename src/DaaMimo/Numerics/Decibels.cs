namespace DaaMimo.Numerics;

internal static class Decibels
{
    public static double ToLinear(double db) => Math.Exp(db * (2.302585092994046 / 10));

    public static double FromLinear(double ratio) => 10 * Math.Log10(ratio);
}
