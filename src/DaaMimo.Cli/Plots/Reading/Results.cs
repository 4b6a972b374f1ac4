using System.IO.Hashing;
using System.Runtime.InteropServices;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots.Drawing;

namespace DaaMimo.Cli.Plots.Reading;

/// <summary>What a picture takes from the rows of one setup.</summary>
internal sealed record Series<T>(Setup Setup, List<T> Items);

/// <summary>The rows of all inputs that meet --where, with each result once.</summary>
internal sealed class Results
{
    public const string PolicyColumn = "policy";

    // Stands for a row's input among the columns that name it. No heading is in capitals.
    private const string FileColumn = "FILE";

    private readonly IReadOnlyList<(string Name, Stream Stream)> _inputs;
    private readonly RowFilter _filter;
    private readonly List<string> _columns = [];
    private bool _byFile;

    public Results(IReadOnlyList<(string Name, Stream Stream)> inputs, string[] conditions)
    {
        (_inputs, _filter) = (inputs, new(conditions));
        using var reader = new ResultReader(inputs[0].Stream, inputs[0].Name);
        (Level, IsFromVerify) = (reader.Header.Level, reader.Header.Has("simulated_sinr"));
    }

    public Level Level { get; }

    public bool IsFromVerify { get; }

    /// <summary>The columns that may distinguish lines, among the headers read so far.</summary>
    public string[] Factors =>
        [PolicyColumn, .. _columns.Where(Header.IsSweepable), .. _byFile ? [FileColumn] : Array.Empty<string>()];

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    public string Source => _inputs.Count == 1 ? _inputs[0].Name : "plot";

    /// <summary>Collects the rows. If the inputs disagree on a result, it restarts and labels rows by file.</summary>
    /// <param name="drawn">The columns in the figure. Repeats of a result that agree in them count once.</param>
    /// <param name="itemOf">Gives null for a row that has nothing to draw.</param>
    /// <param name="limit">The most series that the figure can have, and what it calls them.</param>
    public List<Series<T>> Read<T>(string[] drawn, Func<ResultReader, Setup, T?> itemOf, (int Max, string Things) limit)
        where T : struct
    {
        var all = new OrderedDictionary<string, Series<T>>();
        if (!TryRead(drawn, Add))
        {
            all.Clear();
            _byFile = true;
            TryRead(drawn, Add);
        }

        return [.. all.Values];

        void Add(ResultReader row, Setup setup)
        {
            if (itemOf(row, setup) is { } item)
            {
                var series = all.GetValueOrDefault(setup.Identity) ?? (all[setup.Identity] = new(setup, []));
                series.Items.Add(item);
                RequireFewEnough(all.Count, limit);
            }
        }
    }

    public InputException Error(string cause) => new(new Place(Source), cause);

    /// <summary>Refuses a column with nothing to draw, and warns of values that the axis cannot show.</summary>
    public void Check(string column, IEnumerable<double> values, AxisOptions axis)
    {
        var known = values.Where(double.IsFinite).ToList();
        if (known.Count == 0)
        {
            throw Error($"column '{column}' is empty in every row.");
        }

        if (!known.Exists(axis.CanPlace))
        {
            throw Error($"no value of '{column}' is above 0, so it cannot have a logarithmic axis.");
        }

        if (!known.TrueForAll(axis.CanPlace))
        {
            Warnings.Add($"some values of '{column}' are not above 0, so the logarithmic axis does not show them.");
        }

        if (!known.Exists(axis.Shows))
        {
            Warnings.Add($"no value of '{column}' lies within the axis's limits.");
        }
    }

    public void RequireFewEnough(int series, (int Max, string Things) limit)
    {
        if (series > limit.Max)
        {
            var many = $"{Numbers.Grouped(limit.Max)} {limit.Things}";
            throw Error($"this has more than {many}, too many to tell apart. Choose some with --where.");
        }
    }

    private bool TryRead(string[] drawn, Action<ResultReader, Setup> add)
    {
        var seen = new Dictionary<UInt128, (ulong Values, int Input)>();
        var (rows, labels) = (0L, Labels());
        for (var input = 0; input < _inputs.Count; input++)
        {
            using var row = new ResultReader(_inputs[input].Stream, _inputs[input].Name);
            var setups = new Dictionary<string, Setup>();
            for (var header = AddHeader(row); row.Next(); rows++)
            {
                if (header != row.Header)
                {
                    (header, setups) = (AddHeader(row), []);
                }

                if (!_filter.Admits(row) || LacksAResult(header, drawn))
                {
                    continue;
                }

                var setup = SetupOf(row, setups, _byFile ? labels[input] : null);
                var (result, values) = (IdentityOf(row, setup), ValuesOf(row, drawn));
                if (seen.TryAdd(result, (values, input)))
                {
                    NoteStatus(row);
                    add(row, setup);
                }
                else if (seen[result].Values != values)
                {
                    return seen[result].Input != input && !_byFile ? false : throw Collision(row);
                }
            }
        }

        RequireSomethingToDraw(drawn, rows, seen.Count);
        return true;
    }

