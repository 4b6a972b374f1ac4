using DaaMimo.Channels;
using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>The way of one drop: Scenario → Network → SinrCoefficients → Allocation → results.</summary>
internal sealed class DropSolver(Sweep sweep, Workers workers)
{
    public Workers Workers => workers;

    public Timings Timings { get; init; } = new();

    public StepLimits StepLimits { get; init; } = new();

    public (Network Network, PowerProblem Problem) Prepare(DropId id)
    {
        try
        {
            var network = Timings.Measure("network", () => new Network(new(sweep.At(id.Point), id.Drop)));
            var coefficients = Timings.Measure("coefficients", () => MmseTerms.Compute(network, workers));
            return (network, new(coefficients, new(network), workers) { StepLimits = StepLimits });
        }
        catch (InputException error)
        {
            throw new InputException(error.Message + sweep.Occasion(id.Point, id.Drop));
        }
    }

    public Allocation Allocate(Policy policy, Network network, PowerProblem problem) =>
        Timings.Measure(Names.Of(policy), () => Policies.Allocate(policy, problem, network.Scenario));

    public DropResult Solve(DropId id, bool withLinks)
    {
        var (network, problem) = Prepare(id);
        var layout = Describe(network, withLinks);
        int[] links = [.. layout.LinkUsers.Select((user, i) => network.Links.Find(user, layout.LinkArrays[i]))];
        return new(sweep, id, layout, Array.ConvertAll(network.Scenario.Get(Keys.PowerPolicies), policy =>
        {
            var (amplitudes, status, gap) = Allocate(policy, network, problem);
            var result = new PolicyResult(
                policy,
                status,
                gap,
                problem.Limits.PeakLoad(amplitudes),
                network.DataShare,
                problem.Coefficients.Receive(amplitudes),
                Array.ConvertAll(links, link => link < 0 ? 0 : problem.Coefficients.Nu(link, amplitudes[link])),
                Array.ConvertAll(links, link => link < 0 ? 0 : amplitudes[link] * amplitudes[link]));
            return result.SumSe > 0 && double.IsFinite(result.SumSe + result.PeakLoad + (gap ?? 0) + Vectors.Sum(result.Nu))
                ? result
                : throw new InputException(new Place(network.Scenario.Source), $"the gains and powers are too extreme to compute {result.Policy} with.{sweep.Occasion(id.Point, id.Drop)}");
        }));
    }

    private static DropLayout Describe(Network network, bool withLinks)
    {
        var cells = Array.ConvertAll(network.Deployment.Users, user => user.Cell);
        var arrays = withLinks ? Array.ConvertAll(cells, cell => network.Deployment.ArraysOfCell[cell]) : [];
        return new(cells, network.Pilots, [.. arrays.SelectMany((own, user) => own.Select(_ => user))], [.. arrays.SelectMany(own => own)]);
    }
}
