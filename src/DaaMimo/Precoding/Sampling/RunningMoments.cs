using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Adds up a group's moments, batch by batch. A channel is its conditional mean g plus an independent residual
/// with the covariance C, so E|hᴴw|² = E|gᴴw|² + tr(C·E[w·wᴴ]) and E[hᴴw] = E[gᴴw].
/// </summary>
internal sealed class RunningMoments
{
    private readonly GroupChannels _channels;
    private readonly bool _gainsOnly;
    private readonly Batch _means, _beams;
    private readonly (int Column, int Beam)[] _withMeanGains;
    private readonly BatchSums _gains, _powers, _fourthPowers;
    private readonly BatchSums? _powersByArray;
    private readonly BatchDiagonal _own;
    private readonly (Batch Beams, BatchSums Sums, int Size)[] _outers;

    public RunningMoments(GroupChannels channels, Batch means, Batch beams, BatchFactory batches, bool gainsOnly)
    {
        _channels = channels;
        _gainsOnly = gainsOnly;
        (_means, _beams) = (means, beams);
        var network = channels.Network;
        int PilotOf(int user) => network.Channel.MeanGains.ReachEverybody ? 0 : network.Links.PilotOf[user];
        var pilots = Array.ConvertAll(channels.Receivers, PilotOf);
        var columnsOfPilot = Enumerable.Range(0, pilots.Length).ToLookup(column => pilots[column]);
        _withMeanGains = [.. Enumerable.Range(0, beams.Columns).SelectMany(PairsOnItsPilot)];
        _own = new(means, beams, batches);
        _gains = batches.NewSums(network.Channel.MeanGains.Parts * _withMeanGains.Length);
        _powers = batches.NewSums(_means.Columns * beams.Columns);
        var needsByArray = network.Transmission.HasPhaseErrors && channels.Estimators.Length > 1;
        _powersByArray = needsByArray ? batches.NewSums(_powers.Count) : null;
        _fourthPowers = batches.NewSums(beams.Columns);
        _outers = [.. channels.Estimators.Select((array, i) =>
            (channels.RowsOf(i, beams), NewTriangles(array.BlockSize), array.BlockSize))];

        IEnumerable<(int, int)> PairsOnItsPilot(int beam) =>
            columnsOfPilot[pilots[beam]].Except(IsComplex ? [] : [beam]).Select(column => (column, beam));

        BatchSums NewTriangles(int size) => batches.NewSums(checked(Triangle.Count(size) * beams.Columns));
    }

    private bool IsComplex => _channels.Network.Channel.MeanGains.AreComplex;

    /// <summary>Adds the means and beams as they now stand.</summary>
    public void Add()
    {
        _own.Add();
        if (IsComplex)
        {
            BatchProduct.AddBothParts(_gains, _means, _beams, _withMeanGains);
        }
        else
        {
            BatchProduct.AddRealParts(_gains, _means, _beams, _withMeanGains);
        }

        if (_gainsOnly)
        {
            return;
        }

        BatchProduct.AddSquares(_powers, _means, _beams);
        BatchColumns.AddNorms(_fourthPowers, _beams, toTheFourth: true);
        for (var i = 0; i < _outers.Length; i++)
        {
            var (beams, sums, size) = _outers[i];
            if (_powersByArray is { } byArray)
            {
                BatchProduct.AddSquares(byArray, _channels.RowsOf(i, _means), beams);
            }

            if (size == 1)
            {
                BatchColumns.AddNorms(sums, beams, toTheFourth: false);
            }
            else
            {
                BatchColumns.AddOuterProducts(sums, beams, size);
            }
        }
    }

    /// <summary>Of the sums that have been settled.</summary>
    public GroupMoments Total(int blocks)
    {
        var (users, beams) = (_channels.Receivers, _beams.Columns);
        var total = new GroupMoments(beams, _channels.Network.Users, _outers.Length)
        {
            Blocks = blocks,
            PowersByArray = new(_powersByArray is null ? 0 : beams, _channels.Network.Users),
        };
        for (var i = 0; i < _withMeanGains.Length; i++)
        {
            // The products are those of g with conj w.
            var (column, beam) = _withMeanGains[i];
            total.Gains[beam, users[column]] = _gains.Total(i);
            total.ImaginaryGains[beam, users[column]] = IsComplex ? -_gains.Total(_withMeanGains.Length + i) : 0;
        }

        for (var beam = 0; beam < beams; beam++)
        {
            total.FourthPowers[beam] = _fourthPowers.Total(beam);
            for (var column = 0; column < users.Length; column++)
            {
                total.DrawnPowers[beam, users[column]] = _powers.Total((column * beams) + beam);
                if (_powersByArray is { } byArray)
                {
                    total.PowersByArray[beam, users[column]] = byArray.Total((column * beams) + beam);
                }
            }

            total.Gains[beam, users[beam]] = _own.RealTotal(beam);
            total.DrawnPowers[beam, users[beam]] = _own.SquareTotal(beam);
        }

        if (_gainsOnly)
        {
            return total;
        }

        var isDrawn = new bool[_channels.Network.Users];
        Array.ForEach(_channels.Group.Users, user => isDrawn[user] = true);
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
