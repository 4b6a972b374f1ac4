using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Plots.Reading;

/// <summary>The conditions of --where. Some header must have each column, and rows that lack it fail.</summary>
internal sealed class RowFilter(string[] texts)
{
    public const string Option = "--where";

    private readonly (RowCondition Condition, bool IsNumber)?[] _tests = new (RowCondition, bool)?[texts.Length];
    private readonly InputException?[] _errors = new InputException?[texts.Length];

    public void AddHeadings(Heading[] headings)
    {
        foreach (var (i, text) in texts.Index().Where(entry => _tests[entry.Index] is null))
        {
            try
            {
                var condition = new RowCondition(text, Option, headings);
                _tests[i] = (condition, headings[condition.Column].IsNumber);
            }
            catch (InputException error)
            {
                _errors[i] ??= error;
            }
        }
    }

    public bool Admits(ResultReader row) => Array.TrueForAll(
        _tests, test => test is var (condition, isNumber) && condition.IsMetBy(Cell(row, condition.Name, isNumber)));

    public void RequireAllParsed()
    {
        if (Array.FindIndex(_tests, test => test is null) is >= 0 and var first)
        {
            throw _errors[first]!;
        }
    }

    private static string Cell(ResultReader row, string column, bool isNumber) =>
        row.Header.Swept.Contains(column) ? row.Setting(column)!
        : isNumber ? row.Text(column).Replace(',', '.')
        : row.Text(column);
}
