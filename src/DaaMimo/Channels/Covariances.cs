using System.Numerics;

namespace DaaMimo.Channels;

/// <summary>
/// The spatial covariance matrices R̃ = R/β between one array and all users. One unitary basis makes them all real. In
/// that basis each is block diagonal, with one block repeated, and only that block is computed with.
/// </summary>
internal abstract class Covariances(int array, int antennas, double[] pilotSnrs)
{
    public int Array => array;

    public int Antennas => antennas;

    /// <summary>ρ·β, by user.</summary>
    public double[] PilotSnrs => pilotSnrs;

    public abstract int BlockSize { get; }

    /// <summary>R̃[p, q] between two antennas.</summary>
    public abstract Complex Entry(int user, int p, int q);

    public abstract void WriteRealBlock(int user, Matrix block);

    /// <summary>tr(W·block of R̃), by W and user. Each row of <paramref name="outers"/> is a W.</summary>
    public abstract Matrix BlockTraces(Matrix outers, Arena arena);

    /// <summary>What maximum ratio needs of some users' MMSE estimates.</summary>
    /// <param name="copilotUsers">For every user, the others on its pilot.</param>
    public abstract MmseTraces Traces(int[] users, int[][] copilotUsers, Arena arena, Workers workers);
}

/// <summary>
/// Traces with Q̃ = I + Σ ρβ·R̃ over the pilot of v. Each has a row for each estimated user v, and a column for each u.
/// </summary>
/// <param name="Own">tr(R̃_v·Q̃⁻¹·R̃_v).</param>
/// <param name="Quadratic">tr(R̃_v·Q̃⁻¹·R̃_v·R̃_u).</param>
/// <param name="Linear">tr(R̃_v·Q̃⁻¹·R̃_u).</param>
internal sealed record MmseTraces(double[] Own, Matrix Quadratic, Matrix Linear);

/// <summary>A user is so strong at an array that rounding has made its pilot's covariance indefinite.</summary>
internal sealed class SingularPilotException(int array, int user) : Exception
{
    public (int Array, int User) Pair => (array, user);
}

/// <summary>Uncorrelated Rayleigh fading, or a single antenna: R̃ = I.</summary>
internal sealed class ScalarCovariances(int array, int antennas, double[] pilotSnrs)
    : Covariances(array, antennas, pilotSnrs)
{
    public override int BlockSize => 1;

    public override Complex Entry(int user, int p, int q) => p == q ? 1 : 0;

    public override void WriteRealBlock(int user, Matrix block) => block[0, 0] = 1;

    public override Matrix BlockTraces(Matrix outers, Arena arena) => SameForAll(outers.Entries, arena);

    public override MmseTraces Traces(int[] users, int[][] copilotUsers, Arena arena, Workers workers)
    {
        var own = new double[users.Length];
        for (var i = 0; i < users.Length; i++)
        {
            var q = 1 + PilotSnrs[users[i]];
            foreach (var other in copilotUsers[users[i]])
            {
                q += PilotSnrs[other];
            }

            own[i] = Antennas / q;
        }

        var traces = SameForAll(own, arena);
        return new(own, traces, traces);
    }

    private Matrix SameForAll(ReadOnlySpan<double> values, Arena arena)
    {
        var rows = arena.Zeros(values.Length, PilotSnrs.Length);
        for (var row = 0; row < values.Length; row++)
        {
            rows.Row(row).Fill(values[row]);
        }

        return rows;
    }
}
