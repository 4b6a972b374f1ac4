using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding;

/// <summary>The fast ways to a drop's moments. Each gives what the plain way does, but for rounding.</summary>
internal enum Route { PlaneWaves, Levinson, SinglePrecision, FourierEstimates, UserSide }

/// <summary>How a network's beams are computed: in which groups, by which routes, and in how many bytes.</summary>
/// <param name="allowed">Null for all. Tests allow fewer, to hold each against the plain way.</param>
internal sealed partial class Plan(Network network, Precoder precoder, Route[]? allowed = null)
{
    private readonly bool[] _isTaken = new bool[Enum.GetValues<Route>().Length];

    public Network Network => network;

    public Precoder Precoder => precoder;

    public PrecodingGroup[] Groups => field ??= PrecodingGroup.All(network, precoder, byCluster: precoder.IsJoint);

    /// <summary>Groups that may share arrays, and whose estimators are therefore held at the same time.</summary>
    public PrecodingGroup[][] Neighbourhoods => Partition(group => precoder.IsJoint ? CellOf(group) : group.Arrays[0]);

    public PrecodingGroup[][] Cells => Partition(CellOf);

    public CovarianceModel Covariances => LazyInitializer.EnsureInitialized(ref field, () => new(network, Waves()));

    /// <summary>So far. Some routes depend on SNRs that are known only once the estimators are.</summary>
    public IEnumerable<Route> Taken => Enum.GetValues<Route>().Where(route => _isTaken[(int)route]);

    public int CellOf(PrecodingGroup group) => network.Deployment.Arrays[group.Arrays[0]].Cell;

    /// <summary>O(M²) and not O(M³) for these users' MMSE estimates at a linear array.</summary>
    public bool TakesLevinson(Covariances channels, int[] users)
    {
        // Up to this pilot SNR per antenna (40 dB), it agrees with Cholesky's route to about 1e-10.
        const double MaxSnr = 1e4;
        var (scales, others) = (channels.Scales, network.Links.CopilotUsers);
        return Take(Route.Levinson, channels is ToeplitzCovariances { Shape.Blocks: 1 }
            && Vectors.Max(channels.PilotSnrs) <= MaxSnr
            && Array.TrueForAll(users, user => 1 + scales[user] + others[user].Sum(other => scales[other]) <= MaxSnr));
    }

    /// <summary>Single precision is not safe with no ridge, or where a gain hardly varies.</summary>
    public Precision PrecisionOf(GroupChannels channels)
    {
        // The rounding of ĥ·ĥᴴ must stay far below the ridge. This bounds the uplink SNR over all antennas: 53 dB.
        const double MaxSnr = 2e5;

        // Below this E‖ĥ‖², the square of a gain could underflow.
        const double MinEstimatePower = 1e-9;
        var suits = !precoder.IsZeroForcing && !channels.IsForProof
            && network.Channel is { Estimator: Estimator.Mmse, HasLinesOfSight: false, HasOwnCovariances: false }
            && channels.PeakUplinkSnr() <= MaxSnr
            && channels.Group.Users.Take(channels.Group.Served).All(v => channels.EstimatePower(v) >= MinEstimatePower);
        return Take(Route.SinglePrecision, suits) ? Precision.Fastest : default;
    }

    /// <summary>Estimates as R·(U⁻¹z), if R is Toeplitz and enough users share each pilot for that to pay.</summary>
    public bool TakesFourier(Covariances channels, int users, int pilots) => Take(
        Route.FourierEstimates,
        channels is ToeplitzCovariances toeplitz && BatchToeplitz.Pays(toeplitz.Shape, users, pilots));

    /// <summary>A system with a row for each user, and not for each antenna.</summary>
    public bool TakesUserSide(GroupChannels channels)
    {
        // Beyond this, it leaves residuals that are too large for an optimal scheme's proof.
        const double MaxSnr = 1e8;
        var isAccurate = channels.Prices is null || channels.PeakUplinkSnr() < MaxSnr;
        return Take(Route.UserSide, isAccurate && IsCheaperByUsers(channels.Group));
    }

    private bool Take(Route route, bool suits)
    {
        var isTaken = suits && allowed?.Contains(route) != false;
        if (isTaken)
        {
            _isTaken[(int)route] = true;
        }

        return isTaken;
    }

    private PlaneWaves? Waves()
    {
        var widest = CovarianceModel.Widest(network);
        var waves = widest > 1 ? NarrowRing.WavesFor(network.Scattering, widest) : null;
        var isUsed = !network.Channel.HasOwnCovariances && network.Equipment.Rows.Contains(1);
        return Take(Route.PlaneWaves, waves is not null && isUsed) ? waves : null;
    }

    // Counts the complex products in the Gram matrix, the factorisation and the solves.
    private bool IsCheaperByUsers(PrecodingGroup group)
    {
        double antennas = group.Antennas(network), users = group.Suppressed, beams = group.Formed;
        var regularizing = users * group.Arrays.Sum(array => BlockSize(array) * network.Equipment.Antennas[array]) / 2;
        return Cost(users, antennas) + regularizing + (antennas * users * beams) < Cost(antennas, users);

        double Cost(double size, double depth) => size * size * ((depth / 2) + (size / 6) + beams);
    }

    private double BlockSize(int a) => CovarianceModel.BlockSize(network.Channel, network.Equipment.Antennas[a]);

    private PrecodingGroup[][] Partition(Func<PrecodingGroup, int> key) =>
        [.. Groups.GroupBy(key).Select(groups => groups.ToArray())];
}
