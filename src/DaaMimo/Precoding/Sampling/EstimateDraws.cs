using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Draws the pilots that a group's arrays receive and the phases of the lines of sight, and from them the estimates and
/// the channels' conditional means. What is left of a channel is independent of both, so it need not be drawn.
/// </summary>
internal sealed class EstimateDraws
{
    private readonly GroupChannels _channels;
    private readonly BatchFactory _batches;
    private readonly BatchNormals _normals;
    private readonly BatchNormals? _phaseNormals;

    // z, by antenna and the group's pilot; and exp(jφ), by array and user.
    private readonly Batch _whitePilots, _phases;
    private readonly List<Action> _maps = [];
    private readonly List<(BatchVectors Terms, Batch To)> _linesOfSight = [];

    public EstimateDraws(GroupChannels channels, BatchFactory batches)
    {
        _channels = channels;
        _batches = batches;
        var (network, group) = (channels.Network, channels.Group);
        var pilots = group.Pilots(network);
        var keys = pilots.SelectMany(pilot => group.Arrays.SelectMany(array => PilotKeys(network, array, pilot)));
        _normals = new([.. keys], channels.Antennas, batches);
        _whitePilots = batches.NewBatch(channels.Antennas, pilots.Length);
        _phases = batches.NewBatch(1, HasRandomPhases ? group.Arrays.Length * group.Users.Length : 1);
        _phases.WriteToAll(0, 0, 1);
        if (HasRandomPhases)
        {
            var phaseKeys = group.Arrays.SelectMany(_ => group.Users, (array, user) => PhaseKey(network, array, user));
            _phaseNormals = new([.. phaseKeys], rows: 1, batches);
        }

        Means = batches.NewBatch(channels.Antennas, channels.Receivers.Length);
        Estimates = network.Channel.EstimatesAreMeans ? Means : batches.NewBatch(channels.Antennas, group.Suppressed);
        var pilotColumns = Array.ConvertAll(group.Users, user => Array.IndexOf(pilots, network.Links.PilotOf[user]));
        foreach (var (i, array) in channels.Estimators.Index())
        {
            MeanTerms Own(int user) => new([user], array.Channels.Mean(user));
            var channelRoots = channels.Plan.TakesFourier(array.Channels, pilotColumns.Length, pilots.Length)
                ? ByTransforms(i, pilots, pilotColumns)
                : ByRoots(i, pilotColumns, array.ChannelRoot);
            Schedule(i, Means, pilotColumns.Length, channelRoots, Own);
            if (!network.Channel.EstimatesAreMeans && group.Suppressed > 0)
            {
                var roots = ByRoots(i, pilotColumns[..group.Suppressed], array.EstimateRoot);
                Schedule(i, Estimates, group.Suppressed, roots, user => array.Terms(user)!);
            }

            // The other receivers are independent of the beams, so their means are their fixed lines of sight.
            if (channels.Receivers.Length > group.Users.Length)
            {
                var others = group.Users.Length..channels.Receivers.Length;
                TermsOf(i, others, Own).AddTo(channels.RowsOf(i, Means), _phases);
            }
        }
    }

    /// <summary>Ĥ, by antenna and the group's user.</summary>
    public Batch Estimates { get; }

    /// <summary>E[h | all that was drawn], by antenna and the group's receiver.</summary>
    public Batch Means { get; }

    private bool HasRandomPhases => _channels.Network.Channel.HasRandomPhases;

    /// <summary>The random bits behind a pilot as each antenna of an array receives it.</summary>
    public static ulong[] PilotKeys(Network network, int array, int pilot)
    {
        // Under perfect knowledge each user has a pilot of its own, whose number is the user's.
        var isOwn = network.Channel.Estimator == Estimator.Perfect;
        var key = isOwn ? network.DrawKey(array, Array.BinarySearch(network.Links.PilotOf, pilot)) : pilot;
        var random = network.Deployment.Random.ForSampling(network.Deployment.Arrays[array], key);
        return [.. Enumerable.Range(0, network.Equipment.Antennas[array]).Select(_ => random.NextBits())];
    }

    /// <summary>The random bits behind a normal number, whose phase is that of a line of sight.</summary>
    public static ulong PhaseKey(Network network, int array, int user) =>
        network.Deployment.Random.ForPhase(network.Deployment.Arrays[array], network.DrawKey(array, user)).NextBits();

    /// <summary>Draws a batch of blocks, from the one with this number on.</summary>
    public void Draw(int firstBlock)
    {
        _normals.Fill(_whitePilots, firstBlock);
        _maps.ForEach(map => map());
        if (_phaseNormals is not null)
        {
            _phaseNormals.Fill(_phases, firstBlock);
            BatchColumns.Normalise(_phases);
        }

        foreach (var (terms, to) in _linesOfSight)
        {
            terms.AddTo(to, _phases);
        }
    }

    /// <summary>Has each draw write root·z + Σ b·exp(jφ) at the i-th array, for the group's first users.</summary>
    private void Schedule(int i, Batch to, int count, Action<Batch> writeRootTimesPilots, Func<int, MeanTerms> terms)
    {
        var rows = _channels.RowsOf(i, to);
        var written = rows.ColumnRange(0, count);
        _maps.Add(() => writeRootTimesPilots(written));
        if (_channels.Network.Channel.HasLinesOfSight)
        {
            _linesOfSight.Add((TermsOf(i, 0..count, terms), rows));
        }
    }

    private Action<Batch> ByRoots(int i, int[] pilotColumns, Func<int, Matrix> root)
    {
        var roots = new BatchMaps(pilotColumns.Length, column => root(_channels.Group.Users[column]), _batches);
        var white = _channels.RowsOf(i, _whitePilots);
        return to => roots.Apply(to, white, pilotColumns);
    }

    /// <summary>G·z as R·(U⁻¹z), for a Toeplitz R.</summary>
    private Action<Batch> ByTransforms(int i, int[] pilots, int[] pilotColumns)
    {
        var (array, users) = (_channels.Estimators[i], _channels.Group.Users);
        var covariances = (ToeplitzCovariances)array.Channels;
        var inverses = new BatchMaps(pilots.Length, column => array.InversePilotRoot(pilots[column]), _batches);
        Complex Entry(int column, int lag) => covariances.AtLag(users[column], lag);
        var products = new BatchToeplitz(covariances.Shape, pilotColumns.Length, Entry, pilots.Length, _batches);
        Batch white = _channels.RowsOf(i, _whitePilots), solved = _batches.NewBatch(array.Antennas, pilots.Length);
        int[] eachPilot = [.. Enumerable.Range(0, pilots.Length)];
        return to =>
        {
            inverses.Apply(solved, white, eachPilot);
            products.Apply(to, solved, pilotColumns);
        };
    }

    private BatchVectors TermsOf(int i, Range columns, Func<int, MeanTerms> termsOf)
    {
        var users = _channels.Group.Users;
        var terms =
            from receiver in _channels.Receivers.Index().Take(columns)
            let own = termsOf(receiver.Item)
            from owner in own.Users.Index()
            let vector = _channels.Estimators[i].Channels.ToComplex(own.Vectors.RowRange(2 * owner.Index, 2))
            select (vector, receiver.Index, HasRandomPhases ? (i * users.Length) + users.IndexOf(owner.Item) : 0);
        return new([.. terms], _batches);
    }
}
