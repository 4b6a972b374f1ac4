namespace DaaMimo.Networks;

/// <summary>The tangent plane of the WGS 84 ellipsoid at the middle of some sites: x east, y north.</summary>
internal sealed class Globe
{
    /// <summary>This far out, the plane shortens a distance by less than 0.1 %.</summary>
    public const double ReachM = 250_000;

    private const double EquatorM = 6_378_137, Flattening = 1 / 298.257223563;
    private const double EccentricitySquared = Flattening * (2 - Flattening);

    private readonly Spatial _origin, _east, _north;

    /// <param name="sites">Longitude and latitude, in degrees.</param>
    public Globe(IEnumerable<(double Longitude, double Latitude)> sites)
    {
        // Directions are averaged, and not angles, which jump at the date line.
        var up = sites.Select(Up).Aggregate((sum, next) => sum + next);
        var longitude = double.RadiansToDegrees(Math.Atan2(up.Y, up.X));
        var latitude = double.RadiansToDegrees(Math.Atan2(up.Z, double.Hypot(up.X, up.Y)));
        _origin = OnEllipsoid((longitude, latitude));
        (_east, _north) = (Up((longitude + 90, 0)), Up((longitude, latitude + 90)));
    }

    public Point Flatten((double Longitude, double Latitude) site)
    {
        var offset = OnEllipsoid(site) - _origin;
        return new(offset * _east, offset * _north);
    }

    /// <summary>From the middle, in a straight line.</summary>
    public double DistanceM((double Longitude, double Latitude) site)
    {
        var offset = OnEllipsoid(site) - _origin;
        return Math.Sqrt(offset * offset);
    }

    private static Spatial Up((double Longitude, double Latitude) site)
    {
        var (sine, cosine) = double.SinCosPi(site.Latitude / 180);
        return new(cosine * double.CosPi(site.Longitude / 180), cosine * double.SinPi(site.Longitude / 180), sine);
    }

    private static Spatial OnEllipsoid((double Longitude, double Latitude) site)
    {
        var up = Up(site);
        var radiusM = EquatorM / Math.Sqrt(1 - (EccentricitySquared * up.Z * up.Z));
        return new(radiusM * up.X, radiusM * up.Y, radiusM * (1 - EccentricitySquared) * up.Z);
    }

    private sealed record Spatial(double X, double Y, double Z)
    {
        public static Spatial operator +(Spatial a, Spatial b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Spatial operator -(Spatial a, Spatial b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public static double operator *(Spatial a, Spatial b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);
    }
}
