using System.Numerics;

namespace DaaMimo.Channels;

/// <summary>
/// The statistics of one array's channels h = μ·exp(jφ) + CN(0, R) to all users, scaled by √ρ so that the pilot noise
/// is I. Each form has a basis in which every R acts as one real block, and only such blocks are computed with.
/// </summary>
/// <param name="pilotSnrs">ρ·β, by user.</param>
internal abstract class Covariances(int array, int antennas, double[] pilotSnrs)
{
    public int Array => array;

    public int Antennas => antennas;

    public int Users => PilotSnrs.Length;

    public double[] PilotSnrs { get; } = pilotSnrs;

    /// <summary>By user, the factor from the stored R̃ to R.</summary>
    public double[] Scales { get; init; } = pilotSnrs;

    /// <summary>Each μ in the blocks' basis: a row of real parts, and one of imaginary parts. Null for none.</summary>
    public Matrix? LinesOfSight { get; protected init; }

    public abstract int BlockSize { get; }

    /// <summary>The trace of a matrix / the trace of its block.</summary>
    public double TraceFactor => (double)antennas / BlockSize;

    /// <summary>R̃[p, q] between two antennas.</summary>
    public abstract Complex Entry(int user, int p, int q);

    /// <summary>μ at one antenna.</summary>
    public abstract Complex LineOfSight(int user, int p);

    /// <summary>tr(W·block of R̃), by W and user. Each row of <paramref name="outers"/> is a symmetric W.</summary>
    public abstract Matrix BlockTraces(Matrix outers, Arena arena);

    /// <summary>The moments of MMSE estimates by a route that uses the form's structure; null if it has none.</summary>
    /// <param name="copilotUsers">For every user, the others on its pilot.</param>
    public virtual EstimateMoments? MmseMoments(
        int[] users, int[][] copilotUsers, bool byLevinson, Arena arena, Workers workers) => null;

    /// <summary>A vector of the blocks' basis, given by its two rows, as one complex number for each antenna.</summary>
    public virtual Complex[] ToComplex(Matrix vector) =>
        [.. Enumerable.Range(0, antennas).Select(p => new Complex(vector[0, p], vector[1, p]))];

    /// <summary>tr(A·R) from their blocks.</summary>
    public virtual Complex Trace(Matrix a, Matrix r) => TraceFactor * Vectors.Dot(a.Entries, r.Entries);

    /// <summary>Writes the block of R.</summary>
    public Matrix Block(int user, Matrix block)
    {
        WriteUnscaledBlock(user, block);
        Vectors.Scale(block.Entries, Scales[user], block.Entries);
        return block;
    }

    /// <summary>The two rows of μ.</summary>
    public Matrix Mean(int user) => LinesOfSight!.Value.RowRange(2 * user, 2);

    /// <summary>Adds the block of Σ R, or of Σ E[h·hᴴ] = Σ (R + μ·μᴴ), over some users.</summary>
    public void AddBlocks(Matrix sum, IEnumerable<int> users, bool withMeans)
    {
        using var arena = new Arena();
        var block = arena.Zeros(BlockSize, BlockSize);
        foreach (var user in users)
        {
            Vectors.AddScaled(sum.Entries, 1, Block(user, block).Entries);
            if (withMeans && LinesOfSight is not null)
            {
                MatrixProduct.Add(sum, 1, Mean(user).Transposed, Mean(user));
            }
        }
    }

    /// <summary>Adds tr(W·block of μ·μᴴ) for each user.</summary>
    public void AddMeanTraces(Span<double> sums, double factor, Matrix w)
    {
        using var arena = new Arena();
        var products = arena.Zeros(2 * Users, BlockSize);
        MatrixProduct.Add(products, factor, LinesOfSight!.Value, w);
        for (var user = 0; user < Users; user++)
        {
            sums[user] += Vectors.Dot(products.RowRange(2 * user, 2).Entries, Mean(user).Entries);
        }
    }

    protected abstract void WriteUnscaledBlock(int user, Matrix block);
}

