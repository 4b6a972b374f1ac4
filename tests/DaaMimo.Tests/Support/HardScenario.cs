using System.Text;
using static System.FormattableString;

namespace DaaMimo.Tests.Support;

/// <summary>Seeded scenarios that are hard on a solver, with their sites and gains in files.</summary>
internal static class HardScenario
{
    public static string Write(int seed, Func<string, string, string> write)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        var cells = Pick(1, 1, 2, 3, 4, 7);
        int[] arrays = [.. Enumerable.Range(1, cells).SelectMany(cell => Enumerable.Repeat(cell, Pick(1, 1, 2, 3, 6)))];
        int[] users = [.. Enumerable.Range(1, cells).SelectMany(cell => Enumerable.Repeat(cell, Pick(1, 1, 2, 3, 5)))];
        var pilotCount = Pick(1, 2, 4, users.Length);
        var pilots = users.Select((_, user) => pilotCount == users.Length ? user + 1 : random.Next(pilotCount) + 1).ToArray();
        var (strongestDb, spreadDb, isolationDb) = (Pick(-70.0, -80, -100, -120), Pick(0.0, 10, 40, 80, 120), Pick(0.0, 0, 20, 60, 150));
        var (noPathShare, twinShare) = (Pick(0, 0, 0.3), Pick(0, 0, 0.5));

        var gains = new StringBuilder("array,user,gain_db,angle_from_broadside_deg\n");
        var pairs = new string[arrays.Length];
        for (var user = 0; user < users.Length; user++)
        {
            // A twin stands where the user before it does, and sends the same pilot.
            var isTwin = user > 0 && users[user] == users[user - 1] && random.NextDouble() < twinShare;
            var anchor = Pick([.. Enumerable.Range(0, arrays.Length).Where(array => arrays[array] == users[user])]);
            pilots[user] = pilots[isTwin ? user - 1 : user];
            for (var array = 0; array < arrays.Length; array++)
            {
                var gainDb = strongestDb - (spreadDb * random.NextDouble() * (array == anchor ? 0.5 : 1)) - (arrays[array] == users[user] ? 0 : isolationDb);
                var gain = array != anchor && random.NextDouble() < noPathShare ? "-inf" : Invariant($"{gainDb}");
                pairs[array] = isTwin ? pairs[array] : Invariant($"{gain},{360 * random.NextDouble()}");
                gains.Append(Invariant($"{array + 1},{user + 1},{pairs[array]}\n"));
            }
        }

        write("arrays.csv", $"cell,x_m,y_m\n{string.Concat(arrays.Select(cell => $"{cell},0,0\n"))}");
        write("users.csv", $"cell,pilot,x_m,y_m\n{string.Concat(users.Select((cell, user) => $"{cell},{pilots[user]},0,0\n"))}");
        write("gains.csv", gains.ToString());
        var model = Pick("one-ring", "one-ring", "gaussian", "laplace", "uncorrelated");
        var scheme = Pick("mr", "mr", "mr", "rzf", "l-mmse", "p-rzf", "p-mmse", "mmse");
        var antennas = model == "uncorrelated" ? Pick(1, 64, scheme == "mr" ? 4096 : 4) : Pick(1, 2, 8, scheme == "mr" ? 32 : 4);

        // A stream of their own keeps the rest of each problem as it is.
        var extra = new Random(~seed);
        var estimator = extra.GetItems(["mmse", "mmse", "mmse", "lmmse", "ew-mmse", "ls", "perfect"], 1)[0];
        var (kDb, phase) = (extra.GetItems([-10, 0, 10, 20, 40], 1)[0], extra.Next(2) == 0 ? "random" : "fixed");
        var sight = antennas <= 64 && extra.Next(2) == 0 ? Invariant($", rician_k_db: {kDb}, line_of_sight_phase: {phase}") : "";
        return Invariant($$"""
            pilots: {estimator: {{estimator}}}
            arrays: {file: arrays.csv, antennas: {{antennas}}}
            clusters: {rule: {{Pick("whole-cell", "whole-cell", "strongest", "per-pilot")}}, size: {{Pick(1, 2, 3)}}}
            precoding: {scheme: {{scheme}}, normalization: {{Pick("average", "average", "average", "instant")}}, realizations: 100}
            users: {file: users.csv}
            channel: {gains_file: gains.csv, model: {{model}}, angular_spread_deg: {{Pick(0, 0.1, 5, 30)}}{{sight}}}
            radio: { {{Pick("cell", "array")}}_power_dbm: {{Pick(0, 30, 46, 70)}}}
            power: {limit: {{Pick("per-cell", "per-array", "per-array")}}}

            """);
    }
}
