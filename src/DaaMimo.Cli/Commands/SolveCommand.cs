using System.CommandLine;
using DaaMimo.Checks;
using DaaMimo.Cli.Output;
using DaaMimo.PowerControl;
using DaaMimo.Studies;
using DaaMimo.Studies.Solving;

namespace DaaMimo.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Terminal _terminal;
    private readonly RowFlags _rows;
    private readonly Argument<string> _file =
        new("FILE") { Description = "A .mat or .npz file with mean, variance, user, share, limit and noise" };

    private readonly Option<string> _policy = Flags.Text(
        "--policy", "NAMES", "A list of max-min (default), min-power, sum-se, proportional-fair and sinr-product");

    private readonly Option<string> _target =
        Flags.Number("--target-sinr", "Every user's SINR under min-power, linear", "X");
    private readonly Option<string> _level = Flags.Text("--level", "users|beams", "The rows (default: users)");
    private readonly Option<string> _variables = Flags.Variables("all");
    private readonly Option<string> _solver = Flags.Text("--solver", "newton|bisection", "Default: newton");
    private readonly Option<string> _tolerance = Flags.Number("--tolerance", "The relative gap (default: 1e-6)", "X");

    public SolveCommand(Terminal terminal)
        : base("solve", "Optimise the powers for the coefficients of your own SINR expression")
    {
        _terminal = terminal;
        _rows = new(terminal);
        Add(_file);
        Array.ForEach([_policy, _target, _level, _variables, _solver, _tolerance, .. _rows.All], Add);
        SetAction(Execute);
    }

    private enum RowLevel { Users, Beams }

    private static Column<Row>[] ColumnsOf(bool byBeam, ProblemSet set)
    {
        Column<Row>[] byUser =
        [
            Column<Row>.Ordinal("user", row => row.Index),
            new("sinr", row => row.Solution.Sinr[row.Index]),
            new("gap", row => row.Solution.Gap),
        ];
        Column<Row>[] ofBeams =
        [
            Column<Row>.Ordinal("beam", row => row.Index),
            Column<Row>.Ordinal("user", row => set.UserOf[row.Index]),
            new("power", row => row.Solution.Power[row.Index]),
        ];
        return
        [
            Column<Row>.Ordinal("problem", row => row.Problem),
            new("policy", row => row.Solution.Policy),
            .. byBeam ? ofBeams : byUser,
            new("status", row => row.Solution.Status),
        ];
    }

    private int Execute(ParseResult parsed)
    {
        var offered = ValueKind.Policies([.. Policies.OfAProblem.Keys]);
        var policies = (Policy[]?)parsed.Get(_policy, offered) ?? [Policy.MaxMin];
        var target = GetTarget(parsed, policies);
        var byBeam = parsed.Get(_level, ValueKind.OneOf<RowLevel>()) is RowLevel.Beams;
        var isArrays = parsed.WritesArrays(_rows.Output, _variables, [_level, _rows.Columns, _rows.Aligned]);
        var options = new SolverOptions(
            Settings.AlgorithmOf((Solver?)parsed.Get(_solver, Keys.MaxMinSolver.Kind) ?? Solver.Newton),
            (double)(parsed.Get(_tolerance, Keys.Tolerance.Kind) ?? Keys.Tolerance.Default!),
            _terminal.Faults.StepLimits);
        var workers = new Workers(_rows.GetThreads(parsed));

        var path = parsed.GetValue(_file) is { } given and not "-" ? Paths.AsTheShellSees(given) : null;
        var set = path is null ? ProblemSet.Read("<stdin>", _terminal.OpenInput()) : ProblemSet.Read(path);
        var atOnce = ScaledProblem.CheckAll(set, options, workers);
        var uncertified = new UncertifiedResults(_terminal.Warnings);
        string[] inputs = [path ?? "/dev/stdin"];
        if (isArrays)
        {
            WriteArrays(parsed, set, policies, inputs, SolveAll);
        }
        else
        {
            WriteRows(parsed, set, byBeam, inputs, SolveAll(policies));
        }

        uncertified.Report();
        return ExitCode.Done;

        IEnumerable<SinrProblem.Solution[]> SolveAll(Policy[] wanted)
        {
            using var progress = new Progress(_terminal, set.Count, "problems");
            var solved = workers.InOrder(Enumerable.Range(0, set.Count), atOnce, problem =>
                new ScaledProblem(set, problem).Solve(wanted, target, options, workers));
            foreach (var (problem, solutions) in solved.Index())
            {
                yield return solutions;
                foreach (var solution in solutions)
                {
                    uncertified.Count(solution.Outcome, () =>
                        (_tolerance.Name, $"{solution.Policy}, in problem {problem + 1}."));
                }

                progress.Advance(1);
            }
        }
    }

    private void WriteRows(
        ParseResult parsed, ProblemSet set, bool byBeam, string[] inputs, IEnumerable<SinrProblem.Solution[]> solved)
    {
        using var destination = _rows.OpenOutput(parsed, inputs);
        var table = new Table<Row>(destination, ColumnsOf(byBeam, set), view: _rows.GetView(parsed));
        var indices = Enumerable.Range(0, byBeam ? set.Beams : set.Users);
        foreach (var (problem, solutions) in solved.Index())
        {
            table.Write(solutions.SelectMany(_ => indices, (solution, i) => new Row(problem, solution, i)));
        }

        table.Commit();
    }

    private void WriteArrays(
        ParseResult parsed, ProblemSet set, Policy[] policies, string[] inputs,
        Func<Policy[], IEnumerable<SinrProblem.Solution[]>> solve)
    {
        var declared = policies.SelectMany(policy => SolutionVariables.Of(set, policy));
        var variables = Variables.Choose(declared, parsed.GetValue(_variables), new(_variables.Name));
        var path = parsed.GetPath(_rows.Output)!;
        using var destination = Destination.Open(path, _terminal, inputs);
        using var file = new ArrayOutput(destination, path, variables.Select(own => own.Form), _terminal);
        foreach (var solutions in solve([.. variables.Select(variable => variable.Policy!.Value).Distinct()]))
        {
            file.Append(Array.ConvertAll(variables, variable => variable.Of(solutions)));
        }

        file.Commit();
    }

    // A target with max-min alone would get the answer to another question, so it is refused.
    private double GetTarget(ParseResult parsed, Policy[] policies) =>
        (parsed.Get(_target, Policies.TargetSinr), policies.Contains(Policy.MinPower)) switch
        {
            (null, true) => throw _policy.Error("min-power needs --target-sinr: every user's SINR, linear."),
            (not null, false) => throw _target.Error("only min-power has a target. Add --policy min-power."),
            var (target, _) => (double?)target ?? 0,
        };

    /// <param name="Index">Of a user or a beam.</param>
    private sealed record Row(int Problem, SinrProblem.Solution Solution, int Index);
}
