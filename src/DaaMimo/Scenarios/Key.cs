namespace DaaMimo.Scenarios;

/// <summary>The steps from a scenario to its results, in order. Those up to Links make the network.</summary>
internal enum Stage
{
    Drops, // How many networks are drawn.
    Cells, // Their shape, size and number.
    Sites, // The positions of the arrays and users.
    Distances, // From each array to each user, given their positions.
    Gains, // The large-scale fading.
    Assignment, // Each user's cell and pilot.
    Links, // The pilot SNR, and who serves whom.
    Channels, // The covariances and their estimators.
    Precoding,
    Power, // The limits, the policies, and the SE that follows.
}

/// <summary>How a figure names a key or a column.</summary>
/// <param name="Noun">What follows a named value in a legend, as in "greedy pilots".</param>
internal sealed record Label(string Name, string? Unit, string? Symbol = null, string? Noun = null)
{
    public const string? NoUnit = null;
    public const string Degrees = "°", SeUnit = "bit/s/Hz";
}

/// <summary>One scenario key. Parsing, sweeps, `check`, `export`, figures and the docs all follow from this.</summary>
internal abstract class Key
{
    public required string Name { get; init; }

    public required ValueKind Kind { get; init; }

    /// <summary>The default wherever <see cref="Derived"/> gives none. Null for a key that is optional.</summary>
    public required object? Default { get; init; }

    /// <summary>The stage that reads the key. If several always do, one that an export's files do not hold.</summary>
    public required Stage Stage { get; init; }

    public required Label Label { get; init; }

    /// <summary>Whole sentences that stand alone.</summary>
    public required string Meaning { get; init; }

    public DerivedDefault? Derived { get; init; }

    /// <summary>When the key has an effect; null for always. One that steers policies needs one of them.</summary>
    public Condition? Needs { get => field ??= OnlyFor is [] || AppliesAlways ? null : AnyOf(OnlyFor); init; }

    public bool AppliesAlways { get; init; }

    /// <summary>Further stages that read the key in some scenarios.</summary>
    public (Stage Stage, Func<Scenario, bool> When)[] AlsoShapes { get; init; } = [];

    /// <summary>The policies that it steers, if it changes no other's powers. A checkpoint keeps those.</summary>
    public Policy[] OnlyFor => field ??= PolicyTraits.SteeredBy(this);

    /// <summary>Whether giving it adds the energy columns. Its default is then never written out for the user.</summary>
    public bool AddsEnergyColumns { get; init; }

    public bool CanBeSwept { get; init; }

    /// <summary>Whether it says how files are read. It is then parsed before them, and cannot be swept.</summary>
    public bool IsFileOption { get; init; }

    /// <summary>The part of the name before the dot, or nothing.</summary>
    public string Section => Name.Split('.') is [var section, _] ? section : "";

    public string ShortName => Name.Split('.')[^1];

    /// <summary>If not, points that differ only in this key share one check of their network.</summary>
    public bool ShapesNetwork => Stage <= Stage.Links || AlsoShapes.Any(also => also.Stage <= Stage.Links);

    public IEnumerable<Stage> StagesIn(Scenario scenario) =>
        AlsoShapes.Where(also => also.When(scenario)).Select(also => also.Stage).Prepend(Stage);

    public bool AppliesTo(Scenario scenario) => Needs?.Holds(scenario) ?? true;

    public string DescribeDefault() => Derived?.Rule ?? (Default is null ? "none" : ValueKind.Format(Default));

    public override string ToString() => Name;

    private static Condition AnyOf(Policy[] policies)
    {
        // An optimal scheme finds max-min's powers by its own search.
        var exception = policies.Contains(Policy.MaxMin) ? ", unless the scheme is an optimal one" : "";
        var text = $"the policy {Names.Alternatives([.. policies.Select(one => Names.Of(one))])}{exception}";
        return new(text, s => policies.Any(s.Lists) && !s.Precoder.IsOptimal);
    }
}

/// <summary>A key whose value is a <typeparamref name="T"/>.</summary>
internal sealed class Key<T> : Key;

/// <summary>A default that follows from other keys.</summary>
/// <param name="Value">Gives null where the constant default holds, or where the value depends on the network.</param>
internal sealed record DerivedDefault(string Rule, Func<Scenario, object?> Value);

/// <param name="Text">Completes "It applies only with".</param>
internal sealed record Condition(string Text, Func<Scenario, bool> Holds);
