using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Forms;
using DaaMimo.Studies;

namespace DaaMimo.Tests.Support;

/// <summary>A power control problem in plain arrays, with its SINRs and loads straight from their formulas.</summary>
/// <param name="Mean">By receiver and beam, relative to the root of the noise power.</param>
/// <param name="User">Of each beam, from 0 and in order.</param>
/// <param name="Share">By limit and beam.</param>
internal sealed record DenseProblem(Complex[,] Mean, double[,] Variance, int[] User, double[,] Share, double[] Limit)
{
    public bool IsCoherent { get; init; } = true;

    public int Users => Mean.GetLength(0);

    private IEnumerable<int> AllBeams => Enumerable.Range(0, User.Length);

    /// <summary>Complex mean gains at every user, over a few decades, under any of the kinds of limits.</summary>
    public static DenseProblem Mild(int seed) => Draw(new(seed), isHard: false);

    /// <summary>A mild problem with several users, several beams for each, and several limits.</summary>
    public static DenseProblem Typical { get; } = Enumerable.Range(0, 1000).Select(Mild)
        .First(problem => problem.Users >= 5 && problem.User.Length >= 3 * problem.Users && problem.Limit.Length > 2);

    /// <summary>Gains over up to 100 dB, K-factors up to 60 dB, SNRs from −40 to 80 dB, and twin users.</summary>
    public static DenseProblem Hard(int seed) => Draw(new(seed), isHard: true);

    public static Algorithm AlgorithmOf(bool bisection) => bisection ? Algorithm.Bisection : Algorithm.Newton;

    public static T[,] Table<T>(int rows, int columns, Func<int, int, T> entry)
    {
        var table = new T[rows, columns];
        for (var i = 0; i < rows * columns; i++)
        {
            table[i / columns, i % columns] = entry(i / columns, i % columns);
        }

        return table;
    }

    public double[] Sinrs(double[] x) => Vectors.From(Users, u =>
    {
        double Coherent(int v) => IsCoherent
            ? Math.Pow(BeamsOf(v).Aggregate(Complex.Zero, (s, e) => s + (Mean[u, e] * x[e])).Magnitude, 2)
            : BeamsOf(v).Sum(e => Math.Pow(Mean[u, e].Magnitude * x[e], 2));
        var others = Enumerable.Range(0, Users).Where(v => v != u).Sum(Coherent);
        return Coherent(u) / (AllBeams.Sum(e => Variance[u, e] * x[e] * x[e]) + others + 1);
    });

    public IEnumerable<double> Loads(double[] x) => Limit.Select((limit, g) => limit > 0 ? AllBeams.Sum(e => Share[g, e] * x[e] * x[e]) / limit : 0);

    public double PeakLoad(double[] x) => Loads(x).Max();

    public double[] ForAll(double value) => Vectors.From(Users, _ => value);

    public int[] BeamsOf(int user) => [.. AllBeams.Where(e => User[e] == user)];

    public PowerProblem ToProblem(bool bisection = false, double tolerance = 1e-6, StepLimits steps = null)
    {
        var users = Enumerable.Range(0, Users);
        int[][] twice = [.. users.Select(v => users.Where(u => u != v).SelectMany(u => new[] { u, u }).ToArray())];
        var beams = new Beams([.. users.Select(v => BeamsOf(v).Length)], twice, Arena.Heap)
        {
            Form = IsCoherent ? SinrForm.Coherent : SinrForm.NonCoherent,
        };
        beams.Noncoherent.Fill((e, u) => Variance[u, e]);
        foreach (var e in AllBeams)
        {
            beams.Signal[e] = Mean[User[e], e].Real;
            foreach (var (k, u) in twice[User[e]].Index())
            {
                beams.Coherent[User[e]][e - beams.First(User[e]), k] = k % 2 == 0 ? Mean[u, e].Real : Mean[u, e].Imaginary;
            }
        }

        BeamShare[] Members(int g) => [.. AllBeams.Where(e => Share[g, e] > 0).Select(e => new BeamShare(e, Share[g, e]))];
        var limits = new PowerLimits(User.Length, Limit, [.. Enumerable.Range(0, Limit.Length).Select(Members)]);
        return new(beams, limits, new(AlgorithmOf(bisection), tolerance, steps ?? new()), Workers.Single);
    }

