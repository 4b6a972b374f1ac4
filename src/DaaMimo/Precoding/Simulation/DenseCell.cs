using System.Numerics;
using System.Runtime.InteropServices;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;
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
        var w = AsReals(Entries.AsColumnMajorArray().AsSpan(realization * Entries.RowCount, Entries.RowCount));
        return Vectors.Dot(w, w);
    });

    /// <summary>hᴴw, by receiver and then realization. Its real part is h·w read as real vectors, and its imaginary part h·(−j·w).</summary>
    public void Gains(Complex[] gains)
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
                var h = AsReals(channels[receiver].AsSpan(realization * antennas, antennas));
                var real = Vectors.Dot(h, AsReals(entries.AsSpan(start, antennas)));
                gains[i] += new Complex(real, Vectors.Dot(h, AsReals(turned.AsSpan(start, antennas))));
            }
        }
    }

    public static Span<double> AsReals(Span<Complex> entries) => MemoryMarshal.Cast<Complex, double>(entries);
}

/// <summary>The arrays of one cell in the simulation, and their beams.</summary>
internal sealed class DenseCell
{
    private readonly Network _network;
    private readonly Precoder _precoder;
    private readonly Dictionary<int, DenseArray> _arrays;
    private readonly DenseTeam[] _teams;

    public DenseCell(Network network, Precoder precoder, Team[] teams, Workers workers)
    {
        (_network, _precoder) = (network, precoder);
        var teamsOfArray = teams.SelectMany(team => team.Arrays, (team, array) => (team, array)).GroupBy(pair => pair.array, pair => pair.team).ToArray();
        var arrays = new DenseArray[teamsOfArray.Length];
        workers.For(arrays.Length, double.MaxValue, i =>
            arrays[i] = new(network, teamsOfArray[i].Key, [.. teamsOfArray[i].SelectMany(team => team.Users.Take(team.Weighed)).Distinct()]));
        _arrays = arrays.ToDictionary(array => array.Index);
        _teams = Array.ConvertAll(teams, team =>
            new DenseTeam(team, precoder, Array.ConvertAll(team.Arrays, array => _arrays[array]), network.Radio.PilotLength));
    }

    /// <summary>Every beam of the cell. The same batch always has the same channels.</summary>
    public IEnumerable<DrawnBeam> Draw(int batch, int realizations)
    {
        var drawn = new Dictionary<int, DenseDraw>();
        foreach (var team in _teams)
        {
            if (!_precoder.IsJoint)
            {
                drawn.Clear();
            }

            var arrays = team.Team.Arrays;
            var draws = Array.ConvertAll(arrays, array => drawn.GetValueOrDefault(array) ?? (drawn[array] = _arrays[array].Draw(batch, realizations)));
            foreach (var (user, w) in team.Team.Users.Zip(team.Form(draws)))
            {
                var beam = _precoder.Normalization == Normalization.Instant ? w.NormalizeColumns(2) : w;
                yield return new(_network.Links.Find(user, arrays[0]), beam, draws);
            }
        }
    }
}
