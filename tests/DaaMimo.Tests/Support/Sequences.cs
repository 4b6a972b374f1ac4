namespace DaaMimo.Tests.Support;

internal static class Sequences
{
    /// <summary>Zip, but it fails if the sequences are empty or differ in length, where Zip would compare less.</summary>
    public static List<(TFirst First, TSecond Second)> PairWith<TFirst, TSecond>(
        this IEnumerable<TFirst> first, IEnumerable<TSecond> second)
    {
        var left = first.ToList();
        var right = second.ToList();
        Assert.NotEmpty(left);
        Assert.Equal(left.Count, right.Count);
        return [.. left.Zip(right)];
    }
}
