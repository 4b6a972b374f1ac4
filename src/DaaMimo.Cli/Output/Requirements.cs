namespace DaaMimo.Cli.Output;

/// <summary>
/// Tests the rows that meet --where against --require, and remembers the first few that fail. With no --require, --where
/// chooses the rows to write.
/// </summary>
internal sealed class Requirements(Heading[] headings, RowCondition[] required, RowCondition[] where)
{
    private const int MaxNamed = 5;

    private readonly List<string> _failures = [];
    private long _tested, _failed;

    public bool Exist => required.Length > 0;

    public bool LooksAtRows => Exist || where.Length > 0;

    /// <summary>Whether a condition is on a summary's min_se, which is easily taken for the overall minimum.</summary>
    public bool TestsMeanOfMinima =>
        Array.Exists(required, condition => condition.Name == "min_se")
        && Array.Exists(headings, heading => heading.Name == "p05_se");

    public bool AreMetBy(string[] cells) => FirstUnmet(required, cells) is null;

    /// <summary>Tests a row, and tells whether to write it.</summary>
    public bool Admits(string[] cells)
    {
        if (FirstUnmet(where, cells) is not null)
        {
            return Exist;
        }

        _tested++;
        if (FirstUnmet(required, cells) is { } unmet && ++_failed <= MaxNamed)
        {
            var naming = headings.Zip(cells)
                .Where(cell => NamesARow(cell.First.Name))
                .Select(cell => $"{cell.First.Name}={Names.Printable(cell.Second)}");
            var value = cells[unmet.Column] is { Length: > 0 } text ? Names.Printable(text) : "empty";
            var failure = $"{unmet.Name} is {value}, which fails {Names.Printable($"{unmet}")}";
            _failures.Add($"\n  {string.Join(", ", naming)}: {failure}");
        }

        return true;
    }

    /// <summary>Reports any failures, with a remark at the end of the first line, and gives the exit code.</summary>
    public int Conclude(Terminal terminal, string remark = "")
    {
        if (LooksAtRows && _tested == 0)
        {
            var cause = $"no row meets {Names.Quote(string.Join(" and ", where))}";
            terminal.Warnings.Add(Exist
                ? throw new InputException(new Place("--where"), $"{cause}, so --require tested nothing.")
                : new("no rows", new("--where"), $"{cause}."));
        }

        if (_failed > 0)
        {
            var more = _failed > MaxNamed ? $"\n  and {_failed - MaxNamed} more" : "";
            var headline = $"daamimo: {_failed} of {_tested} rows fail --require{remark}:";
            terminal.Say(headline + string.Concat(_failures) + more);
        }

        return _failed > 0 ? ExitCode.Unmet : ExitCode.Done;
    }

    private static RowCondition? FirstUnmet(RowCondition[] conditions, string[] cells) =>
        Array.Find(conditions, condition => !condition.IsMetBy(cells[condition.Column]));

    private static bool NamesARow(string column) =>
        column is "drop" or "policy" or "user" or "array" || Keys.Find(column) is { CanBeSwept: true };
}

/// <summary>COLUMN OP VALUE, as in policy=max-min. It tests a cell as printed, and an empty cell fails.</summary>
internal sealed class RowCondition
{
    private static readonly string[] Operators = [">=", "<=", "!=", "==", ">", "<", "="];

    private readonly string _operator, _value;
    private readonly double? _number;

    public RowCondition(string text, string option, Heading[] headings)
    {
        var at = text.AsSpan().IndexOfAny("<>=!");
        _operator = (at < 0 ? null : Array.Find(Operators, known => text.AsSpan(at).StartsWith(known)))
            ?? throw Error("write COLUMN OP VALUE, with >=, <=, >, <, = or !=. "
                + "Put it in quotes, as in \"p05_se>=2\", or the shell takes the > for itself.");
        Name = text[..at].Trim().ToLowerInvariant();
        _value = text[(at + _operator.Length)..].Trim();
        Column = Array.FindIndex(headings, heading => heading.Name == Name);
        if (Column < 0)
        {
            throw Error(Heading.ExplainMissing(Name, Array.ConvertAll(headings, heading => heading.Name)));
        }

        if (headings[Column].IsNumber)
        {
            // Rounded as the cells are, so that a swept value equals itself.
            _number = Numbers.TryExtended(_value, out var x) ? Printed(x) : throw Error(Numbers.Explain(_value, Name));
        }
        else if (_operator is not ("=" or "==" or "!=") || _value.Length == 0)
        {
            throw Error($"{Name} is text, so it takes = or != and a value.");
        }
        else if (headings[Column].Choices is { } choices && !choices.Contains(_value = _value.ToLowerInvariant()))
        {
            throw Error($"{Name} is never {Names.Quote(_value)}, but {Names.Alternatives(choices)}.");
        }

        InputException Error(string cause) => new(new Place(option), $"{Names.Quote(text)}: {cause}");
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
