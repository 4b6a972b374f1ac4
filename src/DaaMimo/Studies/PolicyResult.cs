using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>What one policy achieves in one drop. Lists run over the users of the whole network.</summary>
public sealed class PolicyResult
{
    private readonly Dictionary<Quantity, double[]> _quantities = [];

    internal PolicyResult(DropResult drop, Policy policy, Dictionary<int, double[]> facts) =>
        (Drop, Chosen, ByTag) = (drop, policy, facts);

    /// <summary>The policy's name, such as <c>max-min</c>.</summary>
    public string Policy => field ??= Names.Of(Chosen);

    /// <summary>One of exact, sampled, optimal, local, infeasible, over-limit, uncertified and unserved.</summary>
    public string Status => Names.Of(Outcome);

    /// <summary>For <c>max-min</c> and <c>min-power</c>, the proven relative optimality gap.</summary>
    public double? Gap => One(Facts.Gap);

    /// <summary>The highest load of any cell or array, where load = transmit power / limit.</summary>
    public double PeakLoad => this[Facts.PeakLoad][0];

    /// <summary>The transmit power of all arrays, in watts.</summary>
    public double? TotalPowerW => One(Facts.TotalPowerW);

    /// <summary>All that the network consumes, in watts. Null unless the study has an energy key or policy.</summary>
    public double? ConsumedPowerW => Drop.Sweep.HasEnergyColumns ? this[Quantities.ConsumedW][0] : null;

    /// <summary>The sum rate over <see cref="ConsumedPowerW"/>, in Mbit/J.</summary>
    public double? EnergyEfficiencyMbitJ => Drop.Sweep.HasEnergyColumns ? this[Quantities.MbitPerJoule][0] : null;

    /// <summary>Each user's spectral efficiency, in bit/s/Hz.</summary>
    public IReadOnlyList<double> Se => this[Quantities.Se];

    /// <summary>The Monte Carlo standard error of the SE, as an RMS over users. Null if nothing is sampled.</summary>
    public double? SeStderr => One(Facts.SeStderr);

    /// <summary>Each user's SINR in the hardening bound, linear.</summary>
    public IReadOnlyList<double> Sinr => this[Quantities.Sinr];

    /// <summary>The sum of <see cref="Se"/>.</summary>
    public double SumSe => Vectors.Sum(this[Quantities.Se]);

    internal DropResult Drop { get; }

    internal Policy Chosen { get; }

    internal Dictionary<int, double[]> ByTag { get; }

    internal Status Outcome => this[Facts.Unserved].Length == this[Facts.UserCells].Length
        ? PowerControl.Status.Unserved
        : Facts.Statuses[(int)this[Facts.StatusNumber][0]];

    internal int CellsWithUsers => this[Facts.UserCells].Distinct().Count();

    internal Network Network => Drop.Network;

    internal Settings Settings => Drop.Settings;

    internal double[] Weights => Drop.Scenario.HasWeights ? Network.Deployment.Weights : Vectors.From(Se.Count, _ => 1);

    internal double[] this[Fact fact] => ByTag.GetValueOrDefault(fact.Tag, []);

    internal double[] this[Quantity quantity] =>
        _quantities.GetValueOrDefault(quantity) ?? (_quantities[quantity] = quantity.Of(this));

    private double? One(Fact fact) => this[fact] is [var value] ? value : null;
}
