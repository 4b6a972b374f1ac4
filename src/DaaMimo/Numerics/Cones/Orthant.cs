namespace DaaMimo.Numerics.Cones;

/// <summary>The cone u ≥ 0, where every operation goes entry by entry.</summary>
internal sealed class Orthant(int size) : ICone
{
    public int Size => size;

    public int Degree => size;

    /// <summary>The diagonal of W.</summary>
    public double[] Weights { get; } = new double[size];

    public void AddIdentity(Span<double> u, double amount) => Vectors.AddToAll(u, amount);

    public bool UpdateScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z)
    {
        for (var i = 0; i < size; i++)
        {
            Weights[i] = Math.Sqrt(s[i] / z[i]);
        }

        return Vectors.Min(s) > 0 && Vectors.Min(z) > 0;
    }

    public void Scale(Span<double> u) => Multiply(u, Weights);

    public void Unscale(Span<double> u) => Divide(u, Weights);

    public void Multiply(Span<double> u, ReadOnlySpan<double> v) => Vectors.Multiply(u, v);

    public void Divide(Span<double> u, ReadOnlySpan<double> v)
    {
        for (var i = 0; i < size; i++)
        {
            u[i] /= v[i];
        }
    }

    public double InverseStepLimit(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        var limit = 0.0;
        for (var i = 0; i < size; i++)
        {
            limit = Math.Max(limit, -direction[i] / point[i]);
        }

        return limit;
    }
}
