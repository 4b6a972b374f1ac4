using DaaMimo.Channels;
using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Bounds;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>The steps of one drop: Scenario → Network → Beams → Allocation → results.</summary>
internal sealed class DropSolver(Study study, Workers workers)
{
    public Workers Workers => workers;

    public Timings Timings { get; init; } = new();

    public StepLimits StepLimits { get; init; } = new();

    public DropResult Begin(DropId id) => new(study, id, StepLimits);

    public Network BuildNetwork(DropResult begun) => Stage("network", begun, () => begun.Network);

    /// <summary>The drop with its beams, which live as long as the arena.</summary>
    /// <param name="progress">Told the share that is done of a long search.</param>
    public PreparedDrop Prepare(DropResult begun, Arena arena, Action<double>? progress = null)
    {
        var network = BuildNetwork(begun);
        var drop = new PreparedDrop(begun.Settings, begun.Id.Drop, network, workers, arena) { Progress = progress };
        Stage("coefficients", begun, () => drop.Precoded);
        return drop;
    }

    public PolicyResult[] Solve(DropResult begun, PreparedDrop drop, Policy[] policies, bool withLinks)
    {
        var allocations = Array.ConvertAll(policies, own => Stage(Names.Of(own), begun, () => drop.Allocate(own)));
        var bounds = begun.Settings.Bound is not SeBound.Hardening and var bound && !drop.Network.IsOutage
            ? Stage("bound", begun, () => new SampledBound(drop.Plan, bound).Compute(allocations, workers))
            : null;
        Timings.Note(drop.Plan.Taken);
        return [.. policies.Select((policy, i) =>
        {
            var solved = new Solved(drop, allocations[i].Precoded, allocations[i].Allocation, bounds?[i]);
            var facts = Facts.All.Where(fact => withLinks || !fact.NeedsLinks);
            return RequireSound(new(begun, policy, facts.ToDictionary(fact => fact.Tag, fact => fact.Of(solved))));
        })];
    }

    private PolicyResult RequireSound(PolicyResult result)
    {
        double[] numbers = [result.SumSe, result.PeakLoad, result.Gap ?? 0, result.SeStderr ?? 0, .. result[Facts.Nu]];
        var maySendNothing = result.Chosen == Policy.Given || result.Outcome == Status.Unserved;
        var cause = $"the gains and powers are too extreme to compute {result.Policy} with.";
        return double.IsFinite(Vectors.Sum(numbers)) && (result.SumSe > 0 || maySendNothing)
            ? result
            : throw NamingTheDrop(result.Drop.Id, new(new Place(result.Drop.Scenario.Source), cause));
    }

    private InputException NamingTheDrop(DropId id, InputException error) =>
        new(error.Message + study.Sweep.Context(id.Point, id.Drop));

    /// <summary>Times the work, and puts any failure in the user's terms.</summary>
    private T Stage<T>(string name, DropResult drop, Func<T> work)
    {
        try
        {
            Heap.MakeRoomFor(study.DropsAtOnce(workers) * study.Preflight.DropBytes);
            return Timings.Measure(name, work);
        }
        catch (InputException error)
        {
            throw NamingTheDrop(drop.Id, error);
        }
        catch (SingularPilotException singular)
        {
            const string Consequence = "at which the pilot's covariance cannot be factored";
            var pair = (singular.Pair.Array, drop.Network.WithoutUnserved().ByUser[singular.Pair.User].Number);
            var error = GainErrors.TooStrong(drop.Scenario, drop.Id.Drop, drop.Network, pair, Consequence);
            throw NamingTheDrop(drop.Id, error);
        }
        catch (ArithmeticException failure)
        {
            throw NamingTheDrop(drop.Id, new(new Place(drop.Scenario.Source), failure.Message));
        }
        catch (ZeroForcingException failure)
        {
            throw NamingTheDrop(drop.Id, PrecodingChecks.Explain(drop.Scenario, failure));
        }
    }
}
