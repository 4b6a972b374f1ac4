using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>A scenario's text, with its name for messages and the folder that its paths are relative to.</summary>
internal sealed record ScenarioText(string Text, string Source, string Folder)
{
    public static ScenarioText FromFile(string path) =>
        Read(TextFile.Open(path, new(path), FileLimits.YamlBytes), path, FolderOf(path));

    public static ScenarioText FromStream(Stream stream, string source) =>
        Read(TextFile.Bounded(stream, new(source), FileLimits.YamlBytes), source, ".");

    // A descriptor such as /dev/stdin has no folder of its own.
    private static string FolderOf(string path) => Path.GetDirectoryName(path) switch
    {
        null or "" or "/dev" or "/dev/fd" or "/proc/self/fd" => ".",
        var folder => folder,
    };

    private static ScenarioText Read(Stream stream, string source, string folder)
    {
        using var owned = stream;
        using var reader = TextFile.Reader(owned, new(source));
        return new(reader.ReadToEnd(), source, folder);
    }
}

/// <summary>Turns a scenario's text and the command line's overrides into a sweep of valid values.</summary>
internal sealed class ScenarioReader(Scenario unswept, Diagnostics diagnostics)
{
    /// <param name="checkEnds">Gets the sweep with only the ends of its ranges, before a long one is expanded.</param>
    public static Sweep Read(
        ScenarioText text,
        IEnumerable<string> sets,
        IEnumerable<Override> sweeps,
        Diagnostics diagnostics,
        Action<Sweep> checkEnds)
    {
        var draft = new Draft(diagnostics);
        ReadFile(text, draft, diagnostics);
        sets.OrderByDescending(Draft.ClearsSweep).ToList().ForEach(draft.Set);
        sweeps.ToList().ForEach(draft.Sweep);

        var settings = new Dictionary<Key, Setting>();
        var unswept = new Scenario(text.Source, settings);
        var reader = new ScenarioReader(unswept, diagnostics);
        foreach (var (key, written) in draft.Values.OrderByDescending(value => value.Key.IsFileOption))
        {
            if (!draft.Axes.Exists(axis => axis.Keys.Contains(key)))
            {
                settings[key] = reader.Parse(key, written.Node, written.Folder);
            }
        }

        var axes = reader.ReadAxes(draft.Axes, checkEnds);
        diagnostics.ThrowIfErrors();
        return new(unswept, axes);
    }

    private static void ReadFile(ScenarioText text, Draft draft, Diagnostics diagnostics)
    {
        try
        {
            draft.ReadFile(YamlTree.Parse(text.Text, text.Source), text.Source, text.Folder);
        }
        catch (InputException) when (YamlHints.Find(text.Text, text.Source) is { } hint)
        {
            throw hint;
        }

        if (diagnostics.ErrorCount > 0 && YamlHints.Find(text.Text, text.Source) is { } cause)
        {
            throw cause;
        }
    }

    private static string? Spelling(Key key, object? value) =>
        (value ?? key.Default) is { } known ? ValueKind.Format(known) : null;

    private static string TextOf(Key key, Node node) => node switch
    {
        ScalarNode scalar when string.IsNullOrWhiteSpace(scalar.Text) =>
            throw new FormatException($"there is no value. It must be {key.Kind.Description}."),
        ScalarNode scalar => scalar.Text,

        // R writes every value as a list of one.
        ListNode { Items: [var only] } => TextOf(key, only),
        ListNode { Items.Count: > 0 } list when key.Kind.IsList =>
            string.Join(',', list.Items.Select(item => TextOf(key, item))),
        _ => throw new FormatException(
            $"found a {(node is ListNode ? "list" : "mapping")}, but it must be {key.Kind.Description}."
            + (key.CanBeSwept ? " To try several values, put the key under 'sweep'." : "")),
    };

