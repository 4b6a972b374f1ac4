using DaaMimo.Checks;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Reads release 1.0's records: a drop with all its policies, under its point in the first study.</summary>
internal sealed class Format1(Study study, FirstStudy first, ResultIndex index, bool hasLinks) : IRecordFormat
{
    private readonly Dictionary<int, (Policy[] Policies, ResultKey[] Keys)> _points = [];

    public (int Drop, ResultKey[] Keys) Identify(byte[] record)
    {
        var point = BitConverter.ToInt32(record, 0);
        if (!_points.TryGetValue(point, out var known))
        {
            _points[point] = known = Describe(first.At(point));
        }

        return (BitConverter.ToInt32(record, sizeof(int)), known.Keys);
    }

    public PolicyResult Decode(byte[] record, DropResult drop, Policy policy)
    {
        var facts = new Dictionary<int, double[]>();
        int users = BitConverter.ToInt32(record, 8), links = BitConverter.ToInt32(record, 12), at = 16;
        Read(users, Facts.UserCells, Facts.UserPilots);
        Read(links, Facts.LinkUsers, Facts.LinkArrays);

        // Each policy's facts replace those of the one before.
        for (var i = 0; i <= _points[BitConverter.ToInt32(record, 0)].Policies.IndexOf(policy); i++)
        {
            Read(1, Facts.StatusNumber, Facts.Gap, Facts.PeakLoad, Facts.PreLog);
            Read(users, Facts.Signal, Facts.Noncoherent, Facts.Coherent);
            Read(links, Facts.Nu, Facts.PowerShares);
        }

        return FillGaps(new(drop, policy, facts));

        void Read(int count, params Fact[] stored)
        {
            foreach (var fact in stored)
            {
                var length = count * (fact.IsWhole ? sizeof(int) : sizeof(double));
                var numbers = Format2.Read(fact, record.AsSpan(at, length));
                facts[fact.Tag] = numbers is [double.NaN] ? [] : numbers;
                at += length;
            }
        }
    }

    // Positions and gains follow from the network. Powers in watts follow only where the links were kept.
    private static PolicyResult FillGaps(PolicyResult result)
    {
        var (network, unitW) = (result.Network, result.Network.Equipment.ReferenceW);
        var links = result[Facts.LinkArrays].Zip(result[Facts.LinkUsers], (a, u) => (Array: (int)a, User: (int)u));
        var cellPowers = links.Select(link => network.Equipment.CellPowers[network.Deployment.Arrays[link.Array].Cell]);
        double[] powersW = [.. result[Facts.PowerShares].Zip(cellPowers, (own, all) => own * all * unitW)];
        result.ByTag[Facts.PositionsM.Tag] = Facts.PositionsOf(network);
        result.ByTag[Facts.LinkGainsDb.Tag] = [.. links.Select(link => network.GainDb(link.Array, link.User))];
        result.ByTag[Facts.PowersW.Tag] = powersW;
        result.ByTag[Facts.TotalPowerW.Tag] = powersW is [] ? [] : [Vectors.Sum(powersW)];
        return result;
    }

    private (Policy[] Policies, ResultKey[] Keys) Describe(Scenario? scenario)
    {
        var keys = scenario is null ? [] : ResultKey.Of(scenario, upToRelease11: true);
        if (scenario is null || !index.IsOfAPoint(keys[0]))
        {
            return ([], []);
        }

        var lacksPower = study.Sweep.HasEnergyColumns && !hasLinks;
        var misreading = lacksPower ? CheckpointWarnings.NoPowerForEnergy : CheckpointWarnings.MisreadByRelease10(scenario);
        return (scenario.Get(Keys.PowerPolicies), misreading is null ? keys : [index.Discard(keys[0], misreading)]);
    }
}
