using DaaMimo.Cli.Conditions;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Plots.Reading;

/// <summary>The conditions of --where. A row meets none on a column that its header lacks, and some header must have it.</summary>
internal sealed class RowFilter(string[] texts)
{
    public const string Option = "--where";

    private readonly (RowCondition Condition, bool IsNumber)?[] _tests = new (RowCondition, bool)?[texts.Length];
    private readonly InputException?[] _refusals = new InputException?[texts.Length];

    public void Learn(Heading[] headings)
    {
        foreach (var (i, text) in texts.Index().Where(entry => _tests[entry.Index] is null))
        {
            try
            {
                var condition = new RowCondition(text, Option, headings);
                _tests[i] = (condition, headings[condition.Column].IsNumber);
            }
            catch (InputException refusal)
            {
                _refusals[i] ??= refusal;
            }
        }
    }

    public bool Admits(ResultReader row) => Array.TrueForAll(_tests, test => test is var (condition, isNumber) && condition.IsMetBy(
        row.Header.Swept.Contains(condition.Name) ? row.Setting(condition.Name)!
        : isNumber ? row.Text(condition.Name).Replace(',', '.')
        : row.Text(condition.Name)));

    public void RequireAllUnderstood()
    {
        if (Array.FindIndex(_tests, test => test is null) is >= 0 and var first)
        {
            throw _refusals[first]!;
        }
    }
}
