namespace DaaMimo.Scenarios;

/// <summary>All that is known about one scenario key. Reading, overrides, sweeps, `check` and the docs follow from it.</summary>
internal abstract class Key(string name, ValueKind kind, object? constantDefault, string meaning)
{
    public string Name => name;

    public ValueKind Kind => kind;

    /// <summary>The default wherever <see cref="Derived"/> gives none. Null for a key that is optional.</summary>
    public object? Default => constantDefault;

    public string Meaning => meaning;

    public DerivedDefault? Derived { get; init; }

    /// <summary>When the key has an effect; null for always.</summary>
    public Condition? Needs { get; init; }

    /// <summary>The policies that the key steers, if it changes nothing else. A checkpoint keeps the others' results.</summary>
    public Policy[]? OnlyFor
    {
        get;
        init
        {
            var policies = field = value!;
            Needs = new($"the policy {Names.Alternatives([.. policies.Select(policy => Names.Of(policy))])}", s => policies.Any(s.Lists));
            ShapesNetwork = false;
        }
    }

    public bool CanBeSwept { get; init; } = true;

    /// <summary>False if points that differ only in this key need not each have their network checked beforehand.</summary>
    public bool ShapesNetwork { get; init; } = true;

    public bool AppliesTo(Scenario scenario) => Needs?.Holds(scenario) ?? true;

    public string DescribeDefault() => Derived?.Rule ?? (Default is null ? "none" : ValueKind.Format(Default));

    public override string ToString() => name;
}

/// <summary>A key whose value is a <typeparamref name="T"/>.</summary>
internal sealed class Key<T>(string name, ValueKind kind, object? constantDefault, string meaning) : Key(name, kind, constantDefault, meaning);

/// <summary>A default that follows from other keys.</summary>
/// <param name="Value">Gives null if it has no say, or if it takes the network to know.</param>
internal sealed record DerivedDefault(string Rule, Func<Scenario, object?> Value);

internal sealed record Condition(string Text, Func<Scenario, bool> Holds);
