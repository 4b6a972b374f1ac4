using DaaMimo.Channels;
using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Optimal;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Studies;

/// <summary>The steps of one drop: Scenario → Network → Beams → Allocation → results.</summary>
internal sealed class DropSolver(Study study, Workers workers)
{
    public Workers Workers => workers;

    public Timings Timings { get; init; } = new();

    public StepLimits StepLimits { get; init; } = new();

    /// <summary>Whether the rows list the arrays.</summary>
    public bool ListsArrays { get; init; }

    /// <summary>Whether the rows need <see cref="DropLayout.Arrays"/> or the weights.</summary>
    public bool NeedsEquipment(Scenario scenario) => ListsArrays || study.HasEnergyColumns || scenario.HasWeights;

    /// <summary>The drop lives as long as the arena.</summary>
    /// <param name="progress">Told the share that is done of a long search.</param>
    public PreparedDrop Prepare(DropId id, Arena arena, Action<double>? progress = null) => NamingTheDrop(id, () =>
    {
        var scenario = study.Sweep.At(id.Point);
        var served = new ServedUsers(Stage("network", () => study.NetworkOf(id)));
        var (precoded, sample, optimum) = Stage("coefficients", () =>
            NamingTheCause(scenario, id.Drop, served, () => FormBeams(scenario, served.Network, arena, progress)));
        var limits = precoded.Limits(scenario.Get(Keys.Limit));
        var problem = new PowerProblem(precoded.Beams, limits, Settings.ForSolvers(scenario, StepLimits), workers)
        {
            Weights = served.Network.Deployment.Weights,
            Starts =
            [
                () => ClosedFormPolicies.EqualPerCell(limits, precoded.Chi, precoded.Cells),
                () => ClosedFormPolicies.Fractional(limits, precoded.Chi, exponent: 0.5),
            ],
        };
        return new PreparedDrop(scenario, id.Drop, served, precoded, problem, sample) { Optimum = optimum };
    });

    public (DropLayout Layout, PolicyResult[] Results) Solve(
        DropId id, Policy[] policies, bool withLinks, Action<double>? progress = null)
    {
        using var arena = new Arena();
        var drop = Prepare(id, arena, progress);
        var links = withLinks ? drop.ListLinks() : [];
        var results = NamingTheDrop(id, () => Solve(drop, policies, links));
        var layout = DropLayout.Of(drop, links);
        return (NeedsEquipment(drop.Scenario) ? layout.WithEquipment(drop.Scenario, drop.FullNetwork) : layout, results);
    }

    private static bool IsSound(PolicyResult result)
    {
        double[] numbers = [result.SumSe, result.PeakLoad, result.Gap ?? 0, result.SeStderr ?? 0, .. result.Details.Nu];
        return double.IsFinite(Vectors.Sum(numbers)) && (result.SumSe > 0 || result.Details.Policy == Policy.Given);
    }

    private T Stage<T>(string name, Func<T> work)
    {
        Heap.MakeRoomFor(study.DropsAtOnce(workers) * study.Preflight.DropBytes);
        return Timings.Measure(name, work);
    }

    private T NamingTheDrop<T>(DropId id, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException(error.Message + study.Sweep.Context(id.Point, id.Drop));
        }
    }

    private PolicyResult[] Solve(PreparedDrop drop, Policy[] policies, ListedLink[] links)
    {
        var allocations = Array.ConvertAll(policies, policy => Stage(Names.Of(policy), () => drop.Allocate(policy)));
        var records = policies.Select((policy, i) => PolicyRecord.Of(drop, policy, allocations[i], links));
        if (drop.Scenario.Get(Keys.Bound) != SeBound.Hardening)
        {
            var se = Stage("bound", () => NamingTheCause(drop.Scenario, drop.Drop, drop.Served, () =>
                drop.SampleBound(allocations, workers)));
            records = records.Select((record, i) => record.UnderBound(drop, se[i], se[policies.Length + i]));
        }

        PolicyResult[] results = [.. records.Select(record => new PolicyResult(record))];
        return Array.Find(results, result => !IsSound(result)) is not { } unsound ? results : throw new InputException(
            new Place(drop.Scenario.Source), $"the gains and powers are too extreme to compute {unsound.Policy} with.");
    }

    private (PrecodedBeams, Sample?, Optimum?) FormBeams(
        Scenario scenario, Network network, Arena arena, Action<double>? progress)
    {
        var precoder = Settings.ForPrecoding(scenario);
        if (precoder.HasClosedForm)
        {
            return (ClosedForm.Compute(network, workers, arena), null, null);
        }

        if (!precoder.IsOptimal)
        {
            var (beams, sample) = Sampler.Compute(network, precoder, workers);
            return (beams, sample, null);
        }

        var tolerance = scenario.Get(Keys.PrecodingTolerance);
        var options = new OptimalOptions(scenario.Get(Keys.Limit), tolerance, StepLimits.Passes, progress);
        var optimum = new OptimalPrecoding(network, precoder, options, workers).Solve();
        return (optimum.Pass.Beams, optimum.Pass.Sample, optimum);
    }

    private static T NamingTheCause<T>(Scenario scenario, int drop, ServedUsers served, Func<T> work)
    {
        var network = served.Network;
        try
        {
            return work();
        }
        catch (SingularPilotException singular)
        {
            const string Consequence = "at which the pilot's covariance cannot be factored";
            var pair = (singular.Pair.Array, served.NumberOf(singular.Pair.User));
            throw GainErrors.TooStrong(scenario, drop, network.Radio, served.FullNetwork.GainDb, pair, Consequence);
        }
        catch (ZeroForcingException failure)
        {
            throw PrecodingChecks.Explain(scenario, served, failure);
        }
    }
}
