using DaaMimo.Files.Binary;
using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;
using static DaaMimo.Files.Binary.EntryType;
using static DaaMimo.Studies.Results.VariableGroup;

namespace DaaMimo.Studies.Results;

/// <summary>A drop while its network and its beams can still be had. Each is computed when asked for.</summary>
internal sealed record LiveDrop(DropResult Result, Lazy<PreparedDrop> Prepared);

/// <summary>Every array of `run`, declared once. Scripts depend on their names and axes.</summary>
/// <param name="study">It has one point.</param>
internal sealed class DropVariables(Study study)
{
    private readonly Scenario _scenario = study.Sweep.At(0);
    private readonly Network _first = study.NetworkOf(new(0, 0));

    public IEnumerable<Variable<LiveDrop>> All =>
    [
        .. OfTheNetwork(),
        .. study.Policies.SelectMany(_ => Quantities.All.Where(own => own.IsVariable), OfAResult),
        .. OfTheBeams(),
        new(Always, new("scenario", Text, [], null) { Words = [Record] }, _ => [0]),
    ];

    private string Record => RunRecord.Write(study.Sweep, study.Preflight.HasEffect, command: null);

    private int Arrays => _first.Arrays;

    private int Users => _first.Users;

    private static double[] Positions(Site[] sites) =>
        [.. sites.SelectMany(site => (double[])[site.Position.X, site.Position.Y])];

    private static Variable<LiveDrop> Shared(string name, EntryType type, int[] shape, Func<Network, int, double> of)
    {
        var length = (int)NumericArray.Count(shape);
        var form = new VariableForm(name, type, shape, Slices: null);
        return new(VariableGroup.Network, form, drop => Vectors.From(length, i => of(drop.Result.Network, i)));
    }

    private IEnumerable<Variable<LiveDrop>> OfTheNetwork()
    {
        yield return ByPair("gain_db", Real, (network, array, user) => network.GainDb(array, user));
        if (_scenario.HasPositions || _scenario.GainTable is LongGains { HasAngles: true })
        {
            yield return ByPair("angle_deg", Real, (network, array, user) => network.ByUser[user].AngleDeg[array]);
        }

        yield return ByPair("serves", Truth, (network, array, user) => network.Links.Find(user, array) < 0 ? 0 : 1);
        yield return ByUser("pilot", Whole, user => user.Pilot + 1);
        yield return ByUser("user_cell", Whole, user => user.Site.Cell + 1);
        yield return ByUser("se_weight", Real, user => user.Site.Weight);
        if (_scenario.HasPositions)
        {
            yield return ByDrop("user_position_m", Real, [Users, 2], network => Positions(network.Deployment.Users));
            yield return ByDrop("array_position_m", Real, [Arrays, 2], network => Positions(network.Deployment.Arrays));
        }

        yield return Shared("array_cell", Whole, [Arrays], (network, a) => network.Deployment.Arrays[a].Cell + 1);
        yield return Shared("limit_of_array", Whole, [Arrays], (network, array) => network.LimitOf(array) + 1);
        yield return Shared("limit_w", Real, [_first.Equipment.Limits.Length], (network, limit) =>
            network.Equipment.Limits[limit] * network.Equipment.ReferenceW);
        yield return Shared("noise_w", Real, [], (network, _) => Decibels.ToLinear(network.Radio.NoisePowerDbm - 30));
        yield return Shared("pre_log", Real, [], (network, _) => network.Radio.PreLog);
    }

    private Variable<LiveDrop> OfAResult(Policy policy, Quantity quantity)
    {
        int[] shape = quantity.Per switch { Level.Users => [Users], Level.Links => [Arrays, Users], _ => [] };
        var type = quantity.Words is null ? Real : Text;
        var form = new VariableForm(Variables.NameOf(policy, quantity.Name), type, shape, study.Drops);
        return new(VariableGroup.Results, form with { Words = quantity.Words ?? [] }, Of, policy, quantity);

        double[] Of(LiveDrop drop)
        {
            var result = drop.Result.Policies.First(own => own.Chosen == policy);
            var pairs = result[Facts.LinkArrays].Zip(result[Facts.LinkUsers], (a, u) => ((int)a * Users) + (int)u);
            return quantity.Per == Level.Links ? Vectors.SumBy([.. pairs], Arrays * Users, result[quantity])
                : result[quantity] is [] ? Vectors.From((int)form.SliceDoubles, _ => double.NaN)
                : result[quantity];
        }
    }

    private IEnumerable<Variable<LiveDrop>> OfTheBeams()
    {
        var spansClusters = _scenario.Precoder.SpansClusters;
        var meanType = _first.Channel.MeanGains.AreComplex ? EntryType.Complex : Real;
        int[] shape = [Users, spansClusters ? 1 : Arrays, Users];
        yield return OfBeams("mean", meanType, shape, DenseMoments.Means);
        yield return OfBeams("variance", Real, shape, DenseMoments.Variances);
        if (spansClusters)
        {
            yield return OfBeams("share", Real, [Arrays, Users], DenseMoments.Shares);
        }

        yield return new(Coefficients, new("is_coherent", Truth, [], null), _ => [_scenario.IsCoherent ? 1 : 0]);
    }

    private Variable<LiveDrop> OfBeams(string name, EntryType type, int[] shape, Func<PreparedDrop, double[]> of) =>
        new(Coefficients, new(name, type, shape, study.Drops), drop => of(drop.Prepared.Value));

    private Variable<LiveDrop> ByDrop(string name, EntryType type, int[] shape, Func<Network, double[]> of) =>
        new(VariableGroup.Network, new(name, type, shape, study.Drops), drop => of(drop.Result.Network));

    private Variable<LiveDrop> ByPair(string name, EntryType type, Func<Network, int, int, double> of) => ByDrop(
        name, type, [Arrays, Users], network => Vectors.From(Arrays * Users, i => of(network, i / Users, i % Users)));

    private Variable<LiveDrop> ByUser(string name, EntryType type, Func<User, double> of) =>
        ByDrop(name, type, [Users], network => Vectors.From(Users, user => of(network.ByUser[user])));
}
