using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Bounds;

/// <summary>
/// Draws the gains g_uv of one cell's users v at some receivers u, a batch of coherence blocks at a time. Unlike the
/// sampler of the moments, it draws whole channels: each one's conditional mean, and then its residual.
/// </summary>
internal sealed class BlockGains
{
    private readonly Precoder _precoder;
    private readonly int[] _eachReceiver;
    private readonly Dictionary<int, ArrayChannels> _arrays = [];
    private readonly List<(GroupChannels Channels, EstimateDraws Draws, Beamformer Beamformer)> _groups = [];
    private readonly Batch _products, _one;
    private readonly CellPlan _plan;

    public BlockGains(CellPlan plan, Precoder precoder, int allocations, BatchFactory batches)
    {
        (_plan, _precoder) = (plan, precoder);
        _eachReceiver = [.. Enumerable.Range(0, plan.Receivers.Length)];
        foreach (var array in plan.Arrays)
        {
            _arrays[array.Estimator.Array] = new(array, plan, batches);
        }

        foreach (var channels in plan.Groups)
        {
            var draws = new EstimateDraws(channels, batches);
            _groups.Add((channels, draws, Beamformer.For(channels, draws.Estimates, batches)));
        }

        _products = batches.NewBatch(plan.Receivers.Length, plan.Users.Length);
        _one = batches.NewIdentity();
        Gains = [.. Enumerable.Range(0, allocations).Select(_ => batches.NewBatch(_products.Rows, _products.Columns))];
    }

    /// <summary>For each allocation, conj g by receiver and the cell's user.</summary>
    public Batch[] Gains { get; }

    /// <param name="weights">By allocation and beam, the factor from the precoder's w to what is sent.</param>
    public void Draw(int firstBlock, PrecodedBeams beams, ReadOnlySpan<Complex[]> weights)
    {
        Array.ForEach(Gains, gains => BatchColumns.ClearLanes(gains, firstLane: 0));
        foreach (var array in _arrays.Values)
        {
            array.Draw(firstBlock, _eachReceiver);
        }

        foreach (var (channels, draws, beamformer) in _groups)
        {
            draws.Draw(firstBlock);
            beamformer.Form();
            if (_precoder.Normalization == Normalization.Instant)
            {
                BatchColumns.Normalise(beamformer.Beams);
            }

            foreach (var (i, array) in channels.Group.Arrays.Index())
            {
                var products = _products.ColumnRange(0, channels.Group.Served);
                BatchProduct.Assign(products, _arrays[array].Channels, channels.RowsOf(i, beamformer.Beams));
                for (var column = 0; column < products.Columns; column++)
                {
                    var user = channels.Group.Users[column];
                    var beam = beams.BeamOf(beams.Links.Find(user, array));
                    for (var allocation = 0; allocation < weights.Length; allocation++)
                    {
                        BatchColumns.AddTimes(
                            Gains[allocation].ColumnRange(Array.BinarySearch(_plan.Users, user), 1),
                            Complex.Conjugate(weights[allocation][beam]),
                            _arrays[array].PhaseError ?? _one,
                            products.ColumnRange(column, 1));
                    }
                }
            }
        }
    }

    /// <summary>One array's channels to the receivers, and its phase error.</summary>
    private sealed class ArrayChannels
    {
        private readonly EstimateDraws _means;
        private readonly BatchNormals _normals, _angleNormals;
        private readonly BatchMaps _residualRoots;
        private readonly Batch _white, _angles, _unit;
        private readonly double _phaseErrorRad;

        public ArrayChannels(ArrayPlan array, CellPlan plan, BatchFactory batches)
        {
            var (network, antennas) = (array.Listening.Network, array.Estimator.Antennas);
            var site = network.Deployment.Arrays[array.Estimator.Array];
            var streams = plan.Receivers.Select(user => network.Deployment.Random.ForResidual(site, user));
            var keys = streams.SelectMany(stream => Enumerable.Range(0, antennas).Select(_ => stream.NextBits()));
            _means = new(array.Listening, batches);
            _normals = new([.. keys], antennas, batches);
            _residualRoots = new(plan.Receivers.Length, column => array.ResidualRoots[column], batches);
            _white = batches.NewBatch(antennas, plan.Receivers.Length);
            Channels = batches.NewBatch(antennas, plan.Receivers.Length);
            _phaseErrorRad = network.Transmission.PhaseErrorRad;
            _angleNormals = new([network.Deployment.Random.ForPhaseError(site).NextBits()], rows: 1, batches);
            _angles = batches.NewBatch(1, 1);
            _unit = batches.NewIdentity();
        }

        /// <summary>By antenna and receiver.</summary>
        public Batch Channels { get; }

        /// <summary>exp(jθ), if there are phase errors.</summary>
        public Batch? PhaseError => _phaseErrorRad > 0 ? _angles : null;

        public void Draw(int firstBlock, int[] eachReceiver)
        {
            _means.Draw(firstBlock);
            _normals.Fill(_white, firstBlock);
            _residualRoots.Apply(Channels, _white, eachReceiver);
            BatchColumns.AddTimes(Channels, 1, _unit, _means.Means.ColumnRange(0, Channels.Columns));
            _angleNormals.Fill(_angles, firstBlock);
            for (var lane = 0; lane < _angles.Precision.Count && _phaseErrorRad > 0; lane++)
            {
                var angle = _phaseErrorRad * Math.Sqrt(2) * _angles[0, 0, lane].Real;
                _angles.Write(0, 0, lane, Complex.FromPolarCoordinates(1, angle));
            }
        }
    }
}
