namespace DaaMimo.PowerControl.Local;

/// <summary>An objective that sums a rising function U of each user's SINR.</summary>
internal interface IUtility
{
    double Value(double sinr);

    /// <summary>U′.</summary>
    double Slope(double sinr);

    /// <summary>What the tolerance is relative to.</summary>
    double Scale(double objective, int users);
}
