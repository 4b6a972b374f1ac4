using System.Numerics;
using DaaMimo.Networks;
using MathNet.Numerics.LinearAlgebra.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace DaaMimo.Precoding.Simulation;

/// <summary>A group's precoder as textbooks write it, block by block, without the sampler's kernels.</summary>
internal sealed class DenseGroup
{
    private readonly Precoder _precoder;
    private readonly PrecoderPrices? _prices;
    private readonly int[] _suppressed;

    // The beams are Z⁻¹·Ĥ times this, by suppressed user and beam.
    private readonly ComplexMatrix _weights;

    // Under team MMSE, each array of a cluster forms its own part of the beams.
    private readonly DenseGroup[]? _members;

    // Z = [Σ C] + I/p, by array. With channels scaled by √ρ, 1/p is τp.
    private readonly ComplexMatrix[] _regularizers = [], _inverseRegularizers = [];

    public DenseGroup(
        PrecodingGroup group, Precoder precoder, PrecoderPrices? prices, DenseArray[] arrays, Network network)
    {
        Group = group;
        (_precoder, _prices) = (precoder, prices);
        _suppressed = group.Users[..group.Suppressed];
        _weights = DenseMatrix.CreateDiagonal(_suppressed.Length, group.Served, Complex.One);
        if (precoder.FormsTeams && arrays.Length > 1)
        {
            _members = Array.ConvertAll(arrays, array =>
                new DenseGroup(group with { Arrays = [array.Index] }, precoder, prices, [array], network));
        }
        else if (precoder.Suppresses != Suppression.Nobody)
        {
            foreach (var (beam, user) in group.Users.Take(group.Served).Index())
            {
                var link = network.Links.Find(user, group.Arrays[0]);
                foreach (var (mixed, weight) in prices?.WeightsOf(link, user) ?? [])
                {
                    _weights[Array.IndexOf(_suppressed, mixed), beam] = weight;
                }
            }

            var withErrors = precoder.Regularization >= Regularization.Errors ? _suppressed : [];
            var others = Enumerable.Range(0, network.Users).Except(_suppressed);
            var unserved = precoder.Regularization == Regularization.ErrorsAndOthers ? others : [];
            double Ridge(DenseArray array) => prices?.Mu[array.Index] ?? network.Radio.PilotLength;
            _regularizers = Array.ConvertAll(arrays, array => withErrors
                .Select(user => array.ErrorCovariance(user) * (prices?.Lambda[user] ?? 1))
                .Concat(unserved.Select(array.SecondMoment))
                .Prepend(DenseMatrix.CreateIdentity(array.Antennas) * Ridge(array))
                .Aggregate((sum, term) => sum + term));
            _inverseRegularizers = Array.ConvertAll(_regularizers, regularizer => regularizer.Inverse());
        }
    }

    public PrecodingGroup Group { get; }

    /// <summary>Each served user's beam, by stacked antenna and realization.</summary>
    /// <param name="draws">Of each of the group's arrays.</param>
    public ComplexMatrix[] Form(DenseDraw[] draws)
    {
        if (_members is not null)
        {
            var parts = _members.Zip(draws, (member, draw) => member.Form([draw])).ToArray();
            return [.. parts[0].Select((_, beam) => Stack(parts.Select(part => part[beam])))];
        }

        var estimates = Array.ConvertAll(_suppressed, user => Stack(draws.Select(draw => Priced(draw, user))));
        if (_precoder.Suppresses == Suppression.Nobody)
        {
            return estimates;
        }

        var (antennas, realizations) = (estimates[0].RowCount, estimates[0].ColumnCount);
        var solve = Solver(draws, estimates, antennas);
        ComplexMatrix[] beams = [.. Group.Users[..Group.Served].Select(_ => new DenseMatrix(antennas, realizations))];
        for (var realization = 0; realization < realizations; realization++)
        {
            var w = solve(realization);
            for (var beam = 0; beam < beams.Length; beam++)
            {
                beams[beam].SetColumn(realization, w.Column(beam));
            }
        }

        return beams;
    }

    private static ComplexMatrix Stack(IEnumerable<ComplexMatrix> parts)
    {
        var all = parts.ToArray();
        var stacked = new DenseMatrix(all.Sum(part => part.RowCount), all[0].ColumnCount);
        for (int i = 0, row = 0; i < all.Length; row += all[i++].RowCount)
        {
            stacked.SetSubMatrix(row, 0, all[i]);
        }

        return stacked;
    }

    private static DenseMatrix Columns(ComplexMatrix[] byUser, int realization) =>
        DenseMatrix.OfColumnVectors(byUser.Select(user => user.Column(realization)));

    private ComplexMatrix Priced(DenseDraw draw, int user) =>
        _prices is null ? draw.Estimates[user] : draw.Estimates[user] * Math.Sqrt(_prices.Lambda[user]);

    private Func<int, ComplexMatrix> Solver(DenseDraw[] draws, ComplexMatrix[] estimates, int antennas)
    {
        if (_precoder.IsZeroForcing)
        {
            return realization =>
            {
                var h = Columns(estimates, realization);
                return h * h.ConjugateTransposeThisAndMultiply(h).Solve(_weights);
            };
        }

        if (antennas <= _suppressed.Length)
        {
            var regularizer = _regularizers.Aggregate((all, next) => all.DiagonalStack(next));
            return realization =>
            {
                var h = Columns(estimates, realization);
                return (h.ConjugateTransposeAndMultiply(h) + regularizer).Solve(h * _weights);
            };
        }

        // (Ĥ·Ĥᴴ + Z)⁻¹·Ĥ = Y·(ĤᴴY + I)⁻¹ with Y = Z⁻¹Ĥ.
        var weighted = Array.ConvertAll(_suppressed, user =>
            Stack(_inverseRegularizers.Zip(draws, (inverse, draw) => inverse * Priced(draw, user))));
        var identity = DenseMatrix.CreateIdentity(_suppressed.Length);
        return realization =>
        {
            ComplexMatrix h = Columns(estimates, realization), y = Columns(weighted, realization);
            return y * (h.ConjugateTransposeThisAndMultiply(y) + identity).Solve(_weights);
        };
    }
}
