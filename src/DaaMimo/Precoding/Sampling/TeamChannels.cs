using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>A team with the estimator of each of its arrays. Their antennas are stacked in that order.</summary>
internal sealed class TeamChannels
{
    private readonly int[] _firstRow;

    public TeamChannels(Network network, Team team, ArrayEstimator[] estimators)
    {
        (Network, Team, Estimators, _firstRow) = (network, team, estimators, new int[estimators.Length + 1]);
        for (var i = 0; i < estimators.Length; i++)
        {
            _firstRow[i + 1] = _firstRow[i] + estimators[i].Antennas;
        }
    }

    public Network Network { get; }

    public Team Team { get; }

    public ArrayEstimator[] Estimators { get; }

    public int Antennas => _firstRow[^1];

    /// <summary>The rows of the team's i-th array.</summary>
    public Batch RowsOf(int i, Batch stacked) => stacked.RowRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>The diagonal block of the team's i-th array.</summary>
    public Batch BlockOf(int i, Batch stacked) => RowsOf(i, stacked).ColumnRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>Each array's block of Z = [Σ_T C] + I/p. With channels scaled by √ρ, 1/p is τp.</summary>
    public Matrix[] Floors(bool withErrors) => Array.ConvertAll(Estimators, estimator => withErrors
        ? estimator.SumOfErrors(Team.Users.AsSpan(0, Team.Weighed), Network.Radio.PilotLength)
        : Matrix.From(1, 1, (_, _) => Network.Radio.PilotLength));
}
