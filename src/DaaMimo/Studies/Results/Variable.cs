using DaaMimo.Files.Binary;

namespace DaaMimo.Studies.Results;

/// <summary>Which variables of an array file are asked for together.</summary>
internal enum VariableGroup { Network, Results, Coefficients, Always }

/// <summary>One array of a .npz or .mat file.</summary>
/// <param name="Of">Its slice for one drop or problem.</param>
/// <param name="Policy">The one that must be solved for it, if any.</param>
/// <param name="Quantity">The column that has the same numbers, if any.</param>
internal sealed record Variable<T>(
    VariableGroup Group, VariableForm Form, Func<T, double[]> Of, Policy? Policy = null, Quantity? Quantity = null)
{
    /// <summary>What asks for it: its name, its group's, or its policy's.</summary>
    public string[] AskedForBy => [Names.Of(Group), Form.Name.Split('.')[0], Form.Name];
}

internal static class Variables
{
    /// <summary>Names in NumPy and MATLAB have no hyphens.</summary>
    public static string NameOf(Policy policy, string quantity) => $"{Names.Of(policy).Replace('-', '_')}.{quantity}";

    public static Quantity[] QuantitiesOf(Variable<LiveDrop>[] variables) =>
        [.. variables.Select(variable => variable.Quantity).OfType<Quantity>().Distinct()];

    /// <summary>Those that a list asks for, in the order of their declaration.</summary>
    /// <param name="list">Null for the network and the results.</param>
    public static Variable<T>[] Choose<T>(IEnumerable<Variable<T>> declared, string? list, Place place)
    {
        var all = declared.ToArray();
        var asked = list?.Replace('-', '_').Split(',', StringSplitOptions.TrimEntries);
        var known = all.SelectMany(variable => variable.AskedForBy).Distinct().ToArray();
        if (asked?.Except(known).FirstOrDefault() is { } unknown)
        {
            var groups = all.Where(own => own.Group != VariableGroup.Always)
                .GroupBy(own => Names.Of(own.Group), own => own.Form.Name)
                .Select(group => $"\n  {group.Key}: {string.Join(", ", group)}");
            var cause = $"there is no variable {Names.Quote(unknown)} here.{Names.Suggestion(unknown, known)}";
            throw new InputException(place, $"{cause} The groups and their variables are:{string.Concat(groups)}");
        }

        asked ??= [Names.Of(VariableGroup.Network), Names.Of(VariableGroup.Results)];
        return Array.FindAll(all, own => own.Group == VariableGroup.Always || own.AskedForBy.Intersect(asked).Any());
    }
}
