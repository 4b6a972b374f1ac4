using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics;

namespace DaaMimo.PowerControl;

/// <summary>What a policy works from. All policies return amplitudes x = ν·√χ, so that x² is a link's power.</summary>
internal sealed record PowerProblem(SinrCoefficients Coefficients, PowerLimits Limits, Workers Workers)
{
    public Links Links => Coefficients.Links;

    public int Users => Links.Users;

    public StepLimits StepLimits { get; init; } = new();

    /// <summary>About the cost of one pass over the coefficients.</summary>
    public double PassOperations => 4.0 * Links.Count * Users;

    /// <summary>The amplitudes, with each user's multiplied by the root of its factor.</summary>
    public double[] WithPowers(double[] amplitudes, double[] factors) => Vectors.From(amplitudes.Length, link => amplitudes[link] * Math.Sqrt(factors[Links.UserOf[link]]));

    /// <summary>The interference that each user's links cause (rows) at each receiver (columns).</summary>
    public Matrix Interference(double[] amplitudes)
    {
        var interference = new Matrix(Users, Users);
        var powers = Vectors.From(amplitudes.Length, link => amplitudes[link] * amplitudes[link]);
        Workers.For(Users, PassOperations, user =>
        {
            Coefficients.NoncoherentFrom(user).AddWeightedRows(powers.AsSpan(Links.Of(user)), interference.Row(user));
            Coefficients.AddCoherent(user, amplitudes, interference.Row(user));
        });
        return interference;
    }
}

/// <summary>When the iterative methods give up. Each default is several times what the stress tests need.</summary>
internal sealed record StepLimits(int Newton = 100, int Bisection = 100, int Cone = 80, int Ascent = 100_000);