/// <summary>Uncorrelated Rayleigh fading, or a single antenna: R̃ = I, whose block is the number 1.</summary>
internal sealed class ScalarCovariances(int array, int antennas, double[] pilotSnrs)
    : Covariances(array, antennas, pilotSnrs)
{
    public override int BlockSize => 1;

    public override Complex Entry(int user, int p, int q) => p == q ? 1 : 0;

    public override Complex LineOfSight(int user, int p) => 0;

    public override Matrix BlockTraces(Matrix outers, Arena arena) => SameForAll(outers.Entries, arena);

    public override EstimateMoments MmseMoments(
        int[] users, int[][] copilotUsers, bool byLevinson, Arena arena, Workers workers)
    {
        double[] filters = new double[users.Length], powers = new double[users.Length];
        for (var i = 0; i < users.Length; i++)
        {
            var q = 1 + Scales[users[i]];
            foreach (var other in copilotUsers[users[i]])
            {
                q += Scales[other];
            }

            filters[i] = Scales[users[i]] / q;
            powers[i] = Antennas * filters[i] * Scales[users[i]];
        }

        return new(powers, SameForAll(powers, arena), (i, user) => Antennas * filters[i] * Scales[user]);
    }

    protected override void WriteUnscaledBlock(int user, Matrix block) => block[0, 0] = 1;

    private Matrix SameForAll(ReadOnlySpan<double> values, Arena arena)
    {
        var rows = arena.Zeros(values.Length, Users);
        for (var row = 0; row < values.Length; row++)
        {
            rows.Row(row).Fill(values[row]);
        }

        return rows;
    }
}

/// <summary>Covariances with no structure. A block is the <see cref="Embedding"/> of the complex matrix.</summary>
internal sealed class DenseCovariances : Covariances
{
    private readonly Matrix _entries;

    /// <param name="entries">A row for each user, with its complex R̃ by rows.</param>
    /// <param name="means">μ, by user and antenna.</param>
    public DenseCovariances(int array, Matrix entries, double[] pilotSnrs, Func<int, int, Complex>? means)
        : base(array, (int)Math.Sqrt(entries.Columns / 2), pilotSnrs)
    {
        _entries = entries;

        // The rows are μ and −j·μ, each as real and imaginary parts in turn. Their outer products add up to μ·μᴴ.
        LinesOfSight = means is null ? null : Matrix.From(2 * Users, 2 * Antennas, (row, i) =>
        {
            var mean = means(row / 2, i / 2) * (row % 2 == 0 ? 1 : -Complex.ImaginaryOne);
            return i % 2 == 0 ? mean.Real : mean.Imaginary;
        });
    }

    public override int BlockSize => 2 * Antennas;

    public static DenseCovariances CopyOf(Covariances other, Arena arena)
    {
        var size = other.Antennas;
        var entries = arena.Zeros(other.Users, 2 * size * size);
        for (var i = 0; i < other.Users * size * size; i++)
        {
            entries.Entries.AsComplex()[i] = other.Entry(i / (size * size), i / size % size, i % size);
        }

        return new(other.Array, entries, other.PilotSnrs, other.LineOfSight) { Scales = other.Scales };
    }

    public override Complex Entry(int user, int p, int q) => _entries.Row(user).AsComplex()[(p * Antennas) + q];

    public override Complex LineOfSight(int user, int p) => LinesOfSight is null ? 0 : Mean(user).Row(0).AsComplex()[p];

    public override Matrix BlockTraces(Matrix outers, Arena arena)
    {
        Matrix weights = arena.Zeros(1, _entries.Columns), traces = arena.Zeros(outers.Rows, Users);
        for (var row = 0; row < outers.Rows; row++)
        {
            Embedding.WriteWeights(outers.RowAsSquare(row, BlockSize), weights.Entries.AsComplex());
            _entries.Multiply(weights.Entries, traces.Row(row));
        }

        return traces;
    }

    public override Complex[] ToComplex(Matrix vector) => vector.Row(0).AsComplex().ToArray();

    public override Complex Trace(Matrix a, Matrix r) => new(
        base.Trace(a, r).Real,
        Enumerable.Range(0, Antennas).Sum(p => Vectors.Dot(a.Row((2 * p) + 1), r.Row(2 * p))));

    protected override void WriteUnscaledBlock(int user, Matrix block) =>
        Embedding.Fill(block, _entries.Row(user).AsComplex());
}
