namespace DaaMimo.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Messages)
{
    public List<Row> Rows => Row.Parse(Ok().Output);

    public string[] MessageLines => Messages.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public override string ToString() => $"Exit {Exit}: {Messages}";

    public Outcome Ok()
    {
        Assert.True(Exit == 0, ToString());
        return this;
    }

    public Outcome Says(params string[] fragments)
    {
        foreach (var fragment in fragments)
        {
            Assert.True(Messages.Contains(fragment, StringComparison.Ordinal), $"No '{fragment}' in: {Messages}");
        }

        return this;
    }

    public void Fails(int exit, params string[] fragments)
    {
        Assert.True(Exit == exit, ToString());
        Says(fragments);
    }

    public void IsRefused(params string[] fragments)
    {
        Fails(2, fragments);
        Assert.Equal("", Output);
    }
}

/// <summary>A row of plain CSV, split without the product's reader.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public IEnumerable<string> Columns => cells.Keys;

    public double this[string column] => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public static List<Row> Parse(string csv)
    {
        var lines = csv.TrimEnd('\n').Split('\n').Select(line => line.Split(',')).ToList();
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines.Skip(1).Select(line => new Row(lines[0].Zip(line).ToDictionary()))];
    }

    public static List<Row> Read(string path) => Parse(File.ReadAllText(path));

    public string Text(string column) => cells[column];
}
