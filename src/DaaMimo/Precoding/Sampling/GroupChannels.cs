using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>A group with the estimator of each of its arrays. Their antennas are stacked in that order.</summary>
internal sealed class GroupChannels
{
    private readonly int[] _firstRow;

    public GroupChannels(Network network, PrecodingGroup group, ArrayEstimator[] estimators)
    {
        Network = network;
        Group = group;
        Estimators = estimators;
        _firstRow = new int[estimators.Length + 1];
        for (var i = 0; i < estimators.Length; i++)
        {
            _firstRow[i + 1] = _firstRow[i] + estimators[i].Antennas;
        }
    }

    public Network Network { get; }

    public PrecodingGroup Group { get; }

    public ArrayEstimator[] Estimators { get; }

    public int Antennas => _firstRow[^1];

    /// <summary>The rows of the group's i-th array.</summary>
    public Batch RowsOf(int i, Batch stacked) => stacked.RowRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>The diagonal block of the group's i-th array.</summary>
    public Batch BlockOf(int i, Batch stacked) => RowsOf(i, stacked).ColumnRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>Each array's block of Z = [Σ_T C] + I/p. With channels scaled by √ρ, 1/p is τp.</summary>
    public Matrix[] Regularizers(bool withErrors) => Array.ConvertAll(Estimators, estimator => withErrors
        ? estimator.SumOfErrors(Group.Users.AsSpan(0, Group.Suppressed), Network.Radio.PilotLength)
        : new([Network.Radio.PilotLength], 1, 1));

    /// <summary>Whether single precision is safe. It never is for zero-forcing, which has no ridge.</summary>
    public bool SuitSinglePrecision(Precoder precoder)
    {
        // The rounding of ĥ·ĥᴴ must stay far below the ridge. This bounds the uplink SNR over all antennas: 53 dB.
        const double MaxSnr = 2e5;

        // Below this E‖ĥ‖², the square of a gain could underflow.
        const double MinEstimatePower = 1e-9;
        return precoder is { AllowsSinglePrecision: true, Scheme: not Scheme.Zf }
            && Enumerable.Range(0, Network.Users).All(user => Snr(user) / Network.Radio.PilotLength <= MaxSnr)
            && Group.Users.Take(Group.Served).All(v => Estimators.Sum(a => a.EstimatePower(v)) >= MinEstimatePower);

        double Snr(int user) => Estimators.Sum(array => array.Antennas * array.PilotSnr(user));
    }
}
