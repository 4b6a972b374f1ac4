using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Adds up a group's moments, batch by batch. A channel is its estimate plus an independent error, so
/// E|hᴴw|² = E|ĥᴴw|² + tr(C·E[w·wᴴ]) and E[hᴴw] = E[ĥᴴw].
/// </summary>
internal sealed class RunningMoments
{
    private readonly GroupChannels _channels;
    private readonly Batch _estimates, _beams;
    private readonly (int Column, int Beam)[] _onOnePilot;
    private readonly BatchSums _gains, _powers, _fourthPowers;
    private readonly BatchDiagonal _own;
    private readonly (Batch Beams, BatchSums Sums, bool TraceOnly)[] _outers;

    public RunningMoments(GroupChannels channels, Batch estimates, Batch beams, BatchFactory batches)
    {
        _channels = channels;
        _estimates = estimates;
        _beams = beams;
        var pilots = Array.ConvertAll(channels.Group.Users, user => channels.Network.Pilots[user]);
        var columnsOfPilot = Enumerable.Range(0, pilots.Length).ToLookup(column => pilots[column]);
        _onOnePilot = [.. Enumerable.Range(0, beams.Columns).SelectMany(PairsOnItsPilot)];
        _own = new(estimates, beams, batches);
        _gains = batches.NewSums(_onOnePilot.Length);
        _powers = batches.NewSums(estimates.Columns * beams.Columns);
        _fourthPowers = batches.NewSums(beams.Columns);
        _outers = [.. channels.Estimators.Select((array, i) =>
            (channels.RowsOf(i, beams), NewTriangles(array.BlockSize), array.BlockSize == 1))];

        IEnumerable<(int, int)> PairsOnItsPilot(int beam) =>
            columnsOfPilot[pilots[beam]].Except([beam]).Select(column => (column, beam));

        BatchSums NewTriangles(int size) => batches.NewSums(checked(size * (size + 1) / 2 * beams.Columns));
    }

    /// <summary>Adds the estimates and beams as they now stand.</summary>
    public void Add()
    {
        _own.Add();
        BatchProduct.AddRealParts(_gains, _estimates, _beams, _onOnePilot);
        BatchProduct.AddSquares(_powers, _estimates, _beams);
        BatchColumns.AddNorms(_fourthPowers, _beams, toTheFourth: true);
        foreach (var (beams, sums, traceOnly) in _outers)
        {
            if (traceOnly)
            {
                BatchColumns.AddNorms(sums, beams, toTheFourth: false);
            }
            else
            {
                BatchColumns.AddOuterProducts(sums, beams);
            }
        }
    }

    /// <summary>Of the sums that have been settled.</summary>
    public GroupMoments Total(int blocks)
    {
        var (users, beams) = (_channels.Group.Users, _beams.Columns);
        var total = new GroupMoments(beams, _channels.Network.Users, _outers.Length) { Blocks = blocks };
        for (var i = 0; i < _onOnePilot.Length; i++)
        {
            total.Gains[_onOnePilot[i].Beam, users[_onOnePilot[i].Column]] = _gains.Total(i);
        }

        for (var beam = 0; beam < beams; beam++)
        {
            total.FourthPowers[beam] = _fourthPowers.Total(beam);
            for (var column = 0; column < users.Length; column++)
            {
                total.DrawnPowers[beam, users[column]] = _powers.Total((column * beams) + beam);
            }

            total.Gains[beam, users[beam]] = _own.RealTotal(beam);
            total.DrawnPowers[beam, users[beam]] = _own.SquareTotal(beam);
        }

        var isDrawn = new bool[_channels.Network.Users];
        Array.ForEach(users, user => isDrawn[user] = true);
        for (var i = 0; i < _outers.Length; i++)
        {
            using var arena = new Arena();
            _channels.Estimators[i].AddUndrawnPowers(total.UndrawnPowers, Outers(i, total.Spent, arena), isDrawn);
        }

        return total;
    }

    /// <summary>A row for each beam with Σ Re w·wᴴ at the i-th array. Its trace is the power spent.</summary>
    private Matrix Outers(int i, Matrix spent, Arena arena)
    {
        var size = _channels.Estimators[i].BlockSize;
        var outers = arena.Zeros(_beams.Columns, size * size);
        for (int beam = 0, next = 0; beam < outers.Rows; beam++)
        {
            var outer = outers.RowAsSquare(beam, size);
            for (var p = 0; p < size; p++)
            {
                for (var q = 0; q <= p; q++)
                {
                    outer[p, q] = outer[q, p] = _outers[i].Sums.Total(next++);
                }

                spent[beam, i] += outer[p, p];
            }
        }

        return outers;
    }
}
