namespace DaaMimo.Networks;

/// <summary>One drop: all that the channels, the beams and the limits follow from.</summary>
internal sealed record Network(
    Deployment Deployment,
    Equipment Equipment,
    Radio Radio,
    ChannelOptions Channel,
    TransmissionMode Transmission,
    User[] ByUser)
{
    public User[] ByUser { get; } = ByUser;

    public Links Links { get; } = new(
        Array.ConvertAll(ByUser, user => user.Cluster),
        Array.ConvertAll(ByUser, user => Channel.Estimator == Estimator.Perfect ? user.Number : user.Pilot));

    private int[] CellSizes { get; init; } = Array.ConvertAll(Deployment.UsersOfCell, users => users.Length);

    public Scattering Scattering => Channel.Scattering;

    public int Arrays => Deployment.Arrays.Length;

    public int Users => ByUser.Length;

    /// <summary>The users that have no link.</summary>
    public int[] Unserved => [.. Enumerable.Range(0, Users).Where(user => Links.CountOf(user) == 0)];

    /// <summary>Whether nobody is served.</summary>
    public bool IsOutage => Links.Count == 0;

    public double MaxGainDb => Vectors.Max(Vectors.From(Arrays, array => Vectors.Max(GainsDb(array))));

    /// <summary>Reference power / noise power.</summary>
    public double DownlinkSnrDb => Equipment.ReferenceDbm - Radio.NoisePowerDbm;

    /// <summary>What precoding and power control see: the served users alone. The links keep their numbers.</summary>
    public Network WithoutUnserved()
    {
        var served = Array.FindAll(ByUser, user => user.Cluster is not []);
        if (served.Length == Users)
        {
            return this;
        }

        var sites = Deployment.WithUsers(Array.ConvertAll(served, user => user.Site));
        return new(sites, Equipment, Radio, Channel, Transmission, served) { CellSizes = CellSizes };
    }

    /// <summary>
    /// What keys an array's random draws for a user. It depends on no other cell than the array's and the user's, so
    /// that adding a user moves no other cell's draws. Where all cells have as many users, it is the user's number.
    /// </summary>
    public long DrawKey(int array, int user)
    {
        var (site, perCell) = (ByUser[user].Site, CellSizes[Deployment.Arrays[array].Cell]);
        return site.Slot < perCell ? ((long)site.Cell * perCell) + site.Slot : ~(((long)site.Cell << 32) + site.Slot);
    }

    public double GainDb(int array, int user) => ByUser[user].GainDb[array];

    /// <summary>β for each user at one array.</summary>
    public double[] GainsDb(int array)
    {
        var gainsDb = new double[Users];
        for (var user = 0; user < gainsDb.Length; user++)
        {
            gainsDb[user] = GainDb(array, user);
        }

        return gainsDb;
    }

    public double DistanceM(int array, int user) =>
        Deployment.DistanceM(Deployment.Offset(array, user), Equipment.HeightsM[array]);

    /// <summary>ψ, in radians below the horizon.</summary>
    public double Elevation(int array, int user) =>
        Math.Atan2(Equipment.HeightsM[array], Deployment.Offset(array, user).Length);

    /// <summary>ρ·β for each user at one array.</summary>
    public double[] PilotSnrs(int array) => Vectors.From(Users, user => Radio.PilotSnr(GainDb(array, user)));

    /// <summary>ρ·β of each user's strongest link.</summary>
    public double[] BestPilotSnrsDb() =>
        Vectors.From(Users, user => Radio.PilotSnrDb + Links.ClusterOf(user).Max(array => GainDb(array, user)));

    /// <summary>The other users at which a user's beams have a mean gain.</summary>
    public IEnumerable<int> CoherentlyReached(int user) =>
        Channel.MeanGains.ReachEverybody
            ? Enumerable.Range(0, Users).Where(other => other != user)
            : Links.CopilotUsers[user];

    /// <summary>The number of the limit that an array's power counts in: its own, or its cell's.</summary>
    public int LimitOf(int array) => Equipment.Limit == PowerLimit.PerArray ? array : Deployment.Arrays[array].Cell;

    /// <summary>For each array, the sum over the users that it serves.</summary>
    public double[] SumByArray(double[] byUser) =>
        Vectors.SumBy(Links.ArrayOf, Arrays, Array.ConvertAll(Links.UserOf, user => byUser[user]));

    /// <summary>The power of a link's cell / reference power.</summary>
    public double CellPowerOf(int link) => Equipment.CellPowers[Deployment.Arrays[Links.ArrayOf[link]].Cell];
}

