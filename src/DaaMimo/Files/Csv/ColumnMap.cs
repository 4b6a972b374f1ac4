using System.Text.RegularExpressions;

namespace DaaMimo.Files.Csv;

/// <summary>Which of a file's columns to read under which of our names.</summary>
/// <param name="Key">The key that holds it, for messages.</param>
/// <param name="Pairs">An empty Theirs sets aside the column that is named Ours.</param>
internal sealed partial record ColumnMap(string Key, (string Ours, string Theirs)[] Pairs)
{
    public IEnumerable<string> Items => Pairs.Select(pair => $"{pair.Ours}={pair.Theirs}");

    /// <summary>Our names that are given a column.</summary>
    public IEnumerable<string> Targets => Pairs.Where(pair => pair.Theirs != "").Select(pair => pair.Ours);

    /// <summary>Throws a <see cref="FormatException"/> unless this is a list of ours=theirs.</summary>
    public static ColumnMap Parse(string text, string key, CsvForm form)
    {
        var list = text.Trim() is ['[', .. var inner, ']'] ? inner : text;
        var pairs = Array.ConvertAll(ItemSeparator().Split(list), ParsePair);
        string[] known = [.. form.Choices.SelectMany(choice => choice).Concat(form.Optional).Distinct()];
        var map = new ColumnMap(key, pairs);
        if (map.Targets.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new FormatException(
                $"{Names.Quote(unknown)} is left of =, where our name goes: {Names.Alternatives(known)}.");
        }

        var names = pairs.SelectMany(pair => new[] { $"{pair.Ours}=", $"={pair.Theirs.ToLowerInvariant()}" });
        return names.CountBy(name => name).FirstOrDefault(name => name is { Value: > 1, Key: not "=" }).Key is { } twice
            ? throw new FormatException($"{Names.Quote(twice)} is repeated. Keep one.")
            : map;

        static (string Ours, string Theirs) ParsePair(string item) =>
            item.Trim().Trim('"').Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var ours, var theirs]
                ? (ours.ToLowerInvariant(), theirs)
                : throw new FormatException($"found {Names.Quote(item)}. Write ours=theirs, as in latitude=cell_lat.");
    }

    /// <summary>The line of a scenario that adds these items to the mapping.</summary>
    public string Adding(params string[] items)
    {
        var quoted = Items.Concat(items).Select(item => item.Any(",[]{}#:".Contains) ? $"\"{item}\"" : item);
        return Names.Printable($"{Key}: [{string.Join(", ", quoted)}]");
    }

    /// <summary>The name under which a column is read. It is empty if the column is set aside or replaced.</summary>
    /// <param name="written">In lower case.</param>
    /// <param name="read">The name that it would have without the mapping.</param>
    public string Rename(string written, string read) =>
        Array.Find(Pairs, pair => written != "" && pair.Theirs.Equals(written, StringComparison.OrdinalIgnoreCase)).Ours
        ?? (Array.Exists(Pairs, pair => pair.Ours == written || pair.Ours == read) ? "" : read);

    /// <summary>Refuses an item whose column is not among these, which are in lower case.</summary>
    public void RequireIn(string[] columns, Place header)
    {
        var named = Pairs.Select(pair => pair.Theirs == "" ? pair.Ours : pair.Theirs);
        if (named.FirstOrDefault(name => !columns.Contains(name.ToLowerInvariant())) is { } missing)
        {
            var listed = string.Join(", ", columns.Take(30).Select(column => Names.Quote(column)));
            var cause = $"{Key} names the column {Names.Quote(missing)}";
            throw new InputException(header, $"{cause}, but the file has {listed}.");
        }
    }

    public override string ToString() => $"[{string.Join(", ", Items)}]";

    // A comma that no = follows is part of a name.
    [GeneratedRegex(",(?=[^,=]*=)")]
    private static partial Regex ItemSeparator();
}
