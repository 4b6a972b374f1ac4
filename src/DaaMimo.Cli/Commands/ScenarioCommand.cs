using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

/// <summary>A command that reads a scenario from a file or standard input, and applies `--set` and `--sweep`.</summary>
internal abstract class ScenarioCommand : Command
{
    private readonly Option<string[]> _set = Flags.Repeated(
        "--set", "KEY=VALUE", "Replace a key's value, as in arrays.antennas=100. KEY= restores the default");

    private readonly Option<string[]> _sweep = Flags.Repeated(
        "--sweep", "KEY=VALUES", "Sweep a key, as in arrays.antennas=10:10:100 or channel.model=one-ring,gaussian");

    protected ScenarioCommand(string name, string description, Terminal terminal, Argument<string>? input = null)
        : base(name, description)
    {
        Terminal = terminal;
        Add(Input = input ?? new("SCENARIO") { Description = "A YAML or JSON scenario, or - for standard input" });
        AddAll(_set, _sweep);
        SetAction(Execute);
    }

    protected Terminal Terminal { get; }

    protected Argument<string> Input { get; }

    protected abstract int Execute(ParseResult parsed);

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    protected bool HasOverrides(ParseResult parsed) => (parsed.GetResult(_set) ?? parsed.GetResult(_sweep)) is not null;

    protected Study Load(ParseResult parsed, CheckOptions? options = null, params Override[] moreSweeps)
    {
        var path = parsed.GetValue(Input)!;
        var stdin = path is "-" or "/dev/stdin" ? Terminal.OpenInput() : Stream.Null;
        InitCommand.RequireCopied(path);
        var text = path == "-" ? ScenarioText.FromStream(stdin, "<stdin>") : ScenarioText.FromFile(path);
        var sweeps = (parsed.GetValue(_sweep) ?? []).Select(value => new Override(_sweep.Name, value));
        options = (options ?? new()) with
        {
            Warnings = Terminal.Warnings,
            StartProgress = points => new Progress(Terminal, points, "points checked"),
        };
        var sets = parsed.GetValue(_set) ?? [];
        return Terminal.Warnings.Defer(() => new Study(text, sets, [.. sweeps, .. moreSweeps], options));
    }

    /// <summary>Refuses a sweep, and names the options that would choose one of its points.</summary>
    protected Study RequireOnePoint(Study study, Func<Key, bool>? matters = null, string? who = null)
    {
        var choices = study.Sweep.Columns
            .Where(column => column.Steps.Length > 1 && matters?.Invoke(column.Key) != false)
            .Select(column => SetOption(column.Key, column.Steps[0].Value))
            .ToList();
        var advice = $"Choose one, as with {string.Join(' ', choices)}";
        var cause = $"{who ?? Name} needs one point, but the sweep has {study.Sweep.PointCount}. {advice}";
        return choices.Count == 0 ? study : throw new InputException(new Place(study.Sweep.Unswept.Source), cause);

        static string SetOption(Key key, object? value)
        {
            var text = value is null ? "" : ValueKind.Format(value);
            return $"--set {Shell.Hint($"{key}={text}")}";
        }
    }

    /// <summary>The arrays that --variables asks for.</summary>
    protected Variable<LiveDrop>[] GetVariables(ParseResult parsed, Option<string> option, Study study, bool isKept)
    {
        var declared = new DropVariables(RequireOnePoint(study, who: "a file of arrays")).All;
        var chosen = Variables.Choose(declared, parsed.GetValue(option), new(option.Name));
        return isKept && Array.Find(chosen, variable => variable.Group == VariableGroup.Coefficients) is { } lost
            ? throw option.Error($"a checkpoint does not keep {lost.Form.Name}. Ask for it in a run without one.")
            : chosen;
    }

    /// <summary>Opens the output, which may lie in a checkpoint's folder that does not exist yet.</summary>
    protected Destination OpenOutput(string? path, string? checkpoint, IEnumerable<string> inputs, bool isCsv = true)
    {
        if (path is not null && checkpoint is not null
            && Path.GetDirectoryName(Paths.Real(path)) == Paths.Real(checkpoint))
        {
            WriteErrors.Name($"the checkpoint {checkpoint}", () => Directory.CreateDirectory(checkpoint));
            var manifest = Path.Combine(checkpoint, CheckpointFolder.ManifestName);
            inputs = [.. inputs, .. Directory.GetFiles(checkpoint, "*.bin"), manifest];
        }

        return isCsv ? Destination.OpenCsv(path, Terminal, inputs) : Destination.Open(path, Terminal, inputs);
    }

    /// <summary>The files that must not be overwritten.</summary>
    protected IEnumerable<string> InputPaths(ParseResult parsed, Study? study) =>
        [.. study?.Sweep.Files.Select(file => file.FullPath) ?? [], ScenarioPath(parsed)];

    protected string ScenarioPath(ParseResult parsed) =>
        parsed.GetValue(Input) is { } path and not "-" ? path : "/dev/stdin";
}
