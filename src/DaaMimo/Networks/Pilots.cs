using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>Which pilot each user sends.</summary>
internal static class Pilots
{
    /// <summary>τp.</summary>
    public static int Length(Deployment deployment)
    {
        var scenario = deployment.Scenario;
        var length = scenario.Get(Keys.PilotLength)
            ?? (scenario.ListedUsers?.Pilots?.Max() + 1)
            ?? (scenario.Get(Keys.Reuse) * deployment.UsersOfCell.Max(users => users.Length));
        var coherence = scenario.Get(Keys.CoherenceSamples);
        return length < coherence ? length : throw new InputException(
            scenario.PlaceOf(Keys.PilotLength, Keys.CoherenceSamples, Keys.UsersPerCell, Keys.UsersFile, Keys.Reuse),
            $"pilots.length is {length}{(scenario.IsGiven(Keys.PilotLength) ? "" : " by default")}, but must be below radio.coherence_samples, which is {coherence}. Set a shorter length, and users will share pilots.");
    }

    /// <summary>A bound on how many different pilots one cell's users send.</summary>
    public static int MostInACell(Scenario scenario) =>
        scenario.ListedUsers?.Pilots?.Distinct().Count() ?? (scenario.Get(Keys.PilotLength) / scenario.Get(Keys.Reuse)) ?? int.MaxValue;

    public static int[] Assign(Deployment deployment, int length, Matrix gainDb, bool[] isServed)
    {
        var scenario = deployment.Scenario;
        if (scenario.ListedUsers?.Pilots is { } listed)
        {
            return listed;
        }

        var reuse = scenario.Get(Keys.Reuse);
        var block = length / reuse;
        var first = Array.ConvertAll(deployment.Users, user => block * deployment.Cells.Colour(user.Cell, reuse));
        int[] inOrder = [.. deployment.Users.Select((user, u) => first[u] + (user.Slot % block))];
        return scenario.Get(Keys.Assignment) switch
        {
            PilotAssignment.Random => Shuffle(deployment, inOrder),
            PilotAssignment.Greedy => Greedy(deployment, first, block, gainDb, isServed),
            _ => inOrder,
        };
    }

    private static int[] Shuffle(Deployment deployment, int[] pilots)
    {
        for (var cell = 0; cell < deployment.Cells.Count; cell++)
        {
            var random = deployment.Draws.ForPilots(cell);
            var users = deployment.UsersOfCell[cell];
            for (var k = 1; k < users.Length; k++)
            {
                var other = users[random.Below(k + 1)];
                (pilots[users[k]], pilots[other]) = (pilots[other], pilots[users[k]]);
            }
        }

        return pilots;
    }

    private static int[] Greedy(Deployment deployment, int[] first, int block, Matrix gainDb, bool[] isServed)
    {
        var users = deployment.Users;
        var pilots = new int[users.Length];
        for (var user = 0; user < users.Length; user++)
        {
            var own = deployment.ArraysOfCell[users[user].Cell];
            var strongest = own[Ties.FirstLeast(Array.ConvertAll(own, array => Decibels.ToLinear(-gainDb[array, user])))];

            // Pilots past the number of users are all silent, and a silent one comes before them.
            var heard = new double[Math.Min(block, users.Length)];
            for (var earlier = 0; earlier < user; earlier++)
            {
                if (first[earlier] == first[user])
                {
                    var taken = users[earlier].Cell == users[user].Cell && users[user].Slot < block;
                    var sent = isServed[earlier] ? Decibels.ToLinear(gainDb[strongest, earlier]) : 0;
                    heard[pilots[earlier] - first[user]] += taken ? double.PositiveInfinity : sent;
                }
            }

            pilots[user] = first[user] + Ties.FirstLeast(heard);
        }

        return pilots;
    }
}
