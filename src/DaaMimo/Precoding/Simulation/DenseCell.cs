using DaaMimo.Networks;

namespace DaaMimo.Precoding.Simulation;

/// <summary>The arrays of one cell in the simulation, and their beams.</summary>
internal sealed class DenseCell
{
    private readonly Network _network;
    private readonly Precoder _precoder;
    private readonly Dictionary<int, DenseArray> _arrays;
    private readonly DenseGroup[] _groups;

    public DenseCell(
        Network network, Precoder precoder, PrecoderPrices? prices, PrecodingGroup[] groups, Workers workers)
    {
        _network = network;
        _precoder = precoder;
        var groupsOfArray = groups.SelectMany(group => group.Arrays, (group, array) => (group, array))
            .GroupBy(pair => pair.array, pair => pair.group)
            .ToArray();
        var arrays = new DenseArray[groupsOfArray.Length];
        workers.For(arrays.Length, double.MaxValue, i =>
        {
            var suppressed = groupsOfArray[i].SelectMany(group => group.Users.Take(group.Suppressed));
            arrays[i] = new(network, groupsOfArray[i].Key, [.. suppressed.Distinct()]);
        });
        _arrays = arrays.ToDictionary(array => array.Index);
        _groups = Array.ConvertAll(groups, group =>
            new DenseGroup(group, precoder, prices, [.. group.Arrays.Select(a => _arrays[a])], network));
    }

    /// <summary>Every beam of the cell. The same batch always has the same channels.</summary>
    public IEnumerable<DrawnBeam> Draw(int batch, int realizations)
    {
        var drawn = new Dictionary<int, DenseDraw>();
        foreach (var group in _groups)
        {
            if (!_precoder.SpansClusters)
            {
                drawn.Clear();
            }

            var arrays = group.Group.Arrays;
            var draws = Array.ConvertAll(arrays, DrawOnce);
            foreach (var (user, w) in group.Group.Users.Zip(group.Form(draws)))
            {
                var beam = _precoder.Normalization == Normalization.Instant ? w.NormalizeColumns(2) : w;
                yield return new(_network.Links.Find(user, arrays[0]), beam, draws);
            }
        }

        DenseDraw DrawOnce(int array) =>
            drawn.GetValueOrDefault(array) ?? (drawn[array] = _arrays[array].Draw(batch, realizations));
    }
}
