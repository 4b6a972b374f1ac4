using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Plots.Reading;

/// <summary>A header's columns. Files that were joined with `cat` have several headers.</summary>
internal sealed class Header(string[] columns)
{
    public string[] Columns => columns;

    /// <summary>In a fixed order, so that a point is the same under any header.</summary>
    public string[] Swept { get; } = [.. columns.Where(IsSweepable).Order(StringComparer.Ordinal)];

    public Level Level => Has("nu") ? Level.Links
        : Has("user") ? Level.Users
        : Has("array") ? Level.Arrays
        : Has("drop") ? Level.Drops
        : Level.Summary;

    public static bool IsSweepable(string column) => Keys.Find(column) is { CanBeSwept: true };

    public bool Has(string column) => columns.Contains(column);

    public Heading[] Headings()
    {
        var known = Levels.HeadingsOf(Level, sweep: null);
        return Array.ConvertAll(columns, column => HeadingOf(column, known));
    }

    private Heading HeadingOf(string column, Heading[] known)
    {
        // The statuses of verify are not those of run.
        if (column == "status" && Has("simulated_sinr"))
        {
            return new(column);
        }

        if (Array.Find(known, heading => heading.Name == column) is { } ofRun)
        {
            return ofRun;
        }

        return Keys.Find(column) is { } key
            ? Heading.Of(key)
            : new(column) { IsNumber = column.StartsWith("simulated_", StringComparison.Ordinal) };
    }
}

/// <summary>Identifies a result by its factors: the policy, the swept keys, and if need be the file.</summary>
internal sealed class Setup(Dictionary<string, string?> values, Header header)
{
    /// <summary>Rows under one header come from one run.</summary>
    public Header Header => header;

    public string Identity { get; } = string.Join('\0', values.Select(pair => $"{pair.Key}={pair.Value}"));

    /// <summary>The swept keys that do not change this result, which therefore stands for all their values.</summary>
    public string[] Idle { get; private set; } = [];

    /// <summary>Null for a key that this run did not sweep.</summary>
    public string? this[string factor] => values.GetValueOrDefault(factor);

    /// <summary>The same for setups that agree in these factors.</summary>
    public string In(IEnumerable<string> factors) =>
        string.Join('\0', factors.Select(factor => Idle.Contains(factor) ? "\u0002" : this[factor] ?? "\u0001"));

    /// <summary>Keeps one of the lines that differ only in a swept key, and that <paramref name="areAlike"/>.</summary>
    public static List<T> DrawnOnce<T>(List<T> lines, Func<T, Setup> setupOf, string[] factors, Func<T, T, Key, bool> areAlike)
    {
        foreach (var key in factors.Select(Keys.Find).OfType<Key>())
        {
            foreach (var family in lines.GroupBy(line => setupOf(line).In(factors.Except([key.Name]))).ToList())
            {
                var (first, others) = (family.First(), family.Skip(1).ToList());
                if (others is not [] && others.TrueForAll(other => areAlike(first, other, key)))
                {
                    setupOf(first).Idle = [.. setupOf(first).Idle, key.Name];
                    lines = [.. lines.Except(others)];
                }
            }
        }

        return lines;
    }

    public static int Count(IEnumerable<Setup> setups, params string[] factors) =>
        setups.DistinctBy(setup => setup.In(factors)).Count();

    public static string[] Varying(IEnumerable<Setup> setups, IEnumerable<string> factors) =>
        [.. factors.Where(factor => Count(setups, factor) > 1)];
}
