using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Conditions;

/// <summary>
/// COLUMN OP VALUE, as in p05_se&gt;=2 or policy=max-min. It tests a cell as that is printed, and an empty cell meets none.
/// </summary>
internal sealed class RowCondition
{
    private static readonly string[] Operators = [">=", "<=", "!=", "==", ">", "<", "="];

    private readonly string _operator, _value;
    private readonly double? _number;

    public RowCondition(string text, string option, Heading[] headings)
    {
        var at = text.AsSpan().IndexOfAny("<>=!");
        _operator = (at < 0 ? null : Array.Find(Operators, known => text.AsSpan(at).StartsWith(known)))
            ?? throw Refusal("write COLUMN OP VALUE, with >=, <=, >, <, = or !=. "
                + "Put it in quotes, as in 'p05_se>=2', or the shell takes the > for itself.");
        (Name, _value) = (text[..at].Trim().ToLowerInvariant(), text[(at + _operator.Length)..].Trim());
        Column = Array.FindIndex(headings, heading => heading.Name == Name);
        if (Column < 0)
        {
            var names = Array.ConvertAll(headings, heading => heading.Name);
            var hint = Names.Suggestion(Name, names);
            throw Refusal($"there is no column {Names.Quote(Name)}.{hint} The columns are {string.Join(", ", names)}.");
        }

        if (headings[Column].IsNumber)
        {
            // Rounded as the cells are, so that a swept value equals itself.
            _number = Numbers.TryExtended(_value, out var number) ? Printed(number) : throw Refusal(Numbers.Explain(_value, Name));
        }
        else if (_operator is not ("=" or "==" or "!=") || _value.Length == 0)
        {
            throw Refusal($"{Name} is text, so it takes = or != and a value.");
        }
        else if (headings[Column].Choices is { } choices && !choices.Contains(_value = _value.ToLowerInvariant()))
        {
            throw Refusal($"{Name} is never {Names.Quote(_value)}, but {Names.Alternatives(choices)}.");
        }

        InputException Refusal(string cause) => new(new Place(option), $"{Names.Quote(text)}: {cause}");
    }

    public string Name { get; }

    public int Column { get; }

    public static RowCondition[] Parse(string[]? texts, string option, Heading[] headings) =>
        Array.ConvertAll(texts ?? [], text => new RowCondition(text, option, headings));

    public bool IsMetBy(string cell)
    {
        int? order = cell.Length == 0 ? null
            : _number is not { } wanted ? string.CompareOrdinal(cell, _value)
            : Numbers.TryExtended(cell, out var number) ? Printed(number).CompareTo(wanted)
            : null;
        return order is not null && _operator switch
        {
            ">=" => order >= 0,
            "<=" => order <= 0,
            ">" => order > 0,
            "<" => order < 0,
            "!=" => order != 0,
            _ => order == 0,
        };
    }

    public override string ToString() => $"{Name}{_operator}{_value}";

    private static double Printed(double number) =>
        !double.IsInteger(number) && Numbers.TryReal(Numbers.Rounded(number), out var rounded) ? rounded : number;
}
