namespace DaaMimo.Numerics.Cones;

/// <summary>‖u₁‖ ≤ u₀, with u∘v = (uᵀv, u₀·v₁ + v₀·u₁), J = diag(1, −I) and W⁻² = (2·Jw·(Jw)ᵀ − J)/η².</summary>
internal sealed class SecondOrderCone(int size) : ICone
{
    public int Size => size;

    public int Degree => 1;

    /// <summary>w, for which wᵀJw = 1.</summary>
    public double[] Axis { get; } = new double[size];

    /// <summary>η.</summary>
    public double Stretch { get; private set; }

    public void AddIdentity(Span<double> u, double amount) => u[0] += amount;

    public bool UpdateScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z)
    {
        double sDepth = Depth(s), zDepth = Depth(z);
        var norm = Math.Sqrt(2 * (1 + (Vectors.Dot(s, z) / (sDepth * zDepth))));
        var tail = Axis.AsSpan(1);
        Vectors.Combine(tail, 1 / (sDepth * norm), s[1..], -1 / (zDepth * norm), z[1..]);
        Axis[0] = Math.Sqrt(1 + Vectors.Dot(tail, tail));
        Stretch = Math.Sqrt(sDepth / zDepth);
        return s[0] > 0 && z[0] > 0 && sDepth > 0 && zDepth > 0 && double.IsFinite(Axis[0]);
    }

    public void Scale(Span<double> u) => Rotate(u, 1, Stretch);

    public void Unscale(Span<double> u) => Rotate(u, -1, 1 / Stretch);

    public void Multiply(Span<double> u, ReadOnlySpan<double> v)
    {
        var head = Vectors.Dot(u, v);
        Vectors.Combine(u[1..], v[0], u[1..], u[0], v[1..]);
        u[0] = head;
    }

    public void Divide(Span<double> u, ReadOnlySpan<double> v)
    {
        var depth = Depth(v);
        u[0] = ((v[0] * u[0]) - Vectors.Dot(v[1..], u[1..])) / (depth * depth);
        Vectors.Combine(u[1..], 1 / v[0], u[1..], -u[0] / v[0], v[1..]);
    }

    // The hyperbolic rotation from the point to e takes the direction to (head, tail). The limit is ‖tail‖ − head.
    public double InverseStepLimit(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        var depth = Depth(point);
        var head = ((point[0] * direction[0]) - Vectors.Dot(point[1..], direction[1..])) / depth;
        var tailSquared = Vectors.Dot(direction[1..], direction[1..]) - (direction[0] * direction[0]) + (head * head);
        return (Math.Sqrt(Math.Max(tailSquared, 0)) - head) / depth;
    }

    // √(uᵀJu), factored to lose less near the boundary.
    private static double Depth(ReadOnlySpan<double> u)
    {
        var radius = Vectors.Norm(u[1..]);
        return Math.Sqrt((u[0] - radius) * (u[0] + radius));
    }

    private void Rotate(Span<double> u, int sign, double factor)
    {
        var tail = Axis.AsSpan(1);
        var along = sign * Vectors.Dot(tail, u[1..]);
        Vectors.Combine(u[1..], factor, u[1..], factor * sign * (u[0] + (along / (1 + Axis[0]))), tail);
        u[0] = factor * ((Axis[0] * u[0]) + along);
    }
}
