using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Forms;

namespace DaaMimo.Studies;

/// <summary>What to say if there is too little memory for something.</summary>
internal sealed record Shortage(Place Place, string What, string Advice);

/// <summary>Roughly what one drop needs, from its sizes alone.</summary>
internal static class MemoryEstimate
{
    /// <summary>The machine's memory, or the limit of the container or job if that is less.</summary>
    public static double AvailableBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The runtime, the young heap and the results that wait.</summary>
    public const double FixedBytes = 80e6;

    /// <summary>The most counts Newton's fallback to convex programs.</summary>
    public static (double Least, double Most) DropBytes(Deployment deployment, Scenario scenario, double samplers = 0)
    {
        var (precoder, meanGains) = (scenario.Precoder, ChannelBuilder.Options(scenario).MeanGains);
        double users = deployment.Users.Length;
        double links = DeploymentBuilder.MaxLinks(scenario, deployment);
        var pilots = scenario.ListedPilotCount ?? scenario.Get(Keys.PilotLength)
            ?? deployment.UsersOfCell.Max(own => own.Length);
        var size = new ProblemSize(
            users,
            Beams: precoder.IsJoint ? users : links,
            Terms: meanGains.Parts * (meanGains.ReachEverybody ? users : users / Math.Min(users, pilots)),
            Groups: scenario.Get(Keys.Limit) == PowerLimit.PerArray ? deployment.Arrays.Length : deployment.Cells.Count,
            Shares: links,
            MaxBeamsOfAUser: deployment.ArraysOfCell.Max(own => own.Length));

        var form = scenario.IsCoherent ? SinrForm.Coherent : SinrForm.NonCoherent;
        var chosen = Keys.MaxMinSolver.AppliesTo(scenario) ? scenario.Get(Keys.MaxMinSolver) : Solver.Newton;
        var algorithm = Settings.AlgorithmOf(chosen);
        var solver = Keys.Tolerance.AppliesTo(scenario) ? algorithm.Bytes(form, size) : (Least: 0, Most: 0);
        var coefficients = size.CoefficientBytes * (precoder.HasClosedForm ? 1 : 2);
        var covariances = CovarianceDoubles(scenario, deployment.Arrays.Length, users);
        var network = sizeof(double) * (NetworkDoubles(deployment, scenario) + covariances);
        var others = network + coefficients + samplers;
        return (others + solver.Least, others + solver.Most);
    }

    /// <summary>The collector needs about as much again as is in use.</summary>
    public static double WithGarbage(double bytes) => 2 * bytes;

    public static void Require(double bytes, Shortage shortage)
    {
        if (FixedBytes + bytes > AvailableBytes)
        {
            throw new InputException(
                shortage.Place,
                $"{shortage.What} needs about {Describe(FixedBytes + bytes)} of memory, "
                + $"but this machine has {Describe(AvailableBytes)}. {shortage.Advice}");
        }
    }

    public static string Describe(double bytes) =>
        bytes < 1e9 ? $"{Numbers.Fixed(bytes / 1e6, 0)} MB" : $"{Numbers.Fixed(bytes / 1e9, 1)} GB";

    private static double NetworkDoubles(Deployment deployment, Scenario scenario)
    {
        double users = deployment.Users.Length, arrays = deployment.Arrays.Length;
        var correlatedSites = !scenario.HasCorrelatedShadowing ? 0
            : scenario.Get(Keys.Shadowing) == ShadowingModel.TwoComponent ? Math.Max(arrays, users)
            : users;

        // Gains and angles, then a whole number for each pair within a cell.
        var pairs = 2 * arrays * users;
        var reachable = deployment.Users.Sum(user => deployment.ArraysOfCell[user.Cell].Length / 2.0);
        return pairs + reachable + (correlatedSites * (correlatedSites + (2 * arrays)));
    }

    private static double CovarianceDoubles(Scenario scenario, double arrays, double users)
    {
        var channel = ChannelBuilder.Options(scenario);
        double antennas = scenario.MaxAntennas, size = CovarianceModel.BlockSize(channel, scenario.MaxAntennas);
        var lags = channel.HasOwnCovariances ? 1 : Math.Min(size, antennas);
        double orders = Bessel.Orders(2 * Math.PI * scenario.Get(Keys.SpacingWavelengths) * lags);
        var elevation = scenario.ElevationSpreadDeg is null && !scenario.IsPlanar ? 0 : orders * orders / 4;
        var columns = 2 * lags * users * (scenario.IsPlanar ? 2 : 1) * (channel.HasLinesOfSight ? 4 : 1);

        // Own covariances are held for all arrays, and the present array's again.
        var denseArrays = channel.HasOwnCovariances ? arrays + 1 : CovarianceModel.IsDense(channel) ? 1 : 0;
        var blocks = channel.Estimator == Estimator.Mmse && denseArrays == 0 ? 3 : 10;
        return (orders * ((lags / 2) + 400)) + elevation + columns + (blocks * size * size)
            + (denseArrays * users * 2 * antennas * antennas);
    }
}
