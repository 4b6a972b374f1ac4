namespace DaaMimo.PowerControl.MaxMin;

/// <summary>When a search for the max-min SINR may stop.</summary>
/// <param name="Gap">That of the bracket.</param>
/// <param name="Sinr">A SINR that only needs to be beaten well: by half of the room that there may be above it.</param>
internal sealed record Goal(double Gap, double Sinr = double.PositiveInfinity)
{
    public bool IsMetBy(Bracket bracket) => bracket.Gap <= Gap || bracket.Lower > Math.Sqrt(Sinr) * Math.Sqrt(bracket.Upper);
}
