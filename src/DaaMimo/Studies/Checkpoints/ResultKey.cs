using System.IO.Hashing;
using System.Text;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>
/// With a drop's number, all that determines one result: a hash of the point's values and files, and one of the policy
/// and the keys that steer it. Defaults are left out, so that a later release can add keys.
/// </summary>
internal readonly record struct ResultKey(UInt128 Point, ulong Policy)
{
    /// <summary>For each of the scenario's policies.</summary>
    public static ResultKey[] Of(Scenario scenario)
    {
        var chosen = scenario.Settings.Keys
            .Where(key => key != Keys.Drops && key != Keys.PowerPolicies && Show(scenario.Value(key)) != Show(scenario.DefaultOf(key)))
            .OrderBy(key => key.Name, StringComparer.Ordinal).ToList();

        // Giving a key its default value can still change where the sizes and the positions come from.
        var origin = !scenario.SizesFromTable ? "" : scenario.HasPositions ? "sizes from the gains" : "only gains";
        var point = XxHash128.HashToUInt128(Lines(origin, chosen.Where(key => key.OnlyFor is null)));
        return Array.ConvertAll(scenario.Get(Keys.PowerPolicies), policy =>
            new ResultKey(point, XxHash3.HashToUInt64(Lines(Name(policy), chosen.Where(key => key.OnlyFor?.Contains(policy) == true)))));

        // Which rows of a power file apply may depend on any key, and on the name of a swept file.
        string Name(Policy policy) =>
            Names.Of(policy) + (policy == Scenarios.Policy.Given ? scenario.Get(Keys.PowerFile)?.Choice(scenario) : "");

        byte[] Lines(string first, IEnumerable<Key> keys) =>
            Encoding.UTF8.GetBytes(first + string.Concat(keys.Select(key => $"\n{key} = {Show(scenario.Value(key))}")));
    }

    /// <summary>A value as a checkpoint knows it. A file counts by its contents.</summary>
    public static string Show(object? value) => value is DataFile file ? $"contents {file.ContentHash}" : ValueKind.Format(value);
}
