using DaaMimo.PowerControl;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies.Results;

/// <summary>One policy at one point, over all its drops. They come in order, so rounding is reproducible.</summary>
/// <param name="baseline">That of the first policy, if this is another.</param>
internal sealed class Summary(PolicyResult first, int drops, Summary? baseline)
{
    private readonly Dictionary<Quantity, RunningStatistics> _statistics =
        Quantities.At(Level.Drops, first.Drop.Sweep).ToDictionary(quantity => quantity, _ => new RunningStatistics());

    public int Point { get; } = first.Drop.Id.Point;

    public string Policy { get; } = first.Policy;

    public int Drops { get; private set; }

    public bool HasInfeasible { get; private set; }

    public LowPercentile P05 { get; } = new(0.05, drops, first.Se.Count);

    /// <summary>For each point, as soon as its last drop is in, a summary for each policy.</summary>
    public static IEnumerable<Summary[]> Of(IEnumerable<DropResult> results, int drops)
    {
        Summary[] point = [];
        foreach (var result in results)
        {
            point = result.Drop == 1 ? new Summary[result.Policies.Count] : point;
            foreach (var (policy, own) in result.Policies.Index())
            {
                (point[policy] ??= new(own, drops, point[0])).Add(own);
            }

            if (result.Drop == drops)
            {
                yield return point;
            }
        }
    }

    /// <summary>Null unless every drop has a value.</summary>
    public double? Mean(Quantity quantity) => _statistics[quantity] is var all && all.Count == Drops ? all.Mean : null;

    public double? Max(Quantity quantity) => _statistics[quantity] is { Count: > 0 } all ? all.Maximum : null;

    /// <summary>A drop with no value counts as 0.</summary>
    public double? RootMeanSquare(Quantity quantity) => _statistics[quantity] is { Count: > 0 } all
        ? Math.Sqrt(((all.Mean * all.Mean) + (all.Count > 1 ? all.PopulationVariance : 0)) * all.Count / Drops)
        : null;

    public double? Stderr(Quantity quantity) =>
        Drops > 1 ? _statistics[quantity].StandardDeviation / Math.Sqrt(Drops) : null;

    public double? GainPct(Quantity quantity) =>
        (baseline ?? this).Mean(quantity) is > 0 and var basis ? 100 * ((Mean(quantity) / basis) - 1) : null;

    private void Add(PolicyResult result)
    {
        Drops++;
        HasInfeasible |= result.Outcome == Status.Infeasible;
        foreach (var (quantity, statistics) in _statistics)
        {
            if (result[quantity] is [var value] && !double.IsNaN(value))
            {
                statistics.Push(value);
            }
        }

        foreach (var se in result[Quantities.Se])
        {
            P05.Add(se, result.Drop.Id.Drop);
        }
    }
}
