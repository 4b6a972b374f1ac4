using DaaMimo.PowerControl;
using static DaaMimo.Scenarios.Label;
using static DaaMimo.Studies.Results.Level;

namespace DaaMimo.Studies.Results;

/// <summary>Every column of `run`, declared once. Scripts depend on their order, so a new one goes last.</summary>
internal static class Quantities
{
    private const string OfTheLimit = "share of the limit";

    private static readonly List<Quantity> Declared = [];
    private static readonly string[] Statuses = ValueKind.OneOf<Status>().Choices!;
    private static readonly Label PowerLabel = new("transmit power", "W");
    private static readonly Label SensitivityLabel = new("sensitivity of the max-min SINR", NoUnit);
    private static readonly Label XLabel = new("position along x", "m"), YLabel = new("position along y", "m");

    static Quantities()
    {
        OfSummary("drops", null, s => s.Drops);
        SumSe = OfDrop("sum_se", new("sum SE", SeUnit), r => r.SumSe, Mean);
        OfDrop("sum_se_per_cell", new("sum SE per cell", SeUnit), r => r.SumSe / r.CellsWithUsers, Mean);
        OfSummary("sum_se_stderr", new("standard error of the sum SE", SeUnit), s => s.Stderr(SumSe));
        OfSummary("sum_se_gain_pct", new("gain in sum SE", "%"), s => s.GainPct(SumSe));
        OfDrop("min_se", new("minimum SE", SeUnit), r => r.Se.Min(), Mean, "mean of the minimum SE");
        OfSummary("p05_se", new("5th-percentile SE", SeUnit), s => s.P05.Value);
        OfDrop("peak_load", new("peak load", OfTheLimit), r => r.PeakLoad, Max);
        OfDrop("gap", new("optimality gap", "relative"), r => r.Gap, Max).IsVariable = true;
        Add(new("status", Drops, null, r => [(int)r.Outcome]) { Words = Statuses, OverDrops = Max }).IsVariable = true;
        OfDrop("se_stderr", new("sampling error of a user's SE", SeUnit), r => r.SeStderr,
            (summary, own) => summary.RootMeanSquare(own));
        OfDrop("unserved", new("unserved users", NoUnit), r => r[Facts.Unserved].Length, Mean,
            "mean number of unserved users");
        OfDrop("total_power_w", new("total transmit power", "W"), r => r.TotalPowerW, MeanIfFeasible,
            "mean total transmit power");
        OfDrop("coverage", new("share of users at the target SE", NoUnit), Coverage, Mean);
        OfSummary("p05_se_stderr", new("standard error of the 5th-percentile SE", SeUnit), s => s.P05.Stderr());
        ConsumedW = OfEnergy("consumed_power_w", new("consumed power", "W"), ConsumedPower, "mean consumed power");
        MbitPerJoule = OfEnergy("energy_efficiency_mbit_j", new("energy efficiency", "Mbit/J"), EnergyEfficiency);
        OfEnergy("active_arrays", new("active arrays", NoUnit), r => IsActive(r).Sum(), "mean number of active arrays");
        OfEnergy("peak_fronthaul_mbps", new("highest fronthaul rate of an array", "Mbit/s"), PeakFronthaul);

        Number("cell", Users, r => r[Facts.UserCells]);
        Number("user", Users, r => Vectors.From(r.Se.Count, user => user));
        Number("pilot", Users, r => r[Facts.UserPilots]);
        Se = Variable("se", Users, new("SE of a user", SeUnit), UserSe);
        Sinr = Variable("sinr", Users, new("SINR", "linear"), r =>
            new ReceivedPowers(r[Facts.Signal], r[Facts.Noncoherent], r[Facts.Coherent]).Sinrs());
        Each("signal", Users, new("signal over noise", "linear"), r => r[Facts.Signal]);
        Each("noncoherent", Users, new("non-coherent interference over noise", "linear"), r => r[Facts.Noncoherent]);
        Each("coherent", Users, new("coherent interference over noise", "linear"), r => r[Facts.Coherent]);
        StatusOf(Users, UserStatuses);
        Each("x_m", Users, XLabel, r => [.. r[Facts.PositionsM].Where((_, i) => i % 2 == 0)]);
        Each("y_m", Users, YLabel, r => [.. r[Facts.PositionsM].Where((_, i) => i % 2 == 1)]);
        Variable("sensitivity", Users, SensitivityLabel, r => ForUnserved(r, r[Facts.UserSensitivities], double.NaN));
        Add(new("se_weight", Users, new("weight of the SE", NoUnit), r => r.Weights) { IsIn = s => s.HasWeightColumn });

        Number("cell", Links, r => ByLink(r, r[Facts.UserCells]));
        Number("user", Links, r => r[Facts.LinkUsers]);
        Number("array", Links, r => r[Facts.LinkArrays]);
        Each("nu", Links, new("power coefficient", NoUnit, Symbol: "ν"), r => r[Facts.Nu]);
        Each("power_share", Links, new("share of the cell's power", NoUnit), r => r[Facts.PowerShares]);
        StatusOf(Links, r => ByLink(r, UserStatuses(r)));
        Each("gain_db", Links, new("channel gain", "dB"), r => r[Facts.LinkGainsDb]);
        Variable("power_w", Links, PowerLabel, r => r[Facts.PowersW]);

        Number("cell", Arrays, r => [.. r.Network.Deployment.Arrays.Select(site => site.Cell)]);
        Number("array", Arrays, r => Vectors.From(r.Network.Arrays, array => array));
        Each("users", Arrays, new("users of an array", NoUnit), UsersOfArrays);
        Each("power_w", Arrays, PowerLabel, ArrayPowersW);
        Each("load", Arrays, new("load", OfTheLimit), Loads);
        Each("active", Arrays, new("whether an array is active", NoUnit), IsActive);
        Each("sensitivity", Arrays, SensitivityLabel, r => r[Facts.ArraySensitivities]);
        StatusOf(Arrays, r => Vectors.From(r.Network.Arrays, _ => (int)r.Outcome));
        Each("x_m", Arrays, XLabel, r => [.. r.Network.Deployment.PlacedArrays.Select(site => site.Position.X)]);
        Each("y_m", Arrays, YLabel, r => [.. r.Network.Deployment.PlacedArrays.Select(site => site.Position.Y)]);
    }

