using System.Numerics;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace DaaMimo.Precoding.Simulation;

/// <summary>One beam w in a batch of realizations.</summary>
/// <param name="Link">One of its links.</param>
/// <param name="Entries">w, by stacked antenna and realization.</param>
/// <param name="Draws">Of each of its arrays.</param>
internal sealed record DrawnBeam(int Link, ComplexMatrix Entries, DenseDraw[] Draws)
{
    /// <summary>‖w‖² in each realization.</summary>
    public double[] Powers() => Vectors.From(Entries.ColumnCount, realization =>
    {
        var w = Entries.AsColumnMajorArray().AsSpan(realization * Entries.RowCount, Entries.RowCount).AsReals();
        return Vectors.Dot(w, w);
    });

    /// <summary>hᴴw, by receiver and realization. Read as real vectors, it is h·w + j·h·(−j·w).</summary>
    public void Gains(Complex[] gains, Complex turn)
    {
        var (entries, count) = (Entries.AsColumnMajorArray(), Entries.ColumnCount);
        var turned = Array.ConvertAll(entries, entry => new Complex(entry.Imaginary, -entry.Real));
        Array.Clear(gains);
        for (int array = 0, firstRow = 0; array < Draws.Length; firstRow += Draws[array++].Channels[0].RowCount)
        {
            var antennas = Draws[array].Channels[0].RowCount;
            var channels = Array.ConvertAll(Draws[array].Channels, channel => channel.AsColumnMajorArray());
            for (var i = 0; i < gains.Length; i++)
            {
                var (receiver, realization) = Math.DivRem(i, count);
                var start = (realization * Entries.RowCount) + firstRow;
                var h = Vectors.AsReals(channels[receiver].AsSpan(realization * antennas, antennas));
                var real = Vectors.Dot(h, Vectors.AsReals(entries.AsSpan(start, antennas)));
                gains[i] += turn * new Complex(real, Vectors.Dot(h, Vectors.AsReals(turned.AsSpan(start, antennas))));
            }
        }
    }
}
