using DaaMimo.Checks;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies;

/// <summary>What every policy achieves in one drop of one point of a study.</summary>
public sealed class DropResult
{
    private readonly Sweep _sweep;

    internal DropResult(Sweep sweep, DropId id, DropLayout layout, IReadOnlyList<PolicyResult> policies)
    {
        _sweep = sweep;
        Id = id;
        Layout = layout;
        Policies = policies;
        if (layout.Arrays is not [] && sweep.HasEnergyColumns)
        {
            var model = new EnergyModel(sweep.At(id.Point), layout.Arrays);
            policies.ToList().ForEach(result => result.Energy = model.Of(result.Details, result.Se));
        }
    }

    /// <summary>Each swept key's value at this point, as the CSV has it.</summary>
    public IReadOnlyDictionary<string, string> Point =>
        _sweep.Columns.Select(column => column.Key.Name).Zip(_sweep.Labels(Id.Point)).ToDictionary();

    /// <summary>The drop's number, from 1.</summary>
    public int Drop => Id.Drop + 1;

    /// <summary>In the order of <c>power.policies</c>.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; }

    /// <summary>The numbers, from 1, of the users that are not served. Their SE is 0 under every policy.</summary>
    public IReadOnlyList<int> UnservedUsers => Array.ConvertAll(Layout.Unserved, user => user + 1);

    internal DropId Id { get; }

    internal DropLayout Layout { get; }

    /// <summary>The share of users whose SE reaches their weight × power.target_se; null without that key.</summary>
    internal double? Coverage(PolicyResult result)
    {
        static bool Reaches(double se, double target) => se > 0 && se >= target - (1e-9 * Math.Max(1, target));
        return _sweep.At(Id.Point).Get(Keys.TargetSe) is { } common
            ? result.Se.Where((se, u) => Reaches(se, common * (Layout.Weights?[u] ?? 1))).Count() / (double)result.Se.Count
            : null;
    }
}

/// <summary>A point of the sweep and a drop at it, both from 0.</summary>
internal sealed record DropId(int Point, int Drop);

/// <summary>What one policy achieves in one drop. Lists run over the users of the whole network.</summary>
public sealed class PolicyResult
{
    private readonly double[] _se, _sinr;
    private readonly Warning? _caveat;

    internal PolicyResult(PolicyRecord details, Warning? caveat = null)
    {
        Details = details;
        _caveat = caveat;
        _sinr = details.Received.Sinrs();
        _se = details.Se is [_, ..]
            ? details.Se
            : Array.ConvertAll(_sinr, sinr => SpectralEfficiency.Of(sinr, details.PreLog));
    }

    /// <summary>The policy's name, such as <c>max-min</c>.</summary>
    public string Policy => field ??= Names.Of(Details.Policy);

    /// <summary>One of exact, sampled, optimal, local, infeasible, over-limit and uncertified.</summary>
    public string Status => field ??= Names.Of(Details.Status);

    /// <summary>For <c>max-min</c> and <c>min-power</c>, the proven relative optimality gap.</summary>
    public double? Gap => Details.Gap;

    /// <summary>The highest load of any cell or array, where load = transmit power / limit.</summary>
    public double PeakLoad => Details.PeakLoad;

    /// <summary>The transmit power of all arrays, in watts.</summary>
    public double? TotalPowerW => Details.TotalPowerW;

    /// <summary>All that the network consumes, in watts. Null unless the study has an energy key or policy.</summary>
    public double? ConsumedPowerW => Energy?.ConsumedW;

    /// <summary>The sum rate over <see cref="ConsumedPowerW"/>, in Mbit/J.</summary>
    public double? EnergyEfficiencyMbitJ => Energy?.MbitPerJoule;

    /// <summary>Each user's spectral efficiency, in bit/s/Hz.</summary>
    public IReadOnlyList<double> Se => _se;

    /// <summary>The Monte Carlo standard error of the SE, as an RMS over users. Null for the closed form.</summary>
    public double? SeStderr => Details.SeStderr;

    /// <summary>Each user's SINR in the hardening bound, linear.</summary>
    public IReadOnlyList<double> Sinr => _sinr;

    /// <summary>The sum of <see cref="Se"/>.</summary>
    public double SumSe => Vectors.Sum(_se);

    internal double MinSe => Vectors.Min(_se);

    internal EnergyUse? Energy { get; set; }

    internal PolicyRecord Details { get; }

    internal PolicyOutcome Outcome =>
        new(Details.Policy, Details.Status, PeakLoad, SumSe / _se.Length, SeStderr, _caveat);
}
