namespace DaaMimo.Networks;

/// <summary>All that belongs to one user, so that leaving others out renumbers nothing by hand.</summary>
/// <param name="Number">Among all of the drop's users, served or not.</param>
/// <param name="Cluster">The arrays that serve it, in order.</param>
/// <param name="GainDb">The large-scale fading coefficient β.</param>
/// <param name="AngleDeg">θ, its azimuth from the array's broadside.</param>
internal sealed record User(int Number, Site Site, int Pilot, int[] Cluster, ByArray GainDb, ByArray AngleDeg)
{
    /// <summary>The Rician K-factor, linear. Null unless lines of sight are modelled.</summary>
    public ByArray? KFactor { get; init; }

    public OwnChannel? OwnChannel { get; init; }
}

/// <summary>One user's value at each array: its column of a matrix of arrays × users.</summary>
internal readonly struct ByArray(Matrix pairs, int user)
{
    public double this[int array] => pairs[array, user];
}

/// <summary>One user's channel statistics from files, as a row of complex numbers for each array.</summary>
/// <param name="Covariances">R/β, by rows.</param>
/// <param name="Means">μ/√β.</param>
internal sealed record OwnChannel(Matrix Covariances, Matrix? Means);
