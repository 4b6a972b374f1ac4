using System.Numerics;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>The beams w = Z⁻¹·Ĥ·c of <see cref="PrecoderPrices"/>, and if asked their residuals Z·w − Ĥ·c.</summary>
internal sealed class PricedBeamformer : Beamformer
{
    private readonly GroupChannels _channels;
    private readonly Batch _estimates, _priced;
    private readonly BatchMaps _rootPrices;
    private readonly Beamformer _vectors;
    private readonly int[] _eachUser;
    private readonly bool _mixes;

    // conj c, by user and beam.
    private readonly Batch _weights;
    private readonly Residuals? _residuals;

    public PricedBeamformer(
        GroupChannels channels, PrecoderPrices prices, Batch estimates, BatchFactory batches, bool withResiduals)
    {
        var (group, links) = (channels.Group, channels.Network.Links);
        _channels = channels;
        _estimates = estimates;
        _priced = batches.NewBatch(estimates.Rows, estimates.Columns);
        _rootPrices = new(estimates.Columns, i => new([Math.Sqrt(prices.Lambda[group.Users[i]])], 1, 1), batches);
        _eachUser = [.. Enumerable.Range(0, estimates.Columns)];
        _vectors = Regularized(channels, _priced, batches);
        _mixes = prices.TeamWeights is not null;
        Beams = _mixes ? batches.NewBatch(estimates.Rows, group.Served) : _vectors.Beams;
        _weights = batches.NewBatch(group.Formed, group.Served);
        foreach (var (beam, user) in group.Users.Take(group.Served).Index())
        {
            foreach (var (mixed, weight) in prices.WeightsOf(links.Find(user, group.Arrays[0]), user))
            {
                _weights.WriteToAll(Array.IndexOf(group.Users, mixed), beam, Complex.Conjugate(weight));
            }
        }

        _residuals = withResiduals ? new(this, batches) : null;
    }

    public override Batch Beams { get; }

    public override void Form()
    {
        _rootPrices.Apply(_priced, _estimates, _eachUser);
        _vectors.Form();
        if (_mixes)
        {
            BatchProduct.Assign(Beams, _vectors.Beams.Transposed, _weights);
        }

        _residuals?.Add();
    }

    public override double Residual(int beam) => _residuals?.Total(beam) ?? 0;

    /// <summary>r = Ĥ·(Ĥᴴw − c) + Z₀·w, where Z₀ = Z − Ĥ·Ĥᴴ. Then rᴴZ⁻¹r ≤ Σ ‖r‖²·‖Z₀⁻¹‖ over the arrays.</summary>
    private sealed class Residuals(PricedBeamformer of, BatchFactory batches)
    {
        private readonly Batch _gains = batches.NewBatch(of._priced.Columns, of.Beams.Columns);
        private readonly Batch _residuals = batches.NewBatch(of.Beams.Rows, of.Beams.Columns);
        private readonly Batch _regularized = batches.NewBatch(of.Beams.Rows, of.Beams.Columns);
        private readonly Batch _one = batches.NewOne();
        private readonly int[] _eachBeam = of._eachUser[..of.Beams.Columns];

        private readonly (BatchMaps Regularizer, BatchSums Norms)[] _arrays = Array.ConvertAll(
            of._channels.Regularizers, z => (new BatchMaps(1, _ => z, batches), batches.NewSums(of.Beams.Columns)));

        public void Add()
        {
            BatchProduct.Assign(_gains, of._priced, of.Beams);
            BatchColumns.AddTimes(_gains.RowRange(0, of._weights.Rows), -1, _one, of._weights);
            BatchProduct.Assign(_residuals, of._priced.Transposed, _gains);
            for (var i = 0; i < _arrays.Length; i++)
            {
                var residuals = of._channels.RowsOf(i, _residuals);
                var regularized = of._channels.RowsOf(i, _regularized);
                _arrays[i].Regularizer.Apply(regularized, of._channels.RowsOf(i, of.Beams), _eachBeam);
                BatchColumns.AddTimes(residuals, 1, _one, regularized);
                BatchColumns.AddNorms(_arrays[i].Norms, residuals, toTheFourth: false);
            }
        }

        public double Total(int beam) =>
            _arrays.Select((array, i) => array.Norms.Total(beam) * of._channels.InverseNorms[i]).Sum();
    }
}
