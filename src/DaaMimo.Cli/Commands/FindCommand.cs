using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class FindCommand : StudyCommand
{
    private const string GainColumn = "sum_se_gain_pct";

    private readonly Option<string> _least =
        Flags.Text("--least", "KEY=VALUES", "The values to search for the least, as in arrays.antennas=8:512");

    private readonly Option<string> _most = Flags.Text("--most", "KEY=VALUES", "The same, for the greatest");

    public FindCommand(Terminal terminal)
        : base("find", "Find the least or greatest value of a key that meets a condition", terminal,
            required: "What the summary row must meet, as in \"p05_se>=1\"")
    {
        Require.Required = true;
        AddAll(_least, _most);
    }

    protected override int Execute(ParseResult parsed)
    {
        var (option, text, key) = GetSearched(parsed);
        _ = Rows.GetThreads(parsed);
        var study = Load(parsed, options: null, new Override(option.Name, text));
        RequireSearchable(study, key, option);
        var requirements = GetRequirements(parsed, study);
        var search = new Search(study, key, descending: option == _most);
        WriteTable(parsed, study, Level.Summary, ColumnsOf(study), requirements, Find);
        var exitCode = requirements.Conclude(Terminal, $", even at the last value of {key}");
        if (exitCode == ExitCode.Unmet)
        {
            var (beyond, other) = option == _least ? ("greater", _most) : ("smaller", _least);
            Terminal.Inform($"{option.Name} assumes that the condition, once met, holds at all {beyond} values. "
                + $"If it need not, try {other.Name}, or run with --sweep.");
        }

        return exitCode;

        void Find(StudyRun run, Table<Summary> table)
        {
            long tried = 0, computed = 0;
            run.OnComputed = () => Interlocked.Increment(ref computed);
            using (new Progress(Terminal, (long)search.Count * search.MaxTries * study.Drops))
            {
                bool Meets(Summary summary) => requirements.AreMetBy(table.CellsOf(summary, summary.Point));
                foreach (var summary in search.Run(Summarise, Meets))
                {
                    table.Write([summary], summary.Point);
                }

                table.Commit();
            }

            if (run.Checkpoint is not null)
            {
                Terminal.Inform($"The checkpoint had {tried - computed} of the {tried} drops that were tried.");
            }

            Summary[] Summarise(int point, Policy[] policies)
            {
                var drops = run.Results(point * study.Drops, study.Drops, policies).Select(drop =>
                {
                    tried++;
                    Terminal.Progress?.Advance((double)policies.Length / study.Policies.Length);
                    return drop;
                });
                return Summary.Of(drops, study.Drops).Single();
            }
        }
    }

    // Policies stop at different values, so none has a gain over another.
    private static Column<Summary>[] ColumnsOf(Study study) => Array.ConvertAll(
        Levels.ColumnsOfSummary(study.Sweep), old => old.Name == GainColumn ? new(GainColumn, number: _ => null) : old);

    private static void RequireSearchable(Study study, Key key, Option option)
    {
        if (!study.Preflight.HasEffect(key))
        {
            throw option.Error($"{key} has no effect, so it cannot be searched. It needs {key.Needs!.Text}.");
        }

        if (study.Sweep.Columns.First(column => column.Key == key).Steps.Any(step => step.Value is null))
        {
            throw option.Error("the values are sorted, so they cannot include null.");
        }
    }

    private (Option<string> Option, string Text, Key Key) GetSearched(ParseResult parsed)
    {
        if (Array.FindAll([_least, _most], option => parsed.GetValue(option) is not null) is not [var chosen])
        {
            throw this.Error("give one of --least and --most, as in --least arrays.antennas=8:512.");
        }

        // Any other mistake in the option is found when the scenario is read.
        var text = parsed.GetValue(chosen)!;
        var key = Keys.Find(text.Split('=')[0]);
        return key is { Kind.IsNumber: false }
            ? throw chosen.Error($"{key} is not a number, so its values have no order. Use run with --sweep.")
            : (chosen, text, key!);
    }

    private Requirements GetRequirements(ParseResult parsed, Study study)
    {
        var headings = Levels.HeadingsOf(Level.Summary, study.Sweep);
        var required = RowCondition.Parse(parsed.GetValue(Require), Require.Name, headings);
        return Array.Exists(required, condition => condition.Name == GainColumn)
            ? throw Require.Error($"{GainColumn} is empty here, since policies stop at different values.")
            : new(headings, required, []);
    }
}
