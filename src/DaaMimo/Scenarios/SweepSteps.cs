namespace DaaMimo.Scenarios;

/// <summary>The steps of an axis, each with a node for each key. They are counted before any is made.</summary>
internal sealed record SweepSteps(double Count, IEnumerable<IReadOnlyList<Node>> Rows)
{
    public const string Forms = "A sweep is a list such as 10,20,50, or from:step:to such as 10:10:100. "
        + "Functions and formulas are not evaluated, so list their values.";

    // A step printed with 15 digits may overshoot the range's end by this share.
    private const decimal Rounding = 1e-14m;

    /// <summary>The rows, with each range cut to its first and last.</summary>
    public IEnumerable<IReadOnlyList<Node>> Ends { get; private init; } = Rows;

    /// <summary>Such as logspace(1,2,3) or np.arange(4), or the part of one before its first comma.</summary>
    public static bool IsCall(string text) => text.Trim().Split('(') is [{ Length: > 0 } name, _, ..]
        && name.All(letter => char.IsAsciiLetter(letter) || letter is '.' or '_');

    public static SweepSteps Read(WrittenAxis axis)
    {
        var (node, key) = (axis.Values.Node, axis.Keys[0]);
        if (node is ListNode { Items: [] } or ScalarNode { Text: "" })
        {
            throw new InputException(node.Place, $"the sweep of {key} has no values. Give a list, such as [10, 20].");
        }

        var written = (node as ListNode)?.Items ?? [node];
        if (axis.Keys.Length > 1)
        {
            return new(written.Count, written.ConvertAll(row => ReadStep(row, axis.Keys.Length)));
        }

        if (key.Kind.IsList && written.Exists(item => item is ScalarNode { IsNull: false, Text: not ['[', ..] }))
        {
            throw Error(node.Place, key, "each step of its sweep is a list in brackets, as in [[1, 1], [1, 2]].");
        }

        if (key.Kind.IsNumber)
        {
            RequireNoFormulas(written, key, node.Place);
        }

        if (node is not ListNode list)
        {
            return ReadItem(node, key);
        }

        RequireClearCommas(list.Items, key);
        var items = list.Items is [ScalarNode only] && key.Kind is { IsFile: false, IsList: false }
            ? SplitAtSpaces(only)
            : list.Items;
        var parts = items.ConvertAll(item => ReadItem(item, key));
        var rows = parts.SelectMany(part => part.Rows);
        return new(parts.Sum(part => part.Count), rows) { Ends = parts.SelectMany(part => part.Ends) };
    }

    private static InputException Error(Place place, Key key, string text) => new(place, $"{key}: {text}");

    private static List<Node> ReadStep(Node row, int keys) => row is ListNode step && step.Items.Count == keys
        ? step.Items
        : throw new InputException(
            row.Place,
            $"{keys} keys move in step here, so each step must be a list of {keys} values, as in [[1, 240], [4, 60]].");

    private static void RequireNoFormulas(List<Node> items, Key key, Place place)
    {
        if (items[0] is ScalarNode call && IsCall(call.Text))
        {
            throw Error(place, key, $"{Names.Quote(call.Text.Split('(')[0])} is a function. {Forms}");
        }

        if (items.OfType<ScalarNode>().FirstOrDefault(item => item.Text.AsSpan().ContainsAny("^*/(")) is { } formula)
        {
            throw Error(place, key, $"{Names.Quote(formula.Text)} is a formula. {Forms}");
        }
    }

    // MATLAB's [4 8 16] and [4; 8; 16]. Spaces around a range's colons do not separate values.
    private static List<Node> SplitAtSpaces(ScalarNode list)
    {
        var tight = string.Join(':', list.Text.Split(':', StringSplitOptions.TrimEntries));
        var words = tight.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        var haveUnits = words.Length > 1 && char.IsAsciiDigit(words[0][^1]) && !char.IsAsciiDigit(words[1][^1]);
        var items = words.Select(word => list with { Text = word, IsNull = word == "null" });
        return words.Length < 2 || haveUnits ? [list] : [.. items];
    }

    private static SweepSteps ReadItem(Node node, Key key) => node switch
    {
        MapNode map when key.Kind.IsNumber => ReadRange(map, key),
        ScalarNode scalar when key.Kind.IsNumber && scalar.Text.Contains(':') => ReadColons(scalar, key),
        _ => new(1, [[node]]),
    };

