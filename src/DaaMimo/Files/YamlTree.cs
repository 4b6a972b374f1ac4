using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DaaMimo.Files;

/// <summary>A YAML value that remembers where it was written.</summary>
internal abstract record Node(Place Place);

/// <summary>Text; or, with <paramref name="IsNull"/>, YAML's null, which asks for the default.</summary>
internal sealed record ScalarNode(Place Place, string Text, bool IsNull = false) : Node(Place);

internal sealed record ListNode(Place Place, List<Node> Items) : Node(Place);

internal sealed record MapNode(Place Place, List<Entry> Entries) : Node(Place);

internal sealed record Entry(ScalarNode Key, Node Value);

/// <summary>
/// Builds nodes from the parser's events. The library's own tree would stop at the first repeated key, and would
/// bound neither nesting nor aliases.
/// </summary>
internal sealed class YamlTree(Parser parser, string source)
{
    private readonly Dictionary<string, Anchor> _anchors = [];
    private long _expandedSize;
    private int _deepest;
    private Place _innermost = new(source);

    /// <summary>The document's root, or null if there is none.</summary>
    public static Node? Parse(string text, string source)
    {
        text = YamlHints.AllowTabs(text);
        var tree = new YamlTree(new(new StringReader(text)), source);
        try
        {
            return tree.ReadStream();
        }
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            throw tree.Explain(error, text);
        }
    }

    private InputException Explain(Exception error, string text)
    {
        // The parser reports a tab at the start of the block, and an unclosed bracket nowhere.
        var tabbed = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ') is ['\t', ..] && line.Trim() != "");
        if (tabbed >= 0 && !text.TrimStart().StartsWith('{'))
        {
            return new(new Place(source, tabbed + 1, 1), "this line is indented with a tab. YAML needs spaces.");
        }

        const string Invalid = "this is not valid YAML or JSON.";
        var isInBrackets = error.Message.Contains("While parsing a flow", StringComparison.Ordinal);
        var isEscape = error.Message.Contains("escape", StringComparison.Ordinal)
            || error.Message.Contains("hexadecimal", StringComparison.Ordinal);
        var cause = isEscape ? YamlHints.Backslashes : error.Message;
        return error is YamlException { Start: var at } && !isInBrackets
            ? new(new Place(source, at.Line, at.Column), $"{Invalid} {cause}")
            : new(_innermost, $"{Invalid} A [ or {{ here or below is not closed, or a comma is missing.");
    }

    private Node? ReadStream()
    {
        Node? root = null;
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var document = Read(depth: 1);
            parser.Consume<DocumentEnd>();
            if (document is not ScalarNode { Text: "" })
            {
                root = root is null ? document : throw new InputException(
                    document.Place, "a second YAML document starts here. Keep one scenario in a file.");
            }
        }

        return root;
    }

    private Node Read(int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var place = new Place(source, start.Start.Line, start.Start.Column);
        if (start is AnchorAlias alias)
        {
            var name = alias.Value.Value;
            var anchor = _anchors.GetValueOrDefault(name)
                ?? throw new InputException(place, $"the alias {Names.Quote(name)} has no anchor before it.");
            Count(anchor.Size, depth - 1 + anchor.Height, place);
            return anchor.Node with { Place = place };
        }

        if (start is NodeEvent { Tag: { IsEmpty: false, Value: var tag } } && tag.Contains(":python/object"))
        {
            throw new InputException(
                place, "this is a Python object, not a value. Convert NumPy values with .tolist() before dumping them.");
        }

        var (sizeBefore, deepestBefore) = (_expandedSize, _deepest);
        _deepest = 0;
        Count(1 + ((start as Scalar)?.Value.Length ?? 0), start is Scalar ? depth - 1 : depth, place);
        var enclosing = _innermost;
        _innermost = place;
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "~" or "null" or "Null" or "NULL" } scalar =>
                new ScalarNode(place, scalar.Value, IsNull: true),
            Scalar scalar => new ScalarNode(place, scalar.Value),
            SequenceStart => ReadList(place, depth),
            _ => ReadMap(place, depth),
        };
        _innermost = enclosing;
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
        {
            _anchors[named.Anchor.Value] = new(node, _expandedSize - sizeBefore, _deepest - depth + 1);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private ListNode ReadList(Place place, int depth)
    {
        var list = new ListNode(place, []);
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            list.Items.Add(Read(depth + 1));
        }

        return list;
    }

    private MapNode ReadMap(Place place, int depth)
    {
        var map = new MapNode(place, []);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = Read(depth + 1);
            var name = key as ScalarNode
                ?? throw new InputException(key.Place, "a key must be a name, not a list or a mapping.");
            map.Entries.Add(new(name, Read(depth + 1)));
        }

        return map;
    }

    private void Count(long size, int depth, Place place)
    {
        _expandedSize += size;
        _deepest = Math.Max(_deepest, depth);
        if (depth > FileLimits.YamlDepth)
        {
            throw new InputException(place, $"the scenario is nested deeper than the limit of {FileLimits.YamlDepth}.");
        }

        if (_expandedSize > FileLimits.YamlBytes)
        {
            throw new InputException(place, "with its aliases expanded, the scenario is over the limit of 1 MB.");
        }
    }

    private sealed record Anchor(Node Node, long Size, int Height);
}
