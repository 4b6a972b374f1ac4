namespace DaaMimo.Scenarios.Tables;

/// <summary>A value for each row, column and drop, as a file has them. <see cref="ListedGains"/> says what they mean.</summary>
internal abstract class GainTable
{
    public const string NoPathAdvice = "For no path, write -inf in dB, inf for a loss, or 0 for a linear gain.";

    private readonly Lazy<GainCensus> _census;

    protected GainTable() => _census = new(() => new(this));

    public abstract int Rows { get; }

    public abstract int Columns { get; }

    /// <summary>Null if the table has no dimension for them, and so serves every drop.</summary>
    public virtual int? Drops => null;

    public GainCensus Census => _census.Value;

    public abstract double this[GainCell cell] { get; }

    /// <summary>Where a value stands, as far as the file has lines.</summary>
    public abstract Place PlaceOf(GainCell cell);

    /// <summary>Words for a value that its place does not identify, with a colon.</summary>
    public virtual string Locate(GainCell cell) => "";

    /// <summary>Whether a network of these sizes has its arrays in the columns. Throws if the table does not fit it.</summary>
    public virtual bool IsTransposedFor(int arrays, int users)
    {
        var isUpright = (Rows, Columns) == (arrays, users);
        if (!isUpright && (Columns, Rows) != (arrays, users))
        {
            throw new InputException(
                new Place(PlaceOf(default).Source),
                $"the matrix has {Rows} rows and {Columns} columns, but the network has {arrays} arrays and {users} users. "
                + "Rows are arrays, and columns are users. "
                + "With no site files, network.cells or per_cell, the matrix gives the sizes itself.");
        }

        return !isUpright;
    }

    /// <summary>Every value, in an order that is quick to read.</summary>
    public virtual void ForEach(Action<GainCell, double> visit)
    {
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                visit(new(0, row, column), this[new(0, row, column)]);
            }
        }
    }
}

internal readonly record struct GainCell(int Drop, int Row, int Column);