    private static SweepSteps ReadRange(MapNode map, Key key)
    {
        var given = new Dictionary<string, string>();
        foreach (var (label, value) in map.Entries)
        {
            var name = label.Text.Trim().ToLowerInvariant();
            var single = value is ListNode { Items: [var only] } ? only : value;
            var isKnown = name is "from" or "to" or "step";
            if (!isKnown || single is not ScalarNode number || !given.TryAdd(name, number.Text))
            {
                const string Rule = "a range has one number each for from, to and step";
                throw Error(label.Place, key, $"{Rule}, but this has {Names.Quote(label.Text)}.");
            }
        }

        return given.TryGetValue("from", out var from) && given.TryGetValue("to", out var to)
            ? Range(map.Place, key, from, given.GetValueOrDefault("step", "1"), to, hint: "")
            : throw Error(map.Place, key, "a range needs from and to, as in {from: 10, to: 100, step: 10}.");
    }

    private static SweepSteps ReadColons(ScalarNode node, Key key)
    {
        switch (node.Text.Split(':', StringSplitOptions.TrimEntries))
        {
            case [var from, var to]:
                return Range(node.Place, key, from, "1", to, hint: "");
            case [var from, var step, var to]:
                var advice = $" The order is from:step:to, so perhaps you mean {Names.Quote($"{from}:{to}:{step}")}.";
                return Range(node.Place, key, from, step, to, advice) is { Count: >= 2 } steps
                    ? steps
                    : throw Error(node.Place, key, $"{Names.Quote(node.Text)} gives only one value.{advice}");
            default:
                throw Error(node.Place, key, $"found {Names.Quote(node.Text)}. Write from:step:to or from:to.");
        }
    }

    private static SweepSteps Range(Place place, Key key, string fromText, string stepText, string toText, string hint)
    {
        decimal from = Number(fromText), step = Number(stepText), to = Number(toText);
        if (step == 0 || (to != from && to > from != step > 0))
        {
            throw Error(place, key, $"steps of {stepText} never get from {fromText} to {toText}.{hint}");
        }

        var roughly = (double)(to - from) / (double)step;
        var isFarTooLong = roughly > 10.0 * Limits.PointsTimesDrops;
        var strides = isFarTooLong ? Math.Floor(roughly) : (double)decimal.Floor((to - from) / step * (1 + Rounding));
        var count = strides + 1;
        return new(count, Steps(stride: 1)) { Ends = Steps(Math.Max(1, count - 1)) };

        IEnumerable<IReadOnlyList<Node>> Steps(double stride)
        {
            for (var i = 0; i < count; i += (int)stride)
            {
                var value = from + (i * step);
                var within = step > 0 ? Math.Min(value, to) : Math.Max(value, to);
                yield return [new ScalarNode(place, within.ToString(CultureInfo.InvariantCulture))];
            }
        }

        decimal Number(string text)
        {
            if (Numbers.TryDecimal(text, out var number) && Math.Abs(number) < 1e20m)
            {
                return number;
            }

            var isReal = Numbers.TryReal(text, out _);
            throw Error(place, key, isReal ? $"{Names.Quote(text)} is too large." : Numbers.Explain(text, key.Name));
        }
    }

    // [500, 1,500] and [0,5, 1,5] are valid YAML, but their spacing shows that some commas are inside numbers.
    private static void RequireClearCommas(List<Node> items, Key key)
    {
        var gaps = items.Zip(items.Skip(1))
            .Select(pair => pair is (ScalarNode a, ScalarNode b) && a.Place.Line == b.Place.Line ? new Gap(a, b) : null)
            .OfType<Gap>().ToList();
        var tight = gaps.Find(gap => gap.IsTight && gap.After.Text.All(char.IsAsciiDigit));
        if (key.Kind.IsNumber && tight is not null && gaps.Exists(gap => !gap.IsTight))
        {
            var (whole, part) = (tight.Before.Text, tight.After.Text);
            var advice = $"Write {whole}{part} or {whole}.{part} for one value, or '{whole}, {part}' for two.";
            throw Error(tight.Before.Place, key, $"'{whole},{part}' is ambiguous. {advice}");
        }
    }

    private sealed record Gap(ScalarNode Before, ScalarNode After)
    {
        public bool IsTight => After.Place.Column == Before.Place.Column + Before.Text.Length + 1;
    }
}
