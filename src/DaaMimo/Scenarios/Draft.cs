using System.Text.RegularExpressions;

namespace DaaMimo.Scenarios;

/// <summary>A value as written and not yet parsed. Paths in it are relative to <paramref name="Folder"/>.</summary>
internal sealed record Written(Node Node, string Folder);

/// <summary>An axis as written. <paramref name="Filters"/> are the `--set` options on keys that move in step.</summary>
internal sealed record WrittenAxis(Key[] Keys, Written Values, Dictionary<Key, Written> Filters);

/// <summary>KEY=VALUES from the command line, and the option that it came with.</summary>
internal sealed record Override(string Flag, string Text);

/// <summary>
/// Merges the file's values with the command line's overrides. Values are parsed only afterwards, so that one
/// which is overridden, such as the path of a missing file, does no harm.
/// </summary>
internal sealed partial class Draft(Diagnostics diagnostics)
{
    private const string SweepKey = "sweep";
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly Dictionary<string, Place> _seen = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<Key> _setByOption = [], _sweptByOption = [];

    public Dictionary<Key, Written> Values { get; } = [];

    public List<WrittenAxis> Axes { get; } = [];

    public static bool ClearsSweep(string option) => option.Trim().Equals($"{SweepKey}=", AnyCase);

    public void ReadFile(Node? root, string source, string folder)
    {
        if (root is null or MapNode { Entries: [] })
        {
            throw new InputException(
                new Place(source), "the scenario has no keys. For all the defaults, write 'network: {cells: 7}'.");
        }

        var map = root as MapNode ?? throw new InputException(
            root.Place,
            "a scenario is YAML or JSON with keys, such as 'arrays: {antennas: 60}'. A space must follow each colon.");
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
                ReplacePlacement(key);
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

        var values = key.Kind.IsList ? ReadLists(text, place) : ReadValues(text, place);
        var axis = new WrittenAxis([key], new(values, "."), []);
        var replaced = AxisOf(key);
        var isRepeated = !_sweptByOption.Add(key);
        ReplaceRival(key);
        if (axis.Values.Node is not ListNode list || !list.Items.Exists(item => item is ScalarNode { IsNull: true }))
        {
            ReplacePlacement(key);
        }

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
            const string Advice = "Change the steps there, or choose some with --set.";
            diagnostics.Error(place, $"{key} moves in step with other keys at {replaced.Values.Node.Place}. {Advice}");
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
    private static Node ReadValues(string text, Place place) => text switch
    {
        ['[', .. var inside, ']'] => new ListNode(place, Items(inside, place)),
        _ when !text.Contains(',') && text.Split(' ')[1..].All(group => group.Length == 3) => Items(text, place)[0],
        _ => new ListNode(place, Items(text, place)),
    };

    // [1,1],[1,2], with or without brackets around them all.
    private static ListNode ReadLists(string text, Place place)
    {
        var inside = text is ['[', .. var rest, ']'] && rest.TrimStart().StartsWith('[') ? rest : text;
        return new(place, [.. ListSeparator().Split(inside).Select(item => new ScalarNode(place, item.Trim()))]);
    }

    [GeneratedRegex(@"(?<=\])\s*,")]
    private static partial Regex ListSeparator();

    // Each item has its column, since the spacing of the commas is evidence of what was meant.
    private static List<Node> Items(string text, Place place)
    {
        var (items, column) = (new List<Node>(), 1);
        foreach (var item in ItemSeparator().Split(text))
        {
            var start = place with { Column = column + item.Length - item.TrimStart().Length };
            items.Add(new ScalarNode(start, item.Trim(), IsNull: item.Trim() == "null"));
            column += item.Length + 1;
        }

        return items;
    }

    // Not a comma between a file's axes.
    [GeneratedRegex(@",(?![a-zA-Z, ]*\])")]
    private static partial Regex ItemSeparator();

    private static Key? FirstKeyIn(string section) =>
        Keys.All.FirstOrDefault(key => key.Name.StartsWith($"{section}.", AnyCase));

    private static bool IsSection(string name) => FirstKeyIn(name) is not null;

    private WrittenAxis? AxisOf(Key key) => Axes.Find(axis => axis.Keys.Contains(key));

    // An option replaces its rival in the file. If options give both, both stay, and the rules then refuse them.
    private void ReplaceRival(Key key)
    {
        if (Keys.RivalOf(key) is { } rival && !_setByOption.Contains(rival) && !_sweptByOption.Contains(rival))
        {
            Values.Remove(rival);
            Axes.RemoveAll(axis => axis.Keys is [var only] && only == rival);
        }
    }

    // A site file in an option replaces the scenario's placement. A sweep of placements stays, since it may list file.
    private void ReplacePlacement(Key key)
    {
        if (Keys.PlacementOf(key) is { } placement && !_setByOption.Contains(placement))
        {
            Values.Remove(placement);
        }
    }

    private void ReadSection(MapNode section, string prefix, string folder)
    {
        foreach (var (label, value) in section.Entries.Where(entry => prefix + entry.Key.Text != "$schema"))
        {
            var name = prefix + label.Text.Trim();
            var isSweep = name.Equals(SweepKey, AnyCase);
            var isEmpty = value is ScalarNode { Text: "" } or ScalarNode { IsNull: true } or ListNode { Items: [] };
            if (!isSweep && !IsSection(name))
            {
                if (Resolve(name, label.Place) is { } key && IsFirst(name, label.Place))
                {
                    Values[key] = new(value, folder);
                }
            }
            else if (!IsFirst(name, label.Place) || isEmpty)
            {
                continue;
            }
            else if (value is not MapNode inner)
            {
                var example = isSweep ? "arrays.antennas: [10, 20]" : $"{FirstKeyIn(name)!.ShortName}: …";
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

            var place = label.Place;
            var keys = label.Text.Split(',').Select(name => Resolve(prefix + name.Trim(), place)).ToArray();
            if (keys.All(key => key is not null && CanSweep(key, place) && IsFirst($"{SweepKey}: {key}", place)))
            {
                Axes.Add(new(keys!, new(value, folder), []));
            }
        }
    }

    private (Key Key, string Text, Place Place)? SplitOption(string flag, string option)
    {
        var place = new Place(flag);
        if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
        {
            diagnostics.Error(place, $"found {Names.Quote(option)}. Write KEY=VALUE, such as arrays.antennas=100.");
            return null;
        }

        return Resolve(name, place) is { } key ? (key, text, place) : null;
    }

    private Key? Resolve(string name, Place place)
    {
        var key = Keys.Find(name);
        if (key is null)
        {
            diagnostics.Error(place, $"unknown key {Names.Quote(name)}.{HintFor(name)}");
        }

        return key;
    }

    private static string HintFor(string unknown)
    {
        var names = Keys.All.Select(key => key.Name).ToList();
        var endsInDigits = unknown.Split('.')[^1] is { Length: > 0 } last && last.All(char.IsAsciiDigit);
        var hint = endsInDigits ? " A comma inside a number ends it: write 1000 or 0.5."
            : IsSection(unknown) ? $" That is a section, with keys such as '{FirstKeyIn(unknown)}'."
            : unknown.Contains(',') ? " Keys can move in step only under 'sweep' in a scenario."
            : unknown.Contains(':') ? " A space must follow the colon."
            : Names.Suggestion(unknown, [.. names, .. names.Select(name => name.Split('.')[0]), SweepKey]);
        return hint.Length > 0 ? hint : " 'daamimo check' prints the keys that apply to a scenario.";
    }

    private bool CanSweep(Key key, Place place)
    {
        if (!key.CanBeSwept)
        {
            var reason = key.IsFileOption ? ", since it says how the study's files are read" : "";
            diagnostics.Error(place, $"{key} cannot be swept{reason}. Give it one value for the whole study.");
        }

        return key.CanBeSwept;
    }

    private bool IsFirst(string name, Place place)
    {
        var isFirst = _seen.TryAdd(name, place);
        if (!isFirst)
        {
            var line = _seen[name].Line;
            diagnostics.Error(place, $"repeated key '{name}', first given on line {line}. Keep one, or join them.");
        }

        return isFirst;
    }
}
