using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Networks.Propagation;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>What to say if there is too little memory for something.</summary>
internal sealed record Shortage(Place Place, string What, string Advice);

/// <summary>Roughly what one drop needs, from its sizes alone. A sampler adds its <see cref="SamplerMemory"/>.</summary>
internal static class MemoryEstimate
{
    /// <summary>The machine's memory, or the limit of the container or job if that is less.</summary>
    public static double AvailableBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The runtime, the young heap and the results that wait.</summary>
    public const double FixedBytes = 80e6;

    public static double DropBytes(Deployment deployment, Scenario scenario)
    {
        double users = deployment.Users.Length, arrays = deployment.Arrays.Length, lags = Scattering.Of(scenario).Lags(scenario.MostAntennas);
        var precoder = Settings.ForPrecoding(scenario);
        double links = deployment.MostLinks, beams = precoder.IsJoint ? users : links;
        double cellArrays = deployment.ArraysOfCell.Max(own => own.Length), groups = scenario.Get(Keys.Limit) == PowerLimit.PerArray ? arrays : deployment.Cells.Count;
        var sharers = users / Math.Min(users, scenario.Get(Keys.PilotLength) ?? deployment.UsersOfCell.Max(own => own.Length));
        var orders = Bessel.Orders(2 * Math.PI * scenario.Get(Keys.SpacingWavelengths) * lags);

        var correlated = !scenario.HasCorrelatedShadowing ? 0 : scenario.Get(Keys.Shadowing) == ShadowingModel.TwoComponent ? Math.Max(arrays, users) : users;
        var network = (2 * arrays * users) + (correlated * (correlated + (2 * arrays)));
        var covariances = (orders * ((lags / 2) + 400)) + (2 * lags * users) + (3 * lags * lags);
        covariances += scenario.ElevationSpreadDeg is null ? 0 : (double)orders * orders / 4;
        var coefficients = beams * (users + sharers) * (precoder.HasClosedForm ? 1 : 2);
        var iterative = Keys.Tolerance.AppliesTo(scenario);
        var newton = (6 * users * users) + (10 * groups * groups) + (beams * ((groups / 4) + (9 * sharers)));
        var bisection = (13 * links) + (beams * ((13 * (users + sharers)) + (2 * groups) + (2 * cellArrays))) + (4 * Math.Pow(users + groups, 2));
        var solver = Keys.MaxMinSolver.AppliesTo(scenario) && scenario.Get(Keys.MaxMinSolver) == Solver.Bisection ? bisection : iterative ? newton : 0;
        return sizeof(double) * (network + covariances + coefficients + solver);
    }

    public static void Require(double bytes, Shortage shortage)
    {
        if (FixedBytes + bytes > AvailableBytes)
        {
            throw new InputException(
                shortage.Place, $"{shortage.What} needs about {Describe(FixedBytes + bytes)} of memory, but this machine has {Describe(AvailableBytes)}. {shortage.Advice}");
        }
    }

    public static string Describe(double bytes) => bytes < 1e9 ? $"{Numbers.Fixed(bytes / 1e6, 0)} MB" : $"{Numbers.Fixed(bytes / 1e9, 1)} GB";
}
