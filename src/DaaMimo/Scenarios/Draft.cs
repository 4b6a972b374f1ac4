namespace DaaMimo.Scenarios;

/// <summary>A value as written and not yet parsed. Paths in it are relative to <paramref name="Folder"/>.</summary>
internal sealed record Written(Node Node, string Folder);

/// <summary>An axis as written. <paramref name="Filters"/> are the `--set` options on keys that move in step.</summary>
internal sealed record WrittenAxis(Key[] Keys, Written Values, Dictionary<Key, Written> Filters);

/// <summary>KEY=VALUES from the command line, and the option that it came with.</summary>
internal sealed record Override(string Flag, string Text);

/// <summary>
/// Which key says what, in the file and then on the command line. Values are parsed only afterwards, so that one
/// which is overridden, such as the path of a missing file, does no harm.
/// </summary>
internal sealed class Draft(Diagnostics diagnostics)
{
    private const string SweepKey = "sweep";

    private readonly Dictionary<string, Place> _seen = [];
    private readonly HashSet<Key> _setByOption = [], _sweptByOption = [];

    public Dictionary<Key, Written> Values { get; } = [];

    public List<WrittenAxis> Axes { get; } = [];

    public static bool ClearsSweep(string option) => option.Trim().Equals($"{SweepKey}=", StringComparison.OrdinalIgnoreCase);

    public void ReadFile(Node? root, string source, string folder)
    {
        if (root is not MapNode { Entries.Count: > 0 } map)
        {
            throw root is null or MapNode
                ? new InputException(new Place(source), "the scenario has no keys. For all the defaults, write 'network: {cells: 7}'.")
                : new InputException(root.Place, "a scenario is YAML or JSON with keys, such as 'arrays: {antennas: 60}'. A space must follow each colon.");
        }

        ReadSection(map, "", folder);
    }

    /// <summary>Applies `--set KEY=VALUE`.</summary>
    public void Set(string option)
    {
        if (ClearsSweep(option))
        {
            Axes.Clear();
        }
        else if (SplitOption("--set", option) is var (key, text, place))
        {
            var value = new Written(new ScalarNode(place, text, IsNull: text is "" or "null"), ".");
            _setByOption.Add(key);
            if (AxisOf(key) is { Keys.Length: > 1 } inStep)
            {
                inStep.Filters[key] = value;
                return;
            }

            Axes.RemoveAll(axis => axis.Keys[0] == key);
            Values[key] = value;
            if (value.Node is not ScalarNode { IsNull: true })
            {
                ReplaceRival(key);
            }
        }
    }

    /// <summary>Applies `--sweep KEY=VALUES`.</summary>
    public void Sweep(Override option)
    {
        if (SplitOption(option.Flag, option.Text) is not var (key, text, place) || !CanSweep(key, place))
        {
            return;
        }

        var axis = new WrittenAxis([key], new(ReadValues(text, place), "."), []);
        var replaced = AxisOf(key);
        var isRepeated = !_sweptByOption.Add(key);
        ReplaceRival(key);
        if (isRepeated && option.Flag != "--sweep")
        {
            diagnostics.Error(place, $"--sweep names {key} too. Search it or sweep it, not both.");
        }
        else if (_setByOption.Contains(key))
        {
            diagnostics.Error(place, $"--set names {key} too. Give it one value or sweep it, not both.");
        }
        else if (replaced is { Keys.Length: > 1 })
        {
            diagnostics.Error(place, $"{key} moves in step with other keys at {replaced.Values.Node.Place}. Change the steps there, or choose some with --set.");
        }
        else if (replaced is null)
        {
            Axes.Add(axis);
        }
        else
        {
            Axes[Axes.IndexOf(replaced)] = axis;
        }
    }

    // With no brackets or commas, "1 500" is one value.
    private static Node ReadValues(string text, Place place) =>
        text is ['[', .. var inside, ']'] ? new ListNode(place, Items(inside, place))
        : text.Split(' ') is [_, .. var groups] && groups.All(group => group.Length == 3) && Items(text, place) is [var one] ? one
        : new ListNode(place, Items(text, place));

    // Each item has its column, since the spacing of the commas is evidence of what was meant.
    private static List<Node> Items(string text, Place place)
    {
        var (items, column) = (new List<Node>(), 1);
        foreach (var item in text.Split(','))
        {
            items.Add(new ScalarNode(place with { Column = column + item.Length - item.TrimStart().Length }, item.Trim(), IsNull: item.Trim() == "null"));
            column += item.Length + 1;
        }

        return items;
    }

