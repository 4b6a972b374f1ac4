namespace DaaMimo.Studies.Results;

internal enum Level { Summary, Drops, Users, Links, Arrays }

/// <summary>One column of results. Rows, summaries, labels and the work that a run does follow from this.</summary>
/// <param name="per">What it has a value for.</param>
/// <param name="of">Those values for one policy in one drop: NaN for one that is missing, and empty if all are.</param>
internal sealed class Quantity(string name, Level per, Label? label, Func<PolicyResult, double[]> of)
{
    public string Name => name;

    public Level Per => per;

    public Label? Label => label;

    /// <summary>The label's name where the rows are means over several drops, if that differs.</summary>
    public string? MeanName { get; init; }

    /// <summary>Its value in a summary. Null for a quantity that summaries do not have.</summary>
    public Func<Summary, Quantity, double?>? OverDrops { get; init; }

    /// <summary>Which studies have it; null for all.</summary>
    public Func<Sweep, bool>? IsIn { get; init; }

    /// <summary>For a quantity that is text, the word that each value stands for.</summary>
    public string[]? Words { get; init; }

    /// <summary>Whether an array file has it for each policy.</summary>
    public bool IsVariable { get; set; }

    public double[] Of(PolicyResult result) => of(result);
}
