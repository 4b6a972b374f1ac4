using System.Numerics;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Bounds;

/// <summary>
/// Draws the gains g_uv of one cell's users v at some receivers u, a batch of coherence blocks at a time. Unlike the
/// sampler of the moments, it draws whole channels: each one's conditional mean, and then its residual.
/// </summary>
internal sealed class BlockGains(CellChannels cell, int allocations, BatchFactory batches)
{
    private readonly Dictionary<int, ArrayChannels> _arrays =
        cell.Arrays.ToDictionary(own => own.Channels.Group.Arrays[0], own => new ArrayChannels(own, batches));

    private readonly BeamDraws[] _groups = Array.ConvertAll(cell.Groups, channels => new BeamDraws(channels, batches));
    private readonly Batch _products = batches.NewBatch(cell.Receivers.Length, cell.Users.Length);

    /// <summary>For each allocation, conj g by receiver and the cell's user.</summary>
    public Batch[] Gains { get; } =
        [.. Enumerable.Range(0, allocations).Select(_ => batches.NewBatch(cell.Receivers.Length, cell.Users.Length))];

    /// <param name="weights">By allocation and beam, the factor from the precoder's w to what is sent.</param>
    public void Draw(int firstBlock, PrecodedBeams beams, ReadOnlySpan<Complex[]> weights)
    {
        Array.ForEach(Gains, gains => BatchColumns.ClearLanes(gains, firstLane: 0));
        foreach (var array in _arrays.Values)
        {
            array.Draw(firstBlock);
        }

        foreach (var draws in _groups)
        {
            draws.Draw(firstBlock);
            var channels = draws.Channels;
            foreach (var (i, array) in channels.Group.Arrays.Index())
            {
                var products = _products.ColumnRange(0, channels.Group.Served);
                BatchProduct.Assign(products, _arrays[array].Channels, channels.RowsOf(i, draws.Beams));
                for (var column = 0; column < products.Columns; column++)
                {
                    var user = channels.Group.Users[column];
                    var beam = beams.BeamOf(beams.Links.Find(user, array));
                    for (var allocation = 0; allocation < weights.Length; allocation++)
                    {
                        BatchColumns.AddTimes(
                            Gains[allocation].ColumnRange(Array.BinarySearch(cell.Users, user), 1),
                            Complex.Conjugate(weights[allocation][beam]),
                            _arrays[array].PhaseError,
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
        private readonly Batch _white, _one;
        private readonly int[] _eachReceiver;
        private readonly TransmissionMode _transmission;

        public ArrayChannels(Listeners listeners, BatchFactory batches)
        {
            var channels = listeners.Channels;
            var (network, group, antennas) = (channels.Network, channels.Group, channels.Antennas);
            var site = network.Deployment.Arrays[group.Arrays[0]];
            var streams = group.Users.Select(user =>
                network.Deployment.Random.ForResidual(site, network.DrawKey(group.Arrays[0], user)));
            var keys = streams.SelectMany(stream => Enumerable.Range(0, antennas).Select(_ => stream.NextBits()));
            _eachReceiver = [.. Enumerable.Range(0, group.Users.Length)];
            _means = new(channels, batches);
            _normals = new([.. keys], antennas, batches);
            _residualRoots = new(group.Users.Length, column => listeners.ResidualRoots[column], batches);
            _white = batches.NewBatch(antennas, group.Users.Length);
            Channels = batches.NewBatch(antennas, group.Users.Length);
            _transmission = network.Transmission;
            _angleNormals = new([network.Deployment.Random.ForPhaseError(site).NextBits()], rows: 1, batches);
            (_one, PhaseError) = (batches.NewOne(), batches.NewOne());
        }

        /// <summary>By antenna and receiver.</summary>
        public Batch Channels { get; }

        /// <summary>exp(jθ).</summary>
        public Batch PhaseError { get; }

        public void Draw(int firstBlock)
        {
            _means.Draw(firstBlock);
            _normals.Fill(_white, firstBlock);
            _residualRoots.Apply(Channels, _white, _eachReceiver);
            BatchColumns.AddTimes(Channels, 1, _one, _means.Means.ColumnRange(0, Channels.Columns));
            if (_transmission.HasPhaseErrors)
            {
                _angleNormals.Fill(PhaseError, firstBlock);
                for (var lane = 0; lane < PhaseError.Precision.Count; lane++)
                {
                    var angle = _transmission.PhaseErrorRad * Math.Sqrt(2) * PhaseError[0, 0, lane].Real;
                    PhaseError.Write(0, 0, lane, Complex.FromPolarCoordinates(1, angle));
                }
            }
        }
    }
}
