namespace DaaMimo.Networks;

/// <summary>A position or an offset in the plane, in metres.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    public double AngleDeg => double.RadiansToDegrees(Math.Atan2(Y, X));

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    /// <summary>The longer side of the bounding box.</summary>
    public static double Extent(IEnumerable<Point> points) =>
        Math.Max(points.Max(p => p.X) - points.Min(p => p.X), points.Max(p => p.Y) - points.Min(p => p.Y));

    public double Cross(Point other) => (X * other.Y) - (Y * other.X);

    public static Point Polar(double radiusM, double angleDeg) =>
        new(radiusM * double.CosPi(angleDeg / 180), radiusM * double.SinPi(angleDeg / 180));
}
