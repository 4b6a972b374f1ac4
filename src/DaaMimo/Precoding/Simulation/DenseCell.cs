using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Precoding.Simulation;

/// <summary>The arrays of one cell in the simulation, and their beams.</summary>
internal sealed class DenseCell
{
    private readonly Network _network;
    private readonly Precoder _precoder;
    private readonly Dictionary<int, DenseArray> _arrays;
    private readonly DenseTeam[] _teams;

    public DenseCell(Network network, Precoder precoder, Team[] teams, Workers workers)
    {
        (_network, _precoder) = (network, precoder);
        var teamsOfArray = teams.SelectMany(team => team.Arrays, (team, array) => (team, array))
            .GroupBy(pair => pair.array, pair => pair.team)
            .ToArray();
        var arrays = new DenseArray[teamsOfArray.Length];
        workers.For(arrays.Length, double.MaxValue, i =>
        {
            var weighed = teamsOfArray[i].SelectMany(team => team.Users.Take(team.Weighed));
            arrays[i] = new(network, teamsOfArray[i].Key, [.. weighed.Distinct()]);
        });
        _arrays = arrays.ToDictionary(array => array.Index);
        _teams = Array.ConvertAll(teams, team =>
            new DenseTeam(team, precoder, Array.ConvertAll(team.Arrays, array => _arrays[array]), network.Radio.PilotLength));
    }

    /// <summary>Every beam of the cell. The same batch always has the same channels.</summary>
    public IEnumerable<DrawnBeam> Draw(int batch, int realizations)
    {
        var drawn = new Dictionary<int, DenseDraw>();
        foreach (var team in _teams)
        {
            if (!_precoder.IsJoint)
            {
                drawn.Clear();
            }

            var arrays = team.Team.Arrays;
            var draws = Array.ConvertAll(arrays, DrawOnce);
            foreach (var (user, w) in team.Team.Users.Zip(team.Form(draws)))
            {
                var beam = _precoder.Normalization == Normalization.Instant ? w.NormalizeColumns(2) : w;
                yield return new(_network.Links.Find(user, arrays[0]), beam, draws);
            }
        }

        DenseDraw DrawOnce(int array) => drawn.GetValueOrDefault(array) ?? (drawn[array] = _arrays[array].Draw(batch, realizations));
    }
}
