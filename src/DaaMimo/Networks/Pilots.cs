namespace DaaMimo.Networks;

/// <summary>Pilot assignment. The pilots form <paramref name="reuse"/> blocks, and each cell uses one block.</summary>
/// <param name="length">τp.</param>
internal sealed class Pilots(Deployment deployment, int length, int reuse)
{
    private readonly int _blockLength = length / reuse;

    // For each user, the first pilot of its cell's block.
    private readonly int[] _first =
        Array.ConvertAll(deployment.Users, user => length / reuse * deployment.Cells.Colour(user.Cell, reuse));

    public int[] InOrder() => [.. deployment.Users.Select((site, user) => _first[user] + (site.Slot % _blockLength))];

    public int[] Shuffled()
    {
        var pilots = InOrder();
        for (var cell = 0; cell < deployment.Cells.Count; cell++)
        {
            var random = deployment.Random.ForPilots(cell);
            var users = deployment.UsersOfCell[cell];
            for (var k = 1; k < users.Length; k++)
            {
                var other = users[random.Below(k + 1)];
                (pilots[users[k]], pilots[other]) = (pilots[other], pilots[users[k]]);
            }
        }

        return pilots;
    }

    /// <summary>Each user in turn takes the pilot with the least contamination at its strongest array.</summary>
    public int[] Greedy(Matrix gainDb, bool[] isServed)
    {
        var users = deployment.Users;
        var pilots = new int[users.Length];
        for (var user = 0; user < users.Length; user++)
        {
            // A cell with no array on serves nobody, but its users still get pilots.
            var cell = users[user].Cell;
            var own = deployment.ActiveArraysOfCell[cell] is [_, ..] active ? active : deployment.ArraysOfCell[cell];
            var losses = Array.ConvertAll(own, array => Decibels.ToLinear(-gainDb[array, user]));
            var strongest = own[Ties.FirstMinimum(losses)];

            // Pilots past the number of users are all unused, and an unused one comes before them.
            var contamination = new double[Math.Min(_blockLength, users.Length)];
            for (var earlier = 0; earlier < user; earlier++)
            {
                if (_first[earlier] == _first[user])
                {
                    var isTaken = users[earlier].Cell == cell && users[user].Slot < _blockLength;
                    var received = isServed[earlier] ? Decibels.ToLinear(gainDb[strongest, earlier]) : 0;
                    contamination[pilots[earlier] - _first[user]] += isTaken ? double.PositiveInfinity : received;
                }
            }

            pilots[user] = _first[user] + Ties.FirstMinimum(contamination);
        }

        return pilots;
    }
}
