namespace DaaMimo.Numerics;

internal static class Bessel
{
    /// <summary>How many orders, from 0, hold every J_n(z) above about 1e-20.</summary>
    public static int Orders(double z) => (int)(z + (12 * Math.Cbrt(z))) + 11;

    /// <summary>J_n(z) for n below <see cref="Orders"/>, by Miller's downward recurrence, in a buffer.</summary>
    public static Span<double> Sequence(double z, Span<double> buffer)
    {
        const double Huge = 1e100;
        var j = buffer[..Orders(z)];
        j.Clear();
        if (z < 1e-20)
        {
            j[0] = 1;
            return j;
        }

        double above = 0, evenSum = 0;
        j[^1] = 1;
        for (var n = j.Length - 1; n > 0; n--)
        {
            evenSum += n % 2 == 0 ? j[n] : 0;
            j[n - 1] = (2 * n / z * j[n]) - above;
            if (Math.Abs(j[n - 1]) > Huge)
            {
                Vectors.Scale(j[(n - 1)..], 1 / Huge, j[(n - 1)..]);
                evenSum /= Huge;
            }

            above = j[n];
        }

        // J_0 + 2·(J_2 + J_4 + …) = 1.
        Vectors.Scale(j, 1 / (j[0] + (2 * evenSum)), j);
        return j;
    }
}