    private static bool IsSection(string name) => Keys.All.Any(key => key.Name.StartsWith($"{name}.", StringComparison.OrdinalIgnoreCase));

    private WrittenAxis? AxisOf(Key key) => Axes.Find(axis => axis.Keys.Contains(key));

    // An option replaces the file's other way of saying the same. Two options stay, and the rules then refuse them.
    private void ReplaceRival(Key key)
    {
        if (Keys.RivalOf(key) is { } rival && !_setByOption.Contains(rival) && !_sweptByOption.Contains(rival))
        {
            Values.Remove(rival);
            Axes.RemoveAll(axis => axis.Keys is [var only] && only == rival);
        }
    }

    private void ReadSection(MapNode section, string prefix, string folder)
    {
        foreach (var (label, value) in section.Entries)
        {
            var name = prefix + label.Text.Trim();
            var isSweep = name.Equals(SweepKey, StringComparison.OrdinalIgnoreCase);
            if (!isSweep && !IsSection(name))
            {
                if (Resolve(name, label.Place) is { } key && IsFirst(name, label.Place))
                {
                    Values[key] = new(value, folder);
                }
            }
            else if (!IsFirst(name, label.Place) || value is ScalarNode { Text: "" } or ScalarNode { IsNull: true } or ListNode { Items: [] })
            {
                continue;
            }
            else if (value is not MapNode inner)
            {
                var example = isSweep ? "arrays.antennas: [10, 20]" : Keys.All.First(key => key.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)).Name[(name.Length + 1)..] + ": …";
                diagnostics.Error(value.Place, $"'{name}' holds keys, not a value. Write '{name}: {{{example}}}'.");
            }
            else if (isSweep)
            {
                ReadAxes(inner, "", folder);
            }
            else
            {
                ReadSection(inner, $"{name}.", folder);
            }
        }
    }

    private void ReadAxes(MapNode sweep, string prefix, string folder)
    {
        foreach (var (label, value) in sweep.Entries)
        {
            // MATLAB cannot put a dot in a field's name, so its sweeps come nested.
            if (IsSection(prefix + label.Text) && value is MapNode inner)
            {
                ReadAxes(inner, $"{label.Text}.", folder);
                continue;
            }

            var keys = label.Text.Split(',').Select(name => Resolve(prefix + name.Trim(), label.Place)).ToArray();
            if (Array.TrueForAll(keys, key => key is not null && CanSweep(key, label.Place) && IsFirst($"{SweepKey}: {key}", label.Place)))
            {
                Axes.Add(new(keys!, new(value, folder), []));
            }
        }
    }

    private (Key Key, string Text, Place Place)? SplitOption(string flag, string option)
    {
        var parts = option.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length == 1)
        {
            diagnostics.Error(new Place(flag), $"found {Names.Quote(option)}. Write KEY=VALUE, such as arrays.antennas=100.");
            return null;
        }

        return Resolve(parts[0], new(flag)) is { } key ? (key, parts[1], new(flag)) : null;
    }

    private Key? Resolve(string name, Place place)
    {
        var key = Keys.Find(name);
        if (key is null)
        {
            var names = Keys.All.Select(known => known.Name).ToList();
            var last = name[(name.LastIndexOf('.') + 1)..];
            var hint = last.Length > 0 && last.All(char.IsAsciiDigit) ? " A comma inside a number ends it: write 1000 or 0.5."
                : IsSection(name) ? $" That is a section, with keys such as '{names.Find(known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase))}'."
                : name.Contains(',', StringComparison.Ordinal) ? " Keys can move in step only under 'sweep' in a scenario."
                : name.Contains(':', StringComparison.Ordinal) ? " A space must follow the colon."
                : Names.Suggestion(name, [.. names, .. names.Select(known => known.Split('.')[0]), SweepKey]);
            diagnostics.Error(place, $"unknown key {Names.Quote(name)}.{(hint.Length > 0 ? hint : " 'daamimo check' prints the keys that apply to a scenario.")}");
        }

        return key;
    }

    private bool CanSweep(Key key, Place place)
    {
        if (!key.CanBeSwept)
        {
            diagnostics.Error(place, $"{key} cannot be swept. Give it one value for the whole study.");
        }

        return key.CanBeSwept;
    }

    private bool IsFirst(string name, Place place)
    {
        var isFirst = _seen.TryAdd(name.ToLowerInvariant(), place);
        if (!isFirst)
        {
            diagnostics.Error(place, $"repeated key '{name}', first given on line {_seen[name.ToLowerInvariant()].Line}. Keep one, or join them.");
        }

        return isFirst;
    }
}