/// <summary>Each array's hardware. Powers are relative to the reference power, which is the highest cell's.</summary>
/// <param name="Rows">Of each array's antennas; 1 for a linear array.</param>
/// <param name="CellPowers">The sum over each cell's arrays that are switched on.</param>
internal sealed record Equipment(
    int[] Antennas, int[] Rows, double[] HeightsM, double ReferenceDbm, double[] ArrayPowers, double[] CellPowers)
{
    public PowerLimit Limit { get; init; }

    /// <summary>By array or by cell.</summary>
    public double[] Limits => Limit == PowerLimit.PerArray ? ArrayPowers : CellPowers;

    public double ReferenceW => Decibels.ToLinear(ReferenceDbm - 30);

    public double ArrayPowerDbm(int array) => ReferenceDbm + Decibels.FromLinear(ArrayPowers[array]);
}

/// <summary>The coherence block, the pilots and the noise.</summary>
/// <param name="PilotLength">τp.</param>
/// <param name="CoherenceSamples">τc.</param>
/// <param name="PilotSnrDb">ρ = τp · pilot power / noise power.</param>
/// <param name="PreLog">The pre-log factor: the downlink's share · (1 − τp/τc).</param>
internal sealed record Radio(
    int PilotLength, int CoherenceSamples, double PilotSnrDb, double NoisePowerDbm, double PreLog)
{
    /// <summary>A pilot SNR this low could change no printed digit, and its fourth power is still a double.</summary>
    public const double NoPathSnrDb = -600;

    public bool HasPath(double gainDb) => PilotSnrDb + gainDb > NoPathSnrDb;

    /// <summary>ρ·β.</summary>
    public double PilotSnr(double gainDb) => HasPath(gainDb) ? Decibels.ToLinear(PilotSnrDb + gainDb) : 0;
}

/// <summary>How the signals from a user's arrays combine.</summary>
/// <param name="IsCoherent">Otherwise each link carries a stream of its own.</param>
/// <param name="PhaseErrorRad">The standard deviation of each array's phase, which is new in each block.</param>
internal sealed record TransmissionMode(bool IsCoherent, double PhaseErrorRad)
{
    public bool HasPhaseErrors => PhaseErrorRad > 0;

    /// <summary>c = E exp(jθ): the share of a mean gain that is left.</summary>
    public double Coherence => Math.Exp(-PhaseErrorRad * PhaseErrorRad / 2);

    /// <summary>1 − c², without the cancellation.</summary>
    public double Scatter => 2 * Coherence * Math.Sinh(PhaseErrorRad * PhaseErrorRad / 2);
}

/// <summary>What kind of channels there are, and how they are estimated.</summary>
/// <param name="Estimator">Never lmmse where that is the same as mmse.</param>
/// <param name="HasFixedPhases">Whether there are lines of sight whose phases never change.</param>
internal sealed record ChannelOptions(
    Scattering Scattering, Estimator Estimator, bool HasLinesOfSight, bool HasFixedPhases, bool HasOwnCovariances)
{
    /// <summary>Whether an estimate is the channel's conditional mean, given the pilot and the phases.</summary>
    public bool EstimatesAreMeans => Estimator is Estimator.Mmse or Estimator.Perfect;

    public bool HasRandomPhases => HasLinesOfSight && !HasFixedPhases;

    public MeanGains MeanGains => new(ReachEverybody: HasFixedPhases, AreComplex: HasFixedPhases || HasOwnCovariances);
}

/// <summary>Who receives a mean gain from a beam, and of what kind.</summary>
/// <param name="ReachEverybody">Otherwise only the users on the beam's pilot do.</param>
/// <param name="AreComplex">Otherwise an array's symmetry about its centre makes them real.</param>
internal readonly record struct MeanGains(bool ReachEverybody, bool AreComplex)
{
    /// <summary>The real numbers in each.</summary>
    public int Parts => AreComplex ? 2 : 1;
}

/// <summary>The local scattering model, and the antenna spacing that resolves it.</summary>
/// <param name="RingRadiusM">Of the scatterers around a user. If there is one, it gives the angular spread.</param>
internal sealed record Scattering(
    ChannelModel Model, double SpreadDeg, double? RingRadiusM, double? ElevationSpreadDeg, double SpacingWavelengths);
