namespace DaaMimo.Cli.Output;

/// <summary>A column's name, and what its cells may hold.</summary>
internal record Heading(string Name)
{
    public bool IsNumber { get; init; }

    /// <summary>Every text that a cell can have, if those are few.</summary>
    public string[]? Choices { get; init; }

    public static Heading Of(Key key) => new(key.Name) { IsNumber = key.Kind.IsNumber, Choices = key.Kind.Choices };
}

internal sealed record Column<TRow>(string Name, Func<TRow, string> Text) : Heading(Name)
{
    public Column(string name, Func<TRow, double?> number)
        : this(name, row => number(row) is { } value ? Numbers.Rounded(value) : "") => (IsNumber, Number) = (true, number);

    /// <summary>It cannot be replaced in a copy, which would keep the old <see cref="Number"/>.</summary>
    public Func<TRow, string> Text { get; } = Text;

    /// <summary>What <see cref="Text"/> rounds, if it does.</summary>
    public Func<TRow, double?>? Number { get; }

    /// <summary>A column of indices, which users count from 1.</summary>
    public static Column<TRow> Ordinal(string name, Func<TRow, int> index) =>
        new(name, row => (index(row) + 1).ToString(CultureInfo.InvariantCulture)) { IsNumber = true };

    /// <summary>A column of numbers with all their digits.</summary>
    public static Column<TRow> Exact(string name, Func<TRow, double> number) =>
        new(name, row => Numbers.Exact(number(row))) { IsNumber = true };
}
