using System.Numerics;
using DaaMimo.Networks;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Optimal;

/// <summary>
/// The weights c of local team MMSE (Miretti, Björnson and Gesbert, 2022). With each array's response Π = E[ĤᴴZ⁻¹Ĥ],
/// user v's weights solve c_a + Σ_{b≠a} Π_b·c_b = e_v over its cluster. So c_a = N_a·t with N = (I − Π)⁻¹, and
/// (I + Σ N_a·Π_a)·t = e_v. Π is zero between pilots, unless phases are fixed, so each pilot is a system of its own.
/// Where Π is complex, the matrices are its <see cref="Embedding"/>.
/// </summary>
internal sealed class TeamMmse(Network network, double[] lambda)
{
    // For each user, those that its weights are on, in order.
    private readonly int[][] _teams =
        [.. Enumerable.Range(0, network.Users).Select(v => network.CoherentlyReached(v).Append(v).Order().ToArray())];

    // By link: the Cholesky factor of I − Π, and N·Π.
    private readonly (Matrix Factor, Matrix Product)[] _responses = new (Matrix, Matrix)[network.Links.Count];

    private int Parts => network.Channel.MeanGains.Parts;

    /// <summary>Takes Π from the mean gains of an array's vectors Z⁻¹·Ĥ·e_k.</summary>
    public void AddArray(PrecodingGroup group, GroupMoments moments)
    {
        foreach (var served in group.Users.Take(group.Served).GroupBy(user => _teams[user][0]))
        {
            var team = _teams[served.First()];
            var rows = Array.ConvertAll(team, user => Array.IndexOf(group.Users, user));
            var product = Matrix.From(Parts * team.Length, Parts * team.Length, (p, q) =>
            {
                var (receiver, vector) = (team[p / Parts], rows[q / Parts]);
                var part = p % Parts == q % Parts ? moments.Gains : moments.ImaginaryGains;
                var sign = p % Parts < q % Parts ? -1 : 1;
                return sign * Math.Sqrt(lambda[receiver]) * part[vector, receiver] / moments.Blocks;
            });
            var factor = Factor(product, sign: -1);
            Cholesky.SolveLower(factor, product);
            Cholesky.SolveUpper(factor, product);
            foreach (var user in served)
            {
                _responses[network.Links.Find(user, group.Arrays[0])] = (factor, product);
            }
        }
    }

    /// <summary>See <see cref="PrecoderPrices.TeamWeights"/>.</summary>
    public (int User, Complex Weight)[][] Weights(Workers workers)
    {
        var weights = new (int, Complex)[network.Links.Count][];
        workers.For(network.Users, _teams.Sum(team => Math.Pow(team.Length, 3)), user =>
        {
            var (team, t) = (_teams[user], Unit(user));
            var sum = new Matrix(t.Length, t.Length);
            Array.ForEach(LinksOf(user), link => Vectors.AddScaled(sum.Entries, 1, _responses[link].Product.Entries));
            Cholesky.Solve(Factor(sum, sign: 1), t);
            foreach (var link in LinksOf(user))
            {
                double[] c = [.. t];
                Cholesky.Solve(_responses[link].Factor, c);
                weights[link] = [.. team.Select((k, i) => (k, Parts == 2 ? c.AsSpan().AsComplex()[i] : c[i]))];
            }
        });
        return weights;
    }

    /// <summary>
    /// What a user's weights lose by rounding: Σ rᴴN·r over its arrays, for the residuals r of their equations, with
    /// each Π·c taken from the mean gains that the beams then had.
    /// </summary>
    /// <param name="meanAt">E[hᴴw], by link and receiver.</param>
    public double Residual(int user, PrecoderPrices prices, Func<int, int, Complex> meanAt)
    {
        Complex GainAt(int link, int receiver) => Math.Sqrt(lambda[receiver]) * meanAt(link, receiver);
        var gains = Array.ConvertAll(LinksOf(user), link => ToParts(_teams[user].Select(k => GainAt(link, k))));
        var unmet = Unit(user);
        Array.ForEach(gains, own => Vectors.AddScaled(unmet, -1, own));
        return LinksOf(user).Zip(gains, (link, own) =>
        {
            var residual = ToParts(prices.TeamWeights![link].Select(entry => entry.Weight));
            Vectors.AddScaled(residual, -1, own);
            Vectors.AddScaled(residual, -1, unmet);
            Cholesky.SolveLower(_responses[link].Factor, residual);
            return Vectors.Dot(residual, residual);
        }).Sum();
    }

    /// <summary>Of I ± a matrix. If rounding makes I − Π indefinite, the residual shows the loading.</summary>
    private static Matrix Factor(Matrix matrix, int sign)
    {
        var sum = Matrix.Identity(matrix.Rows, Arena.Heap);
        Vectors.AddScaled(sum.Entries, sign, matrix.Entries);
        var factor = new Matrix(matrix.Rows, matrix.Rows);
        return Loading.Precoder.Factor(sum, scale: 1, factor) is not null
            ? factor
            : throw new ArithmeticException("the gains and powers are too extreme to form team MMSE beams with.");
    }

    private int[] LinksOf(int user) => [.. Enumerable.Range(network.Links.First(user), network.Links.CountOf(user))];

    private double[] Unit(int user) => ToParts(_teams[user].Select(k => k == user ? Complex.One : 0));

    private double[] ToParts(IEnumerable<Complex> entries) =>
        [.. entries.SelectMany(entry => (double[])(Parts == 2 ? [entry.Real, entry.Imaginary] : [entry.Real]))];
}
