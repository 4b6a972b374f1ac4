using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

/// <summary>A command that reads a scenario, from a file or standard input, with `--set` and `--sweep` over it.</summary>
internal abstract class ScenarioCommand : Command
{
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Replace a key's value, as in arrays.antennas=100. KEY= restores the default",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<string[]> _sweep = new("--sweep")
    {
        Description = "Sweep a key, as in arrays.antennas=10:10:100 or channel.model=one-ring,gaussian",
        HelpName = "KEY=VALUES",
    };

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

    /// <summary>Whether the drops are computed on other machines, whose memory this one says nothing about.</summary>
    protected bool RunsElsewhere { get; init; }

    protected abstract int Execute(ParseResult parsed);

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    protected bool HasOverrides(ParseResult parsed) => parsed.GetResult(_set) is not null || parsed.GetResult(_sweep) is not null;

    protected Study Load(
        ParseResult parsed,
        bool quiet = false,
        Func<Warning, bool>? worthSaying = null,
        Override? searched = null,
        Shard? shard = null)
    {
        var study = Read(parsed, quiet, searched, shard);
        foreach (var warning in study.Diagnostics.Warnings.Where(warning => !quiet && worthSaying?.Invoke(warning) != false))
        {
            Terminal.Say(warning.Text);
        }

        return study;
    }

    /// <summary>Refuses a sweep, for a command that shows one network, with the options that would choose a point.</summary>
    protected Study RequireOnePoint(Study study, Func<Key, bool>? matters = null)
    {
        var choices = study.Sweep.Columns
            .Where(column => column.Steps.Length > 1 && matters?.Invoke(column.Key) != false)
            .Select(column => SetOption(column.Key, column.Steps[0].Value))
            .ToList();
        return choices.Count == 0 ? study : throw new InputException(
            new Place(study.Sweep.Unswept.Source),
            $"{Name} needs one point, but the sweep has {study.Sweep.PointCount}. Choose one, as with {string.Join(' ', choices)}");

        static string SetOption(Key key, object? value)
        {
            var text = value is null ? "" : ValueKind.Format(value);
            return $"--set {Shell.Quote($"{key}={text}")}";
        }
    }

    /// <summary>Opens where rows go. That may lie in a checkpoint's folder that is yet to be made.</summary>
    protected Destination OpenOutput(string? path, string? checkpoint, IEnumerable<string> inputs, bool quiet = false)
    {
        if (path is not null && checkpoint is not null && Path.GetDirectoryName(Paths.Real(path)) == Paths.Real(checkpoint))
        {
            WriteErrors.Name($"the checkpoint {checkpoint}", () => Directory.CreateDirectory(checkpoint));
            inputs = inputs.Concat(Directory.GetFiles(checkpoint, "*.bin")).Append(Path.Combine(checkpoint, CheckpointFolder.ManifestName));
        }

        if (path is not null && OutputNames.Check(path, inputs) is { } warning && !quiet)
        {
            Terminal.Say(warning);
        }

        return Destination.Open(path, Terminal, inputs);
    }

    /// <summary>The files that must not be overwritten.</summary>
    protected IEnumerable<string> InputPaths(ParseResult parsed, Study? study)
    {
        var files = study?.Sweep.Files.Select(file => file.FullPath) ?? [];
        return files.Append(parsed.GetValue(Input) is { } path and not "-" ? path : "/dev/stdin");
    }

    private Study Read(ParseResult parsed, bool quiet, Override? searched, Shard? shard)
    {
        var path = parsed.GetValue(Input)!;
        if (path == "/dev/stdin")
        {
            _ = Terminal.OpenInput();
        }

        InitCommand.RequireCopied(path);
        var text = path == "-" ? ScenarioText.FromStream(Terminal.OpenInput(), "<stdin>") : ScenarioText.FromFile(path);
        var swept = (parsed.GetValue(_sweep) ?? []).Select(value => new Override(_sweep.Name, value));
        Override[] sweeps = searched is null ? [.. swept] : [.. swept, searched];
        Progress? progress = null;
        try
        {
            return new(text, parsed.GetValue(_set) ?? [], sweeps, new CheckOptions
            {
                Shard = shard,
                RunsElsewhere = RunsElsewhere,
                Begin = points => (progress = new(Terminal, points, quiet, "points checked")).Advance,
            });
        }
        finally
        {
            progress?.Dispose();
        }
    }
}
