namespace DaaMimo.Numerics.Cones;

/// <summary>Cones laid end to end, which is a cone again.</summary>
internal sealed class ConeProduct : ICone
{
    private readonly (ICone Cone, Range Rows)[] _parts;

    public ConeProduct(IReadOnlyList<ICone> cones)
    {
        _parts = new (ICone, Range)[cones.Count];
        for (var i = 0; i < cones.Count; i++)
        {
            _parts[i] = (cones[i], Size..(Size + cones[i].Size));
            Size += cones[i].Size;
            Degree += cones[i].Degree;
        }
    }

    public int Size { get; }

    public int Degree { get; }

    public Range Rows(int cone) => _parts[cone].Rows;

    public void AddIdentity(Span<double> u, double amount)
    {
        foreach (var (cone, rows) in _parts)
        {
            cone.AddIdentity(u[rows], amount);
        }
    }

    public bool UpdateScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z)
    {
        var inside = true;
        foreach (var (cone, rows) in _parts)
        {
            inside &= cone.UpdateScaling(s[rows], z[rows]);
        }

        return inside;
    }

    public void Scale(Span<double> u)
    {
        foreach (var (cone, rows) in _parts)
        {
            cone.Scale(u[rows]);
        }
    }

    public void Unscale(Span<double> u)
    {
        foreach (var (cone, rows) in _parts)
        {
            cone.Unscale(u[rows]);
        }
    }

    public void Multiply(Span<double> u, ReadOnlySpan<double> v)
    {
        foreach (var (cone, rows) in _parts)
        {
            cone.Multiply(u[rows], v[rows]);
        }
    }

    public void Divide(Span<double> u, ReadOnlySpan<double> v)
    {
        foreach (var (cone, rows) in _parts)
        {
            cone.Divide(u[rows], v[rows]);
        }
    }

    public double InverseStepLimit(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        var limit = 0.0;
        foreach (var (cone, rows) in _parts)
        {
            limit = Math.Max(limit, cone.InverseStepLimit(point[rows], direction[rows]));
        }

        return limit;
    }
}