    public static Quantity SumSe { get; }

    public static Quantity Se { get; }

    public static Quantity Sinr { get; }

    public static Quantity ConsumedW { get; }

    public static Quantity MbitPerJoule { get; }

    public static IReadOnlyList<Quantity> All => Declared;

    /// <param name="sweep">Null for all that the level can have.</param>
    public static Quantity[] At(Level level, Sweep? sweep) =>
    [
        .. Declared.Where(quantity => level == Level.Summary ? quantity.OverDrops is not null : quantity.Per == level)
            .Where(quantity => sweep is null || quantity.IsIn?.Invoke(sweep) != false),
    ];

    public static bool NeedLinks(Quantity[] wanted) => Array.Exists(wanted, own => own.Per is Links or Arrays);

    private static double[] UserSe(PolicyResult r) => r[Facts.BoundSe] is [_, ..] sampled
        ? sampled
        : Array.ConvertAll(r[Sinr], sinr => SpectralEfficiency.Of(sinr, r[Facts.PreLog][0]));

    private static double? Coverage(PolicyResult r)
    {
        static bool Reaches(double se, double target) => se > 0 && se >= target - (1e-9 * Math.Max(1, target));
        return r.Settings.TargetSe is { } common
            ? r.Se.Zip(r.Weights).Count(user => Reaches(user.First, common * user.Second)) / (double)r.Se.Count
            : null;
    }

    private static double[] UserStatuses(PolicyResult r) =>
        ForUnserved(r, Vectors.From(r.Se.Count, _ => (int)r.Outcome), (int)Status.Unserved);

