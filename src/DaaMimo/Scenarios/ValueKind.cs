using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>The text of one value, and the context that parsing it needs.</summary>
/// <param name="Folder">What a path is relative to.</param>
/// <param name="Options">Has the keys that say how files are read.</param>
internal sealed record ValueText(
    string Text, string Name, Place Place, string Folder, WarningSink Warnings, Scenario? Options = null)
{
    public string PathOf(string name) => Folder == "." ? name : Path.Combine(Folder, name);
}

internal sealed record NumberRange(double Min, double Max, bool ExcludesMin = false, bool IsWhole = false)
{
    public bool Contains(double number) => (ExcludesMin ? number > Min : number >= Min) && number <= Max;
}

/// <summary>The values that a key takes. Parse throws a <see cref="FormatException"/> that describes them.</summary>
internal sealed record ValueKind(
    string Description, Func<ValueText, object> Parse, bool IsNumber = false, bool IsList = false, bool IsFile = false)
{
    public static ValueKind Switch { get; } =
        new("true or false", value => IsOn(value.Text)) { Choices = ["true", "false"] };

    public static ValueKind Seed { get; } = Whole("a whole number ≥ 0", 0, ulong.MaxValue, number => (ulong)number);

    public static ValueKind NumberOrNaN { get; } = new("a number, or nan", value =>
        value.Text.Trim().ToLowerInvariant() is "nan" or ".nan" ? double.NaN
        : Numbers.TryExtended(value.Text, out var number) && double.IsInfinity(number) ? number
        : Number(value));

    public static ValueKind Identifier { get; } = new("a name", value =>
        value.Text.Trim() is var name && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            ? name
            : throw Found(name, "a variable's name has only letters, digits and underscores."));

    public static ValueKind Weights { get; } = new("a list of numbers above 0", ParseWeights, IsList: true);

    /// <summary>Every value as it is written, if those are few. For a list, every item.</summary>
    public string[]? Choices { get; private init; }

    /// <summary>What a number may be.</summary>
    public NumberRange? Range { get; private init; }

    public static ValueKind Count(int min, int max)
    {
        var range = max == int.MaxValue ? $" ≥ {min}" : $", {min} to {Numbers.Grouped(max)}";
        return Whole($"a whole number{range}", min, max, number => (int)number);
    }

    public static ValueKind Real(double min, double max) => Real($"{Bound(min)} to {Bound(max)}", new(min, max));

    public static ValueKind Positive(double max) =>
        Real($"above 0, to {Bound(max)}", new(0, max, ExcludesMin: true));

    public static ValueKind OneOf(params Enum[] choices)
    {
        var names = Array.ConvertAll(choices, Names.Of);
        return new(Names.Alternatives(names), Parse) { Choices = names };

        object Parse(ValueText value) => Array.IndexOf(names, value.Text.Trim().ToLowerInvariant()) is >= 0 and var i
            ? choices[i]
            : throw Found(value.Text, $"it must be {Names.Alternatives(names)}.{Names.Suggestion(value.Text, names)}");
    }

    public static ValueKind OneOf<T>()
        where T : struct, Enum => OneOf([.. Enum.GetValues<T>().Cast<Enum>()]);

    public static ValueKind Policies(Policy[]? choices = null)
    {
        var one = OneOf([.. (choices ?? Enum.GetValues<Policy>()).Cast<Enum>()]);
        return new($"a list of {one.Description}", Parse, IsList: true) { Choices = one.Choices };

        object Parse(ValueText value)
        {
            var names = value.Text.Trim().TrimStart('[').TrimEnd(']').Split(',');
            var policies = names.Select(name => one.Parse(value with { Text = name })).ToList();
            return policies.Find(policy => policies.IndexOf(policy) != policies.LastIndexOf(policy)) is { } repeated
                ? throw new FormatException($"'{Format(repeated)}' is repeated. List each policy once.")
                : policies.Cast<Policy>().ToArray();
        }
    }

    public static ValueKind Columns(CsvForm form) =>
        new("a list of our_name=your_header", value => ColumnMap.Parse(value.Text, value.Name, form), IsList: true);

    public static ValueKind File(string description, Func<DataSource, DataFile> read) =>
        new(description, value => DataFile.Load(value, takesSelector: false, read), IsFile: true);

    /// <summary>FILE:VARIABLE[AXES]. Sweeps, records, checkpoints and the checks of sizes follow from this.</summary>
    public static ValueKind ArrayIn(string description, Func<DataSource, ArraySource> read) =>
        new(description, value => DataFile.Load(value, takesSelector: true, read), IsFile: true);

    public static ValueKind ArrayIn(string description, ArraySpec spec) =>
        ArrayIn(description, file => new(file, spec));

    /// <summary>A value as it would be written in a scenario, with all its digits.</summary>
    public static string Format(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        double number => Numbers.Exact(number),
        Enum choice => Names.Of(choice),
        Policy[] policies => $"[{string.Join(", ", policies.Select(policy => Names.Of(policy)))}]",
        double[] numbers => $"[{string.Join(", ", numbers.Select(number => Numbers.Exact(number)))}]",
        DataFile file => file.FullPath + file.Selector,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static string Bound(double value) => Math.Abs(value) switch
    {
        1e9 => value < 0 ? "-1e9" : "1e9",
        1e-9 => "1e-9",
        _ => Numbers.Exact(value),
    };

    private static double[] ParseWeights(ValueText value) =>
    [
        .. value.Text.Trim().TrimStart('[').TrimEnd(']').Split(',').Select(item =>
            Number(value with { Text = item }) is var weight && Limits.IsWeight(weight)
                ? weight
                : throw Found(item.Trim(), $"a weight must be {Limits.WeightRule}.")),
    ];

    private static bool IsOn(string text) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw new FormatException($"found {Names.Quote(text)}. Write true or false."),
    };

    private static ValueKind Real(string allowed, NumberRange range)
    {
        return new(allowed, Parse, IsNumber: true) { Range = range };

        object Parse(ValueText value)
        {
            var number = Number(value);
            return range.Contains(number) ? number + 0.0 : throw Found(value.Text, $"it must be {allowed}.");
        }
    }

    private static ValueKind Whole(string allowed, decimal min, decimal max, Func<decimal, object> convert)
    {
        return new(allowed, Parse, IsNumber: true) { Range = new((double)min, (double)max, IsWhole: true) };

        // Each type rounds away fractions that the other keeps, so both must be whole.
        object Parse(ValueText value)
        {
            var real = Number(value);
            var isWhole = Numbers.TryDecimal(Numbers.InDecimal(value.Text), out var number)
                && double.IsInteger(real) && decimal.IsInteger(number);
            var isValid = isWhole && number >= min && number <= max;
            return isValid ? convert(number) : throw Found(value.Text, $"it must be {allowed}.");
        }
    }

    private static FormatException Found(string text, string rule) => new($"found {Names.Quote(text)}, but {rule}");

    private static double Number(ValueText value)
    {
        if (!Numbers.TryReal(Numbers.InDecimal(value.Text), out var number))
        {
            throw new FormatException(Numbers.Explain(value.Text, value.Name));
        }

        // YAML 1.1 reads 010 as eight, and a list splits 1,000 into 1 and 000.
        const string Advice = "Write numbers with no leading zero and no comma inside, like 1000.";
        var hasLeadingZero = value.Text.Trim() is ['0', >= '0' and <= '9', ..];
        return hasLeadingZero ? throw new FormatException($"{Names.Quote(value.Text)} is ambiguous. {Advice}") : number;
    }
}
