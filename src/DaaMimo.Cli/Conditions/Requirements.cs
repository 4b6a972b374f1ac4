using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Conditions;

/// <summary>Holds rows against --require, and remembers the first few that fail.</summary>
/// <param name="headings">Of the rows.</param>
/// <param name="required">What a row must meet.</param>
/// <param name="where">Which rows are tested.</param>
internal sealed class Requirements(Heading[] headings, RowCondition[] required, RowCondition[] where)
{
    private const int MaxNamed = 5;

    private readonly List<string> _failures = [];
    private long _tested, _failed;

    public bool Exist => required.Length > 0;

    /// <summary>Whether a condition is on a summary's min_se, which is easily taken for the least SE of all.</summary>
    public bool TestsMeanOfMinima =>
        Array.Exists(required, condition => condition.Name == "min_se")
        && Array.Exists(headings, heading => heading.Name == "p05_se");

    public bool AreMetBy(string[] cells) => FirstUnmet(required, cells) is null;

    public void Test(string[] cells)
    {
        if (FirstUnmet(where, cells) is not null)
        {
            return;
        }

        _tested++;
        if (FirstUnmet(required, cells) is { } unmet && ++_failed <= MaxNamed)
        {
            var naming = headings.Zip(cells)
                .Where(cell => NamesARow(cell.First.Name))
                .Select(cell => $"{cell.First.Name}={Names.Printable(cell.Second)}");
            var value = cells[unmet.Column] is { Length: > 0 } text ? Names.Printable(text) : "empty";
            _failures.Add($"  {string.Join(", ", naming)}: {unmet.Name} is {value}, which fails {Names.Printable($"{unmet}")}");
        }
    }

    /// <summary>The exit code.</summary>
    /// <param name="terminal">For the message.</param>
    /// <param name="remark">To end its first line with.</param>
    public int Conclude(Terminal terminal, string remark = "")
    {
        if (Exist && _tested == 0)
        {
            var conditions = Names.Quote(string.Join(" and ", where));
            throw new InputException(new Place("--where"), $"no row meets {conditions}, so --require tested nothing.");
        }

        if (_failed > 0)
        {
            var more = _failed > MaxNamed ? $"\n  and {_failed - MaxNamed} more" : "";
            terminal.Say($"daamimo: {_failed} of {_tested} rows fail --require{remark}:\n{string.Join('\n', _failures)}{more}");
        }

        return _failed > 0 ? ExitCode.Unmet : ExitCode.Done;
    }

    private static RowCondition? FirstUnmet(RowCondition[] conditions, string[] cells) =>
        Array.Find(conditions, condition => !condition.IsMetBy(cells[condition.Column]));

    private static bool NamesARow(string column) =>
        column is "drop" or "policy" or "user" or "array" || Keys.Find(column) is { CanBeSwept: true };
}
