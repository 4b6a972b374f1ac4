using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Scenarios;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

/// <summary>A command that reads a scenario, from a file or standard input, with `--set` and `--sweep` over it.</summary>
internal abstract class ScenarioCommand : Command
{
    private readonly Option<string[]> _set = new("--set") { Description = "Replace a key's value, as in arrays.antennas=100. KEY= restores the default", HelpName = "KEY=VALUE" };
    private readonly Option<string[]> _sweep = new("--sweep") { Description = "Sweep a key, as in arrays.antennas=10:10:100 or channel.model=one-ring,gaussian", HelpName = "KEY=VALUES" };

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

    protected bool HasOverrides(ParseResult parsed) => parsed.GetResult(_set) is not null || parsed.GetResult(_sweep) is not null;

    protected Study Load(ParseResult parsed, Func<Warning, bool>? worthSaying = null)
    {
        var path = parsed.GetValue(Input)!;
        var text = path == "-" ? ScenarioText.FromStream(Terminal.Input, "<stdin>") : ScenarioText.FromFile(path);
        var study = new Study(text, parsed.GetValue(_set) ?? [], parsed.GetValue(_sweep) ?? []);
        foreach (var warning in study.Diagnostics.Warnings.Where(worthSaying ?? (_ => true)))
        {
            Terminal.Say(warning.Text);
        }

        return study;
    }

    /// <summary>Loads a study for a command that shows one network.</summary>
    protected Study LoadOnePoint(ParseResult parsed)
    {
        var study = Load(parsed);
        var sweep = study.Sweep;
        var choice = sweep.Columns.Where(column => column.Steps.Length > 1).Select(column => $"--set {Shell.Quote($"{column.Key}={Spell(column.Steps[0].Value)}")}");
        return sweep.PointCount == 1
            ? study
            : throw new InputException(new Place(sweep.Unswept.Source), $"{Name} needs one point, but the sweep has {sweep.PointCount}. Choose one, as with {string.Join(' ', choice)}");

        static string Spell(object? value) => value is null ? "" : ValueKind.Format(value);
    }

    /// <summary>The output may lie in a checkpoint's folder that is yet to be made.</summary>
    protected Destination OpenOutput(string? path, string? checkpoint, IEnumerable<string> inputs)
    {
        if (path is not null && checkpoint is not null && Path.GetDirectoryName(Paths.Real(path)) == Paths.Real(checkpoint))
        {
            WriteErrors.Name($"the checkpoint {checkpoint}", () => Directory.CreateDirectory(checkpoint));
            inputs = inputs.Concat(Directory.GetFiles(checkpoint, "*.bin")).Append(Path.Combine(checkpoint, CheckpointFolder.ManifestName));
        }

        return Destination.Open(path, Terminal, inputs);
    }

    /// <summary>The files that must not be overwritten.</summary>
    protected IEnumerable<string> InputPaths(ParseResult parsed, Study? study) =>
        (study?.Sweep.Files.Select(file => file.FullPath) ?? []).Append(parsed.GetValue(Input) is { } path and not "-" ? path : "/dev/stdin");
}