    private static string Explain(Key key, Node node, FormatException problem)
    {
        var text = node is ScalarNode scalar ? scalar.Text : "";
        if (key.Label.Unit == "dBm" && Numbers.TryReal(text, out var level) && level > Limits.Decibels)
        {
            var dbm = Math.Round(10 * Math.Log10(level), 2);
            return $"{problem.Message} Is it in mW? Then write {Numbers.Rounded(dbm)}.";
        }

        var hasComment = text.Contains("//", StringComparison.Ordinal);
        if (hasComment || !key.CanBeSwept || !text.AsSpan().ContainsAny(",:(["))
        {
            return problem.Message + (hasComment ? " A comment starts with #, and not with //." : "");
        }

        if (key.Kind.IsList)
        {
            return problem.Message;
        }

        if (SweepSteps.IsCall(text))
        {
            return $"found {Names.Quote(text)}. {SweepSteps.Forms}";
        }

        // 16,32 is far more likely a list than 16.32, but 1,000 and 0,5 are numbers.
        var isList = text.Split(',') is [_, _, _, ..] or [not ("0" or "-0"), { Length: not 3 }]
            || text.AsSpan().ContainsAny(":[");
        var option = Shell.Hint(Names.Printable($"{key}={text}"));
        var isInFile = node.Place.Source != "--set";
        return isInFile ? $"{problem.Message} Several values go under 'sweep' as a list, such as [10, 20]."
            : isList ? $"--set takes one value. For several, use --sweep {option}."
            : $"{problem.Message} For several values, use --sweep.";
    }

    private List<SweepAxis> ReadAxes(List<WrittenAxis> written, Action<Sweep> checkEnds)
    {
        var runs = unswept.IsGiven(Keys.Drops) ? unswept.Get(Keys.Drops) : 1.0;
        var counted = new List<(WrittenAxis Axis, SweepSteps Steps)>();
        foreach (var axis in written)
        {
            try
            {
                var steps = axis.Filters.Count > 0 ? Filter(axis, SweepSteps.Read(axis)) : SweepSteps.Read(axis);
                counted.Add((axis, steps));
                runs *= steps.Count;
            }
            catch (InputException error)
            {
                diagnostics.Error(error.Message);
            }
        }

        if (runs > Limits.PointsTimesDrops)
        {
            diagnostics.Error(written[^1].Values.Node.Place, Sweep.ExplainTooMany(runs));
            return [];
        }

        if (counted.Exists(entry => entry.Steps.Count > 10_000))
        {
            var ends = counted.ConvertAll(entry => ParseAxis(entry.Axis, entry.Steps.Ends));
            diagnostics.ThrowIfErrors();
            checkEnds(new(unswept, ends));
        }

        return counted.ConvertAll(entry => ParseAxis(entry.Axis, entry.Steps.Rows));
    }

    private SweepAxis ParseAxis(WrittenAxis axis, IEnumerable<IReadOnlyList<Node>> rows) =>
        new([.. axis.Keys.Select(key => new SweptKey(key, ParseSteps(axis, key, rows)))]);

    private Setting[] ParseSteps(WrittenAxis axis, Key key, IEnumerable<IReadOnlyList<Node>> rows) =>
        [.. rows.Select(row => Parse(key, row[Array.IndexOf(axis.Keys, key)], axis.Values.Folder))];

    private SweepSteps Filter(WrittenAxis axis, SweepSteps steps)
    {
        var rows = steps.Rows.ToList();
        foreach (var (key, wanted) in axis.Filters)
        {
            var value = Parse(key, wanted.Node, wanted.Folder).Value;
            var offered = Array.ConvertAll(ParseSteps(axis, key, rows), step => step.Value);
            rows = [.. rows.Where((_, i) => Spelling(key, offered[i]) == Spelling(key, value))];
            if (rows.Count == 0)
            {
                var missing = ValueKind.Format(value ?? key.Default);
                var choices = Names.Alternatives([.. offered.Select(ValueKind.Format).Distinct()]);
                var cause = $"{key} moves in step with other keys, and no step has {missing}.";
                throw new InputException(wanted.Node.Place, $"{cause} Choose {choices}.");
            }
        }

        return new(rows.Count, rows);
    }

    private Setting Parse(Key key, Node node, string folder)
    {
        try
        {
            var value = node is ScalarNode { IsNull: true }
                ? null
                : key.Kind.Parse(new(TextOf(key, node), key.Name, node.Place, folder, diagnostics.Warnings, unswept));
            return new(value, node.Place);
        }
        catch (FormatException problem)
        {
            diagnostics.Error(node.Place, $"{key}: {Explain(key, node, problem)}");
        }
        catch (InputException inFile)
        {
            inFile.Errors.ToList().ForEach(error => diagnostics.Error(error));
        }

        return new(null, node.Place);
    }
}
