using DaaMimo.Channels;
using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>The way of one drop: Scenario → Network → Beams → Allocation → results.</summary>
internal sealed class DropSolver(Sweep sweep, Workers workers)
{
    public Workers Workers => workers;

    public Timings Timings { get; init; } = new();

    public StepLimits StepLimits { get; init; } = new();

    public PreparedDrop Prepare(DropId id)
    {
        try
        {
            var scenario = sweep.At(id.Point);
            var network = Timings.Measure("network", () => NetworkBuilder.Build(scenario, id.Drop));
            var beams = Timings.Measure("coefficients", () => FormBeams(scenario, network));
            var limits = new PowerLimits(network, scenario.Get(Keys.Limit));
            return new(scenario, network, new(beams, limits, workers) { StepLimits = StepLimits });
        }
        catch (InputException error)
        {
            throw new InputException(error.Message + sweep.Occasion(id.Point, id.Drop));
        }
    }

    public DropResult Solve(DropId id, bool withLinks)
    {
        var drop = Prepare(id);
        var (scenario, network, problem) = drop;
        var terms = new PaperTerms(network, problem.Beams);
        var layout = Describe(network, withLinks);
        int[] links = [.. layout.LinkUsers.Select((user, i) => network.Links.Find(user, layout.LinkArrays[i]))];
        return new(sweep, id, layout, Array.ConvertAll(scenario.Get(Keys.PowerPolicies), policy =>
        {
            var (amplitudes, status, gap) = Timings.Measure(Names.Of(policy), () => drop.Allocate(policy));
            var result = new PolicyResult(
                policy,
                status,
                gap,
                problem.Limits.PeakLoad(amplitudes),
                network.Radio.DataShare,
                problem.Beams.Receive(amplitudes),
                Array.ConvertAll(links, link => link < 0 ? 0 : terms.Nu(link, amplitudes[link])),
                Array.ConvertAll(links, link => link < 0 ? 0 : amplitudes[link] * amplitudes[link]));
            return result.SumSe > 0 && double.IsFinite(result.SumSe + result.PeakLoad + (gap ?? 0) + Vectors.Sum(result.Nu))
                ? result
                : throw new InputException(new Place(scenario.Source), $"the gains and powers are too extreme to compute {result.Policy} with.{sweep.Occasion(id.Point, id.Drop)}");
        }));
    }

    private Beams FormBeams(Scenario scenario, Network network)
    {
        try
        {
            return ClosedForm.Compute(network, workers);
        }
        catch (SingularPilotException singular)
        {
            const string Consequence = "at which the pilot's covariance cannot be factored";
            throw GainErrors.TooStrong(scenario, network.Radio, network.GainDb, singular.Pair, Consequence);
        }
    }

    private static DropLayout Describe(Network network, bool withLinks)
    {
        var cells = Array.ConvertAll(network.Deployment.Users, user => user.Cell);
        var arrays = withLinks ? Array.ConvertAll(cells, cell => network.Deployment.ArraysOfCell[cell]) : [];
        return new(cells, network.Pilots, [.. arrays.SelectMany((own, user) => own.Select(_ => user))], [.. arrays.SelectMany(own => own)]);
    }
}
