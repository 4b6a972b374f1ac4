using System.CommandLine;
using DaaMimo.Cli.Conditions;
using DaaMimo.Cli.Notices;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class FindCommand : StudyCommand
{
    private const string GainColumn = "sum_se_gain_pct";

    private readonly Option<string> _least = new("--least")
    {
        Description = "The values to search for the least, as in arrays.antennas=8:512",
        HelpName = "KEY=VALUES",
    };

    private readonly Option<string> _most = new("--most") { Description = "The same, for the greatest", HelpName = "KEY=VALUES" };

    public FindCommand(Terminal terminal)
        : base(
            "find",
            "Find the least or greatest value of a key that meets a condition",
            terminal,
            required: "What the summary row must meet, as in 'p05_se>=1'")
    {
        Require.Required = true;
        AddAll(_least, _most);
    }

    // Policies stop at different values, so none has a gain over another.
    private static Column<Summary>[] Columns =>
        Array.ConvertAll(Levels.SummaryColumns, column => column.Name == GainColumn ? new(GainColumn, number: _ => null) : column);

    protected override int Execute(ParseResult parsed)
    {
        var (option, text, key) = GetSearched(parsed);
        var study = Load(parsed, parsed.GetValue(Quiet), searched: new(option.Name, text));
        RequireSearchable(study, key, option);
        var requirements = GetRequirements(parsed, study);
        var (solver, search) = (NewSolver(parsed, study, new()), new Search(study, key, descending: option == _most));
        using var destination = OpenOutput(parsed, study, requirements);
        using var checkpoint = OpenCheckpoint(parsed, study, needsLinks: false);

        var (columns, tried, computed) = (Columns, 0L, 0L);
        var table = new Table<Summary>(destination, columns, study.Sweep)
        {
            IsAligned = parsed.GetValue(Aligned),
            Observer = requirements.Note,
        };
        StatusWatch statuses;
        using (var progress = new Progress(Terminal, (long)search.Count * search.MaxTries * study.Drops, parsed.GetValue(Quiet)))
        {
            statuses = new(study, message => progress.Aside(() => Terminal.Say(message)), parsed.GetValue(Quiet));
            foreach (var summary in search.Run(Summarise, Meets).SelectMany(findings => findings, (_, finding) => finding.Summary))
            {
                progress.Aside(() => table.Write([summary], summary.Point), destination);
            }

            progress.Aside(table.Commit, destination);

            Summary[] Summarise(int point, Policy[] policies)
            {
                var wanted = new RunRequest(policies, Checkpoint: checkpoint, Computed: () => Interlocked.Increment(ref computed));
                var drops = study.Run(solver, Enumerable.Range(point * study.Drops, study.Drops), wanted).Select(drop =>
                {
                    progress.Advance((double)policies.Length / study.Policies.Length);
                    return statuses.Note(drop);
                });
                tried += study.Drops;
                return Summary.Of(drops, study.Drops).Single();
            }

            bool Meets(Summary summary)
            {
                var cells = Table<Summary>.CellsOf(columns, study.Sweep.Labels(summary.Point), summary);
                return requirements.AreMetBy(cells);
            }
        }

        if (checkpoint is not null)
        {
            Tell(parsed, $"The checkpoint had {tried - computed} of the {tried} drops that were tried.");
        }

        WriteRecord(parsed, study, destination);
        var doubtful = statuses.Conclude(Terminal);
        var unmet = requirements.Conclude(Terminal, $", even at the last value of {key}");
        if (unmet == ExitCode.Unmet)
        {
            var (beyond, other) = option == _least ? ("greater", _most) : ("smaller", _least);
            Tell(parsed, $"{option.Name} assumes that the condition, once met, holds at all {beyond} values. "
                + $"If it need not, try {other.Name}, or run with --sweep.");
        }

        return ExitCode.First(doubtful, unmet);
    }

    private static void RequireSearchable(Study study, Key key, Option option)
    {
        if (!study.Preflight.HasEffect(key))
        {
            throw new InputException(
                new Place(option.Name),
                $"{key} has no effect, so there is nothing to search. It applies only with {key.Needs!.Text}.");
        }

        var searched = study.Sweep.Columns.First(column => column.Key == key);
        if (searched.Steps.Any(step => step.Value is null))
        {
            throw new InputException(new Place(option.Name), "null has no place among numbers that are sorted.");
        }
    }

    private (Option<string> Option, string Text, Key Key) GetSearched(ParseResult parsed)
    {
        if (Array.FindAll([_least, _most], option => parsed.GetValue(option) is not null) is not [var chosen])
        {
            throw new InputException(new Place(Name), "give one of --least and --most, as in --least arrays.antennas=8:512.");
        }

        // What else is wrong with the option is found when the scenario is read.
        var text = parsed.GetValue(chosen)!;
        var key = Keys.Find(text.Split('=')[0]);
        return key is { Kind.IsNumber: false }
            ? throw new InputException(new Place(chosen.Name), $"{key} is no number, so its values have no order. Use run with --sweep.")
            : (chosen, text, key!);
    }

    private Requirements GetRequirements(ParseResult parsed, Study study)
    {
        var headings = Levels.HeadingsOf(Level.Summary, study.Sweep);
        var required = RowCondition.Parse(parsed.GetValue(Require), Require.Name, headings);
        return !Array.Exists(required, condition => condition.Name == GainColumn)
            ? new(headings, required, [])
            : throw new InputException(new Place(Require.Name), $"{GainColumn} is empty here, since policies stop at different values.");
    }
}
