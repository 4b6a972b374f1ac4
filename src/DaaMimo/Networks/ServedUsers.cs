namespace DaaMimo.Networks;

/// <summary>Precoding and power control see only the served users. This maps their numbers to everybody's.</summary>
internal sealed class ServedUsers
{
    private readonly int[] _numbers;

    public ServedUsers(Network full)
    {
        FullNetwork = full;
        _numbers = [.. Enumerable.Range(0, full.Users).Except(full.Unserved)];

        Network = _numbers.Length == full.Users ? full : full with
        {
            Deployment = full.Deployment.WithUsers(Pick(full.Deployment.Users)),
            GainDb = Pick(full.GainDb),
            AngleDeg = Pick(full.AngleDeg),
            Pilots = Pick(full.Pilots),
            Links = new(Array.ConvertAll(_numbers, full.Links.ClusterOf), Pick(full.Links.PilotOf)),
            KFactors = full.KFactors is { } k ? Pick(k) : null,
            OwnChannels = full.OwnChannels is var (r, means) ? new(PickRows(r)!, PickRows(means)) : null,
        };
    }

    /// <summary>With the unserved users too.</summary>
    public Network FullNetwork { get; }

    /// <summary>With the served users alone. Its links keep their numbers.</summary>
    public Network Network { get; }

    /// <summary>A served user's number in the full network.</summary>
    public int NumberOf(int served) => _numbers[served];

    /// <summary>A value for each user of the full network, which is 0 for the unserved.</summary>
    public double[] ForEverybody(double[] ofServed)
    {
        var all = new double[FullNetwork.Users];
        for (var served = 0; served < ofServed.Length; served++)
        {
            all[_numbers[served]] = ofServed[served];
        }

        return all;
    }

    private T[] Pick<T>(T[] byUser) => Array.ConvertAll(_numbers, user => byUser[user]);

    private Matrix[]? PickRows(Matrix[]? byArray) => byArray?
        .Select(rows => Matrix.From(_numbers.Length, rows.Columns, (served, i) => rows[_numbers[served], i]))
        .ToArray();

    private Matrix Pick(Matrix pairs) =>
        Matrix.From(pairs.Rows, _numbers.Length, (array, served) => pairs[array, _numbers[served]]);
}
