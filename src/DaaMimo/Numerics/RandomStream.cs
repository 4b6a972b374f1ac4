using System.Numerics;

namespace DaaMimo.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood), started from a hash of a key. What a seed draws is promised never to change,
/// so the generator and its transforms are spelt out here instead of taken from a library.
/// </summary>
internal struct RandomStream
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong _state;

    public RandomStream(params ReadOnlySpan<long> key)
    {
        foreach (var part in key)
        {
            _state = NextBits() ^ (ulong)part;
        }

        _state = NextBits();
    }

    public ulong NextBits()
    {
        var z = _state += Increment;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform on 0 to <paramref name="count"/> − 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>CN(0, 1), by Marsaglia's polar method.</summary>
    public Complex ComplexNormal()
    {
        while (true)
        {
            double x = (2 * Uniform()) - 1, y = (2 * Uniform()) - 1, square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return Math.Sqrt(-Math.Log(square) / square) * new Complex(x, y);
            }
        }
    }
}
