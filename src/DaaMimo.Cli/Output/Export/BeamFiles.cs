using System.Numerics;
using DaaMimo.Precoding;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>What power control works from, for users to load into a solver of their own.</summary>
internal static class BeamFiles
{
    /// <summary>χ, ζ and ξ. Pairs with no path are listed with zeros, as in the rows of `run --level links`.</summary>
    public static ExportFile[] ClosedForm { get; } =
    [
        ExportFile.Csv("chi.csv", drop => Terms(drop, [0]), [.. LinkColumns, Chi]),
        ExportFile.Csv("zeta.csv", AtEachReceiver, [Receiver, .. LinkColumns, Zeta]),
        ExportFile.Csv("xi.csv", AtEachCopilotUser, [Receiver, .. LinkColumns, Xi, XiImaginary]),
    ];

    /// <summary>L, m and s of each beam of unit power.</summary>
    public static ExportFile[] Moments { get; } =
    [
        ExportFile.Csv(
            "beams.csv",
            Parts,
            Column<Part>.Ordinal("beam", row => row.Beams.BeamOf(row.Link)),
            Column<Part>.Ordinal("user", row => row.User),
            Column<Part>.Ordinal("array", row => row.Beams.Links.ArrayOf[row.Link]),
            Column<Part>.Exact("share", row => row.Beams.Share[row.Link])),
        ExportFile.Csv(
            "moments.csv",
            AllMoments,
            Column<Moment>.Ordinal("receiver", row => row.Receiver),
            Column<Moment>.Ordinal("beam", row => row.Beam),
            Column<Moment>.Exact("mean", row => row.Mean.Real),
            Column<Moment>.Exact("variance", row => row.Variance),
            Column<Moment>.Exact("mean_imag", row => row.Mean.Imaginary)),
    ];

    /// <summary>It needs maximum ratio, an own mean gain that equals χ, and no mean gain off the pilot.</summary>
    public static bool FitThePapersFormula(Scenario scenario) =>
        scenario is { Precoder.HasClosedForm: true, HasFixedPhases: false, IsCoherent: true, PhaseErrorDeg: 0 }
        && scenario.Get(Keys.ChannelEstimator) is not (Estimator.Ls or Estimator.EwMmse);

    private static Column<Term>[] LinkColumns =>
        [Column<Term>.Ordinal("user", row => row.User), Column<Term>.Ordinal("array", row => row.Array)];

    private static Column<Term> Receiver => Column<Term>.Ordinal("receiver", row => row.Receiver);

    private static Column<Term> Chi => TermColumn("chi", row => row.Terms.Chi[row.Link]);

    private static Column<Term> Zeta => TermColumn("zeta", row => row.Terms.Zeta(row.Link, row.Served));

    private static Column<Term> Xi => TermColumn("xi", row => row.Terms.Xi(row.Link, row.Served).Real);

    private static Column<Term> XiImaginary =>
        TermColumn("xi_imag", row => row.Terms.Xi(row.Link, row.Served).Imaginary);

    private static Column<Term> TermColumn(string name, Func<Term, double> value) =>
        Column<Term>.Exact(name, row => row.Link < 0 ? 0 : value(row));

    private static IEnumerable<Term> Terms(PreparedDrop drop, IEnumerable<int> receivers)
    {
        var (terms, links) = (drop.Precoded, drop.ListedLinks);
        return receivers.SelectMany(_ => links, (receiver, link) =>
            new Term(terms, link.User, link.Array, link.Link, drop.NumberOf(receiver), receiver));
    }

    private static IEnumerable<Term> AtEachReceiver(PreparedDrop drop) =>
        Terms(drop, Enumerable.Range(0, drop.Network.Users));

    private static IEnumerable<Term> AtEachCopilotUser(PreparedDrop drop) =>
        AtEachReceiver(drop).Where(row => drop.FullNetwork.Links.CopilotUsers[row.User].Contains(row.Receiver));

    private static IEnumerable<Part> Parts(PreparedDrop drop) => Enumerable.Range(0, drop.Network.Links.Count)
        .Select(link => new Part(drop.Precoded, link, drop.FullNetwork.Links.UserOf[link]));

    private static IEnumerable<Moment> AllMoments(PreparedDrop drop)
    {
        var (beams, noise) = (drop.Beams, drop.Precoded.Noise);
        for (var receiver = 0; receiver < beams.Users; receiver++)
        {
            for (var beam = 0; beam < beams.Count; beam++)
            {
                var mean = beams.Mean(beam, receiver) * Math.Sqrt(noise);
                var variance = beams.Noncoherent[beam, receiver] * noise;
                yield return new(drop.NumberOf(receiver), beam, mean, variance);
            }
        }
    }

    /// <param name="Served">The receiver's number among the served users.</param>
    private sealed record Term(PrecodedBeams Terms, int User, int Array, int Link, int Receiver, int Served);

    private sealed record Part(PrecodedBeams Beams, int Link, int User);

    private sealed record Moment(int Receiver, int Beam, Complex Mean, double Variance);
}
