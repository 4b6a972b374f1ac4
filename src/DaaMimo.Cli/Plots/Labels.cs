using System.Text.RegularExpressions;

namespace DaaMimo.Cli.Plots;

/// <summary>The user's own words for parts of a figure's names, from --label OLD=NEW. They also set the order.</summary>
internal sealed class Labels
{
    public const string Option = "--label";

    private readonly string[] _texts;
    private readonly HashSet<string> _used = [];

    public Labels(string[] texts)
    {
        _texts = texts;
        if (Array.Find(texts, text => !Readings(text).Any()) is { } bad)
        {
            var cause = $"found {Names.Quote(bad)}. Write OLD=NEW, such as given=Proposed.";
            throw new InputException(new Place(Option), cause);
        }
    }

    public bool Exist => _texts.Length > 0;

    /// <summary>Those that have matched nothing so far.</summary>
    public IEnumerable<string> Unused => _texts.Except(_used);

    /// <summary>The entries under their new names: first those of the first label, and last those of none.</summary>
    public List<(string Name, T Item)> Apply<T>(IEnumerable<(string Name, T Item)> entries)
    {
        var all = entries.ToList();

        // Both sides may hold an equals sign, so the longest OLD that is found decides where a label splits.
        var labels = Array.ConvertAll(_texts, text =>
            Readings(text).LastOrDefault(label => all.Exists(entry => label.Old.IsMatch(entry.Name))));
        _used.UnionWith(_texts.Where((_, i) => labels[i].Old is not null));
        var found = Array.FindAll(labels, label => label.Old is not null);
        string Rank(string name) => string.Concat(found.Select(label => label.Old.IsMatch(name) ? '0' : '1'));
        return [.. all.OrderBy(entry => Rank(entry.Name), StringComparer.Ordinal).Select(entry => (Rename(entry.Name), entry.Item))];

        // In one pass, so that no label changes the words of another.
        string Rename(string name)
        {
            var matches = found.SelectMany(label => label.Old.Matches(name), (label, match) => (match, label.New));
            var (renamed, end) = ("", 0);
            foreach (var (match, text) in matches.OrderBy(own => own.match.Index).Where(own => own.match.Index >= end))
            {
                (renamed, end) = (renamed + name[end..match.Index] + text, match.Index + match.Length);
            }

            return renamed + name[end..];
        }
    }

    // Whole words only, so that mmse is not found in P-MMSE, nor 5 in 0.5. The words may be as the CSV has them.
    private static IEnumerable<(Regex Old, string New)> Readings(string text) =>
        from letter in text.Index()
        where letter.Item == '=' && text[..letter.Index].Trim().Length > 0
        let words = string.Join("[- −]", text[..letter.Index].Trim().Split('-', ' ').Select(Regex.Escape))
        let pattern = $@"(?<![\w.−-]){words}(?![\w-]|\.\d)(?:{Regex.Escape(Captions.EqualGloss)})?"
        select (new Regex(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant), text[(letter.Index + 1)..].Trim());
}
