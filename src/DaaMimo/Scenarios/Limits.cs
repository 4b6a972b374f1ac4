namespace DaaMimo.Scenarios;

/// <summary>The stated limits. Input past one is refused before the work or the memory is spent.</summary>
internal static class Limits
{
    public const int Cells = 1_000;
    public const int Users = 5_000;
    public const int Arrays = 10_000;
    public const int Antennas = 4096;
    public const long UsersTimesLinks = 200_000_000;
    public const int PointsTimesDrops = 10_000_000;
    public const double PilotSnrDb = 120;

    // These two keep every square and product of the model inside the range of a double.
    public const double Magnitude = 1e9;
    public const double Decibels = 300;

    public const string WeightRule = "above 0, from 1e-6 to 1e6";

    public static bool IsWeight(double weight) => weight is >= 1e-6 and <= 1e6;
}