    private static DenseProblem Draw(Random random, bool isHard)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double Below(double maxDb) => Math.Pow(10, -maxDb * random.NextDouble() / 10);

        int users = Pick(1, 2, 3, 5, 8), arrays = Pick(1, 2, 3, 6);
        var isSparse = Pick(false, true);
        var links = Enumerable.Range(0, users)
            .SelectMany(v => Enumerable.Range(0, arrays).Select(array => (User: v, Array: array)))
            .Where(link => !isSparse || link.Array == link.User % arrays || random.Next(2) == 0)
            .ToArray();
        var snr = Math.Pow(10, (isHard ? Pick(-40, 0, 20, 40, 60, 80) : Pick(0, 10, 20)) / 10.0);
        var spreadDb = isHard ? Pick(0, 10, 40, 100) : 20;
        var scattered = isHard ? Pick(1, 0.1, 1e-2, 1e-4, 1e-6) : Pick(1, 0.1);
        var leaking = isHard ? Pick(1, 1, 0.3, 1e-2) : 0.5;
        var hasTwins = isHard && Pick(false, false, true);
        var gains = Table(users, arrays, (_, _) => snr * Below(spreadDb));

        // A twin has the channel of the user before it.
        double Gain(int u, int e) => gains[hasTwins && u == 1 ? 0 : u, links[e].Array];
        Complex Leakage(int u, int e) => hasTwins && u + links[e].User == 1
            ? 1
            : Complex.FromPolarCoordinates(leaking * random.NextDouble(), Math.Tau * random.NextDouble());
        var mean = Table(users, links.Length, (u, e) => Math.Sqrt(Gain(u, e)) * (u == links[e].User ? 1 : Leakage(u, e)));
        var variance = Table(users, links.Length, (u, e) => scattered * Gain(u, e) * Below(10));

        double[] Row(Func<int, double> share) => Vectors.From(links.Length, share);
        double[][] total = [Row(_ => 1)];
        double[][] perArray = [.. Enumerable.Range(0, arrays).Select(a => Row(e => links[e].Array == a ? 1 : 0))];
        double[][] perBeam = [.. Enumerable.Range(0, links.Length).Select(own => Row(e => e == own ? Below(10) : 0))];
        double[][] weighted = [.. Enumerable.Range(0, 4).Select(g => Row(e => e % 4 == g ? 1 : Pick(0, Below(30))))];
        var rows = Array.FindAll(Pick(total, perArray, perBeam, weighted, [.. perArray, .. total]), row => row.Max() > 0);
        var share = Table(rows.Length, links.Length, (g, e) => rows[g][e]);
        var limit = Vectors.From(rows.Length, _ => Below(isHard ? 20 : 3));
        return new(mean, variance, Array.ConvertAll(links, link => link.User), share, limit);
    }

    /// <summary>The limits come from the links, without the solvers' own account of them.</summary>
    public static DenseProblem Of(PreparedDrop drop)
    {
        var (network, beams) = (drop.Network, drop.Beams);
        var perArray = drop.Settings.Scenario.Get(Keys.Limit) == PowerLimit.PerArray;
        var limit = perArray ? network.Equipment.ArrayPowers : network.Equipment.CellPowers;
        var share = new double[limit.Length, beams.Count];
        foreach (var (link, array) in network.Links.ArrayOf.Index())
        {
            var group = perArray ? array : network.Deployment.Arrays[array].Cell;
            share[group, drop.Precoded.BeamOf(link)] += drop.Precoded.Share[link];
        }

        var mean = Table(beams.Users, beams.Count, (u, e) => beams.Mean(e, u));
        var variance = Table(beams.Users, beams.Count, (u, e) => beams.Noncoherent[e, u]);
        return new(mean, variance, beams.UserOf, share, limit) { IsCoherent = network.Transmission.IsCoherent };
    }
}