    private static double[] ForUnserved(PolicyResult r, double[] byUser, double value) =>
        Vectors.From(byUser.Length, u => Array.BinarySearch(r[Facts.Unserved], (double)u) < 0 ? byUser[u] : value);

    private static double[] ByLink(PolicyResult r, double[] byUser) =>
        Array.ConvertAll(r[Facts.LinkUsers], user => byUser[(int)user]);

    private static double[] UsersOfArrays(PolicyResult r) => r.Network.SumByArray(Vectors.From(r.Se.Count, _ => 1));

    private static double[] ArrayPowersW(PolicyResult r) =>
        Vectors.SumBy(Array.ConvertAll(r[Facts.LinkArrays], array => (int)array), r.Network.Arrays, r[Facts.PowersW]);

    private static double[] Loads(PolicyResult r)
    {
        var (limits, referenceW) = (r.Network.Equipment.Limits, r.Network.Equipment.ReferenceW);
        int[] limitOf = [.. Enumerable.Range(0, r.Network.Arrays).Select(r.Network.LimitOf)];
        var spentW = Vectors.SumBy(limitOf, limits.Length, ArrayPowersW(r));
        return Array.ConvertAll(limitOf, g => spentW[g] > 0 ? spentW[g] / (referenceW * limits[g]) : 0);
    }

    private static double[] IsActive(PolicyResult r) =>
        [.. UsersOfArrays(r).Select((users, array) => users > 0 && !r[Facts.SwitchedOff].Contains(array) ? 1.0 : 0)];

    private static double? ConsumedPower(PolicyResult r) =>
        r.Settings.Energy.ConsumedW(r.Network, r.TotalPowerW!.Value, IsActive(r), r[Se]);

    private static double? EnergyEfficiency(PolicyResult r) =>
        r[ConsumedW] is [> 0 and var consumedW] ? r.SumSe * r.Settings.Energy.BandwidthMhz / consumedW : 0;

    private static double? PeakFronthaul(PolicyResult r) =>
        r.Network.SumByArray(r[Se]).Zip(IsActive(r), (se, isOn) => se * isOn).Max() * r.Settings.Energy.BandwidthMhz;

    private static double? Mean(Summary summary, Quantity quantity) => summary.Mean(quantity);

    private static double? Max(Summary summary, Quantity quantity) => summary.Max(quantity);

    // An infeasible drop has max-min's powers, which would pass for the policy's own.
    private static double? MeanIfFeasible(Summary summary, Quantity quantity) =>
        summary.HasInfeasible ? null : summary.Mean(quantity);

    private static void OfSummary(string name, Label? label, Func<Summary, double?> of) =>
        Add(new(name, Level.Summary, label, _ => []) { OverDrops = (summary, _) => of(summary) });

    private static Quantity OfDrop(
        string name, Label label, Func<PolicyResult, double?> of, Func<Summary, Quantity, double?> over,
        string? mean = null, Func<Sweep, bool>? isIn = null) =>
        Add(new(name, Drops, label, r => [of(r) ?? double.NaN]) { OverDrops = over, MeanName = mean, IsIn = isIn });

    private static Quantity OfEnergy(string name, Label label, Func<PolicyResult, double?> of, string? mean = null) =>
        OfDrop(name, label, of, MeanIfFeasible, mean, isIn: sweep => sweep.HasEnergyColumns);

    private static Quantity Each(string name, Level per, Label label, Func<PolicyResult, double[]> of) =>
        Add(new(name, per, label, of));

    private static Quantity Variable(string name, Level per, Label label, Func<PolicyResult, double[]> of) =>
        Add(new(name, per, label, of) { IsVariable = true });

    private static void Number(string name, Level per, Func<PolicyResult, double[]> fromZero) =>
        Each(name, per, new($"{name} number", NoUnit), r => Array.ConvertAll(fromZero(r), index => index + 1));

    private static void StatusOf(Level per, Func<PolicyResult, double[]> of) =>
        Add(new("status", per, null, of) { Words = Statuses });

    private static Quantity Add(Quantity quantity)
    {
        Declared.Add(quantity);
        return quantity;
    }
}
