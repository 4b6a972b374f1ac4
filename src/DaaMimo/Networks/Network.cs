namespace DaaMimo.Networks;

/// <summary>One drop: all that the channels, the beams and the limits follow from.</summary>
/// <param name="GainDb">The large-scale fading coefficient β, by array and user.</param>
/// <param name="AngleDeg">θ, the user's azimuth from the array's broadside, by array and user.</param>
/// <param name="Pilots">Each user's pilot.</param>
internal sealed record Network(
    Deployment Deployment,
    Equipment Equipment,
    Radio Radio,
    ChannelOptions Channel,
    Matrix GainDb,
    Matrix AngleDeg,
    int[] Pilots,
    Links Links)
{
    /// <summary>The Rician K-factors, linear, by array and user. Null unless lines of sight are modelled.</summary>
    public Matrix? KFactors { get; init; }

    public OwnChannels? OwnChannels { get; init; }

    public TransmissionMode Transmission { get; init; } = new(IsCoherent: true, PhaseErrorRad: 0);

    public Scattering Scattering => Channel.Scattering;

    public int Arrays => GainDb.Rows;

    public int Users => GainDb.Columns;

    /// <summary>The users that have no link.</summary>
    public int[] Unserved => [.. Enumerable.Range(0, Users).Where(user => Links.CountOf(user) == 0)];

    /// <summary>Reference power / noise power.</summary>
    public double DownlinkSnrDb => Equipment.ReferenceDbm - Radio.NoisePowerDbm;

    public double DistanceM(int array, int user) =>
        Deployment.DistanceM(Deployment.Offset(array, user), Equipment.HeightsM[array]);

    /// <summary>ψ, in radians below the horizon.</summary>
    public double Elevation(int array, int user) =>
        Math.Atan2(Equipment.HeightsM[array], Deployment.Offset(array, user).Length);

    /// <summary>ρ·β for each user at one array.</summary>
    public double[] PilotSnrs(int array) => Vectors.From(Users, user => Radio.PilotSnr(GainDb[array, user]));

    /// <summary>ρ·β of each user's strongest link.</summary>
    public double[] BestPilotSnrsDb() =>
        Vectors.From(Users, user => Radio.PilotSnrDb + Links.ClusterOf(user).Max(array => GainDb[array, user]));

    /// <summary>The other users at which a user's beams have a mean gain.</summary>
    public IEnumerable<int> CoherentlyReached(int user) =>
        Channel.HasFixedPhases ? Enumerable.Range(0, Users).Where(other => other != user) : Links.CopilotUsers[user];

    /// <summary>The power of a link's cell / reference power.</summary>
    public double CellPowerOf(int link) => Equipment.CellPowers[Deployment.Arrays[Links.ArrayOf[link]].Cell];
}

/// <summary>Each array's hardware. Powers are relative to the reference power, which is the highest cell's.</summary>
/// <param name="Rows">Of each array's antennas; 1 for a linear array.</param>
/// <param name="CellPowers">The sum over each cell's arrays that are switched on.</param>
internal sealed record Equipment(
    int[] Antennas, int[] Rows, double[] HeightsM, double ReferenceDbm, double[] ArrayPowers, double[] CellPowers)
{
    public double ReferenceW => Decibels.ToLinear(ReferenceDbm - 30);

    public double ArrayPowerDbm(int array) => ReferenceDbm + Decibels.FromLinear(ArrayPowers[array]);
}

/// <summary>The coherence block, the pilots and the noise.</summary>
/// <param name="PilotLength">τp.</param>
/// <param name="PilotSnrDb">ρ = τp · pilot power / noise power.</param>
/// <param name="PreLog">The pre-log factor: the downlink's share · (1 − τp/τc).</param>
internal sealed record Radio(int PilotLength, double PilotSnrDb, double NoisePowerDbm, double PreLog)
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

    /// <summary>Otherwise an array's symmetry about its centre makes every mean gain real.</summary>
    public bool HasComplexMeanGains => HasFixedPhases || HasOwnCovariances;
}

/// <summary>Channel statistics from files. For each array, a row for each user holds complex numbers.</summary>
/// <param name="Covariances">R/β, by rows.</param>
/// <param name="Means">μ/√β.</param>
internal sealed record OwnChannels(Matrix[] Covariances, Matrix[]? Means);

/// <summary>The local scattering model, and the antenna spacing that resolves it.</summary>
/// <param name="RingRadiusM">Of the scatterers around a user. If there is one, it gives the angular spread.</param>
internal sealed record Scattering(
    ChannelModel Model, double SpreadDeg, double? RingRadiusM, double? ElevationSpreadDeg, double SpacingWavelengths);
