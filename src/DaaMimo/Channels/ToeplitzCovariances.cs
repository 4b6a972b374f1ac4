using System.Numerics;

namespace DaaMimo.Channels;

/// <summary>The covariances of a uniform linear array, which are Hermitian <see cref="Toeplitz"/>.</summary>
/// <param name="columns">For each user, the first column r of its R̃: Re r(m), then Im r(m).</param>
internal sealed class ToeplitzCovariances(int array, Matrix columns, double[] pilotSnrs)
    : Covariances(array, columns.Rows / 2, pilotSnrs)
{
    // Up to this pilot SNR per antenna (40 dB), Levinson's O(M²) route agrees with Cholesky's to about 1e-10.
    private const double MaxLevinsonSnr = 1e4;

    public override int BlockSize => Antennas;

    public override Complex Entry(int user, int p, int q)
    {
        var lag = Math.Abs(p - q);
        return new(columns[lag, user], Math.Sign(p - q) * columns[Antennas + lag, user]);
    }

    public override void WriteRealBlock(int user, Matrix block) => Toeplitz.FillRealForm(block, columns, user);

    public override Matrix BlockTraces(Matrix outers, Arena arena)
    {
        var weights = arena.Zeros(columns.Rows, outers.Rows);
        for (var row = 0; row < outers.Rows; row++)
        {
            Toeplitz.WriteWeights(outers.RowAsSquare(row, Antennas), symmetric: false, weights, row);
        }

        return TracesWithEachUser(weights, arena);
    }

    public override MmseTraces Traces(int[] users, int[][] copilotUsers, Arena arena, Workers workers)
    {
        var count = users.Length;
        var q = PilotCovariances(users, copilotUsers, arena);
        var r = ColumnsOf(users, arena);
        var weights = arena.Zeros(columns.Rows, 2 * count);
        Matrix quadratic = weights.ColumnRange(0, count), linear = weights.ColumnRange(count, count);
        if (Math.Max(Vectors.Max(q.Row(0)), Vectors.Max(PilotSnrs)) <= MaxLevinsonSnr)
        {
            LevinsonTraces.Compute(q, r, quadratic, linear);
        }
        else if (CholeskyTraces.Compute(q, r, quadratic, linear, workers) is { } failed)
        {
            var onPilot = copilotUsers[users[failed]].Append(users[failed]).Order();
            throw new SingularPilotException(Array, onPilot.MaxBy(user => PilotSnrs[user]));
        }

        // The weight of r(0) is the trace against I.
        var traces = TracesWithEachUser(weights, arena);
        return new(quadratic.Row(0).ToArray(), traces.RowRange(0, count), traces.RowRange(count, count));
    }

    private Matrix TracesWithEachUser(Matrix weights, Arena arena)
    {
        var traces = arena.Zeros(weights.Columns, columns.Columns);
        MatrixProduct.Add(traces, 1, weights.Transposed, columns);
        return traces;
    }

    private Matrix ColumnsOf(int[] users, Arena arena)
    {
        var chosen = arena.Zeros(columns.Rows, users.Length);
        for (var m = 0; m < columns.Rows; m++)
        {
            Span<double> from = columns.Row(m), to = chosen.Row(m);
            for (var i = 0; i < users.Length; i++)
            {
                to[i] = from[users[i]];
            }
        }

        return chosen;
    }

    /// <summary>A column for each user, with the Q̃ of its pilot. Users on one pilot get the same bits.</summary>
    private Matrix PilotCovariances(int[] users, int[][] copilotUsers, Arena arena)
    {
        Matrix snrs = arena.Zeros(columns.Columns, users.Length), q = arena.Zeros(columns.Rows, users.Length);
        for (var i = 0; i < users.Length; i++)
        {
            snrs[users[i], i] = PilotSnrs[users[i]];
            foreach (var other in copilotUsers[users[i]])
            {
                snrs[other, i] = PilotSnrs[other];
            }
        }

        q.Row(0).Fill(1);
        MatrixProduct.Add(q, 1, columns, snrs);
        return q;
    }
}
