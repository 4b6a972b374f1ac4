using System.Numerics;

namespace DaaMimo.Channels;

/// <summary>A uniform linear or planar array, whose covariances are <see cref="Toeplitz"/>.</summary>
/// <param name="columns">Each user's stored R̃.</param>
internal sealed class ToeplitzCovariances(int array, Toeplitz shape, Matrix columns, double[] pilotSnrs)
    : Covariances(array, shape.Size, pilotSnrs)
{
    // μ·μᴴ is Toeplitz too: its mean power times the stored outer product of the array's response.
    private readonly Matrix _responses;
    private readonly double[] _meanPowers = [];

    public ToeplitzCovariances(
        int array, Toeplitz shape, Matrix columns, double[] snrs, Matrix responses, double[] meanPowers, Arena arena)
        : this(array, shape, columns, snrs)
    {
        _responses = responses;
        _meanPowers = meanPowers;

        // The real basis takes μ to (μ − j·J·μ)/√2, where J reverses the antennas.
        var means = arena.Zeros(2 * Users, Antennas);
        var amplitudes = System.Array.ConvertAll(meanPowers, power => Math.Sqrt(power / 2));
        for (var p = 0; p < Antennas; p++)
        {
            int own = shape.Position(p), mirror = shape.Lags - 1 - own;
            Span<double> real = responses.Row(own), imaginary = responses.Row(shape.Lags + own);
            Span<double> mirrorReal = responses.Row(mirror), mirrorImaginary = responses.Row(shape.Lags + mirror);
            for (var user = 0; user < real.Length; user++)
            {
                means[2 * user, p] = amplitudes[user] * (real[user] + mirrorImaginary[user]);
                means[(2 * user) + 1, p] = amplitudes[user] * (imaginary[user] - mirrorReal[user]);
            }
        }

        LinesOfSight = means;
    }

    public override int BlockSize => Antennas;

    public Toeplitz Shape => shape;

    /// <summary>r(lag) of R.</summary>
    public Complex AtLag(int user, int lag) => Scales[user] * At(columns, user, lag);

    public override Complex Entry(int user, int p, int q) => At(columns, user, shape.Position(p) - shape.Position(q));

    public override Complex LineOfSight(int user, int p) =>
        LinesOfSight is null ? 0 : Math.Sqrt(_meanPowers[user]) * At(_responses, user, shape.Position(p));

    public override Matrix BlockTraces(Matrix outers, Arena arena)
    {
        var weights = arena.Zeros(columns.Rows, outers.Rows);
        for (var row = 0; row < outers.Rows; row++)
        {
            shape.WriteWeights(outers.RowAsSquare(row, Antennas), symmetric: false, weights, row);
        }

        return Traces(weights, columns, arena);
    }

    public override EstimateMoments MmseMoments(
        int[] users, int[][] copilotUsers, bool byLevinson, Arena arena, Workers workers)
    {
        // With A = R·Q⁻¹, the weights of A·Q·Aᴴ and of A, at first for R̃ in place of R.
        var count = users.Length;
        Matrix q = PilotCovariances(users, copilotUsers, arena), r = ColumnsOf(users, arena);
        var weights = arena.Zeros(columns.Rows, 2 * count);
        Matrix quadratic = weights.ColumnRange(0, count), linear = weights.ColumnRange(count, count);
        if (byLevinson)
        {
            LevinsonTraces.Compute(q, r, quadratic, linear);
        }
        else if (CholeskyTraces.Compute(shape, q, r, quadratic, linear, workers) is { } failed)
        {
            throw new SingularPilotException(this, copilotUsers[users[failed]].Append(users[failed]).Order());
        }

        var squares = System.Array.ConvertAll(users, user => Scales[user] * Scales[user]);
        for (var m = 0; m < quadratic.Rows; m++)
        {
            Vectors.Multiply(quadratic.Row(m), squares);
        }

        var viaMeans = LinesOfSight is null ? default : AddLinesOfSight(quadratic, users, arena);
        var traces = Traces(weights, columns, arena);

        // The weight of r(0) is the trace.
        return new(quadratic.Row(0).ToArray(), traces, (i, u) => Scales[users[i]] * Scales[u] * traces[count + i, u])
        {
            ViaMeans = viaMeans,
            Terms = LinesOfSight is null ? null : [.. users.Select(user => new MeanTerms([user], Mean(user)))],
        };
    }

    protected override void WriteUnscaledBlock(int user, Matrix block) => shape.FillRealForm(block, columns, user);

    private static Matrix Traces(Matrix weights, Matrix stored, Arena arena)
    {
        var traces = arena.Zeros(weights.Columns, stored.Columns);
        MatrixProduct.Add(traces, 1, weights.Transposed, stored);
        return traces;
    }

    private Complex At(Matrix stored, int user, int lag) =>
        new(stored[Math.Abs(lag), user], Math.Sign(lag) * stored[shape.Lags + Math.Abs(lag), user]);

    /// <summary>Adds the weights of each user's own μ·μᴴ.</summary>
    /// <returns>The traces against every μ·μᴴ from before that.</returns>
    private Matrix AddLinesOfSight(Matrix weights, int[] users, Arena arena)
    {
        var viaMeans = Traces(weights, _responses, arena);
        for (var i = 0; i < users.Length; i++)
        {
            Vectors.Multiply(viaMeans.Row(i), _meanPowers);
        }

        for (var m = 0; m < weights.Rows; m++)
        {
            var occurrences = shape.Occurrences(m % shape.Lags);
            for (var i = 0; i < users.Length; i++)
            {
                weights[m, i] += occurrences * _meanPowers[users[i]] * _responses[m, users[i]];
            }
        }

        return viaMeans;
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

    /// <summary>A column for each user, with the Q of its pilot. Users on one pilot get the same bits.</summary>
    private Matrix PilotCovariances(int[] users, int[][] copilotUsers, Arena arena)
    {
        Matrix snrs = arena.Zeros(columns.Columns, users.Length), q = arena.Zeros(columns.Rows, users.Length);
        for (var i = 0; i < users.Length; i++)
        {
            snrs[users[i], i] = Scales[users[i]];
            foreach (var other in copilotUsers[users[i]])
            {
                snrs[other, i] = Scales[other];
            }
        }

        q.Row(0).Fill(1);
        MatrixProduct.Add(q, 1, columns, snrs);
        return q;
    }
}