    private Header AddHeader(ResultReader reader)
    {
        if (reader.Header.Level is var level && level != Level)
        {
            var cause = $"these rows are of level {Names.Of(level)}, but the first are of level {Names.Of(Level)}.";
            throw new InputException(reader.Place, cause);
        }

        _columns.AddRange([.. reader.Header.Columns.Except(_columns)]);
        _filter.AddHeadings(reader.Header.Headings());
        return reader.Header;
    }

    // A file from an earlier release may lack a column.
    private bool LacksAResult(Header header, string[] drawn)
    {
        var missing = Array.Find(drawn, column => !header.Has(column) && !Header.IsSweepable(column));
        if (missing is not null)
        {
            Warnings.Add($"some rows have no column {Names.Quote(missing)}, and are left out.");
        }

        return missing is not null;
    }

    // Files' names without their folders and extensions, if that still tells them apart.
    private string[] Labels()
    {
        string[] stems = [.. _inputs.Select(input => Path.GetFileNameWithoutExtension(input.Name))];
        return stems.Distinct().Count() == stems.Length ? stems : [.. _inputs.Select(input => input.Name)];
    }

    // Millions of users share a few setups, which are worked out once under each header.
    private static Setup SetupOf(ResultReader row, Dictionary<string, Setup> known, string? file)
    {
        var cells = string.Join('\0', row.Header.Swept.Append(PolicyColumn).Select(row.Text));
        if (!known.TryGetValue(cells, out var setup))
        {
            var values = row.Header.Swept.ToDictionary(key => key, row.Setting);
            (values[PolicyColumn], values[FileColumn]) = (row.Text(PolicyColumn), file);
            known[cells] = setup = new(values, row.Header);
        }

        return setup;
    }

    // Without their drops, users' rows cannot be told from repeats, so all count.
    private UInt128 IdentityOf(ResultReader row, Setup setup)
    {
        var site = row.Text("user") + row.Text("array");
        var drop = Level is Level.Users or Level.Arrays && !row.Header.Has("drop") ? row.Place.ToString() : row.Text("drop");
        return XxHash128.HashToUInt128(MemoryMarshal.AsBytes($"{setup.Identity}\0{drop}\0{site}".AsSpan()));
    }

    // To the ten digits that run writes, so that a file agrees with what pandas made of it.
    private static ulong ValuesOf(ResultReader row, string[] drawn)
    {
        var cells = drawn.Select(column => Rounded(row.Text(column)));
        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(string.Join('\0', cells).AsSpan()));

        static string Rounded(string cell) =>
            Numbers.TryReal(cell.Replace(',', '.'), out var number) ? Numbers.Rounded(number) : cell;
    }

    private static InputException Collision(ResultReader row) => new(
        row.Place,
        "an earlier row has another result for the same point and policy, so these are different runs. "
        + "Give each run as a file of its own, or sweep the key in which they differ.");

    private void NoteStatus(ResultReader row)
    {
        var status = row.Text("status");
        var warning = status switch
        {
            "over-limit" or "uncertified" or "mismatch" => $"{InSomeRows()}, which the picture does not show.",
            "infeasible" => $"{InSomeRows()}. Those hold max-min's allocation, "
                + "and a summary has no minimum power or energy for them.",
            "unserved" => "some users are unserved, and count with an SE of 0. "
                + "To leave them out, add --where \"status!=unserved\".",
            _ => null,
        };
        if (warning is not null)
        {
            Warnings.Add(warning);
        }

        string InSomeRows() => $"{Names.Quote(row.Text(PolicyColumn))} is {status} in some rows";
    }

    private void RequireSomethingToDraw(string[] drawn, long rows, int admitted)
    {
        if (Array.Find(drawn, column => !_columns.Contains(column)) is { } missing)
        {
            var hints = new[] { Level.Users, Level.Summary }
                .Where(level => level != Level && !drawn.Except(NamesAt(level)).Any())
                .Select(level => $" For that, run with --level {Names.Of(level)}.");
            var hint = Levels.ExplainOptional(missing) ?? hints.FirstOrDefault() ?? Names.Suggestion(missing, _columns);
            var columns = string.Join(", ", _columns);
            throw Error($"there is no column {Names.Quote(missing)}.{hint} The columns are {columns}.");
        }

        _filter.RequireAllParsed();
        if (admitted == 0)
        {
            throw rows == 0
                ? Error("there are no rows under the header.")
                : new InputException(new Place(RowFilter.Option), "no row meets this.");
        }

        IEnumerable<string> NamesAt(Level level) => Levels.HeadingsOf(level, sweep: null)
            .Select(heading => heading.Name)
            .Concat(_columns.Where(column => column.Contains('.')));
    }
}
