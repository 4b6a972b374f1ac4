namespace DaaMimo.Scenarios.Tables;

/// <summary>A file's values by row, column and drop. <see cref="ListedGains"/> says what they mean.</summary>
internal abstract class GainTable
{
    public const string NoPathAdvice = "For no path, write -inf in dB, inf for a loss, or 0 for a linear gain.";

    private readonly Lazy<GainCensus> _census;

    protected GainTable(string source)
    {
        Source = source;
        _census = new(() => new(this));
    }

    public int Rows { get; protected init; }

    public int Columns { get; protected init; }

    /// <summary>Null if the table has no axis of drops, and so serves every drop.</summary>
    public int? Drops { get; protected init; }

    /// <summary>The memory of the values that were parsed from text.</summary>
    public virtual double HeldBytes => 0;

    public GainCensus Census => _census.Value;

    protected string Source { get; }

    protected bool IsColumnMajor { get; init; }

    public abstract double this[GainCell cell] { get; }

    /// <summary>The file, and the value's line if it has lines.</summary>
    public virtual Place PlaceOf(GainCell cell) => new(Source);

    /// <summary>What else a message needs to identify the value, ending in a colon.</summary>
    public virtual string Locate(GainCell cell) => "";

    /// <summary>Whether the arrays are the columns. Throws if the table fits these sizes neither way.</summary>
    public virtual bool IsTransposedFor(int arrays, int users)
    {
        var isUpright = (Rows, Columns) == (arrays, users);
        return isUpright || (Columns, Rows) == (arrays, users) ? !isUpright : throw new InputException(
            new Place(Source),
            $"the matrix has {Rows} rows and {Columns} columns, but the network has {arrays} arrays and {users} users. "
            + "Rows are arrays, and columns are users. "
            + "With no site files, network.cells or per_cell, the matrix gives the sizes itself.");
    }

    /// <summary>Visits every value, drop by drop in storage order.</summary>
    public virtual void ForEach(Action<GainCell, double> visit)
    {
        var (outer, inner) = IsColumnMajor ? (Columns, Rows) : (Rows, Columns);
        for (var drop = 0; drop < (Drops ?? 1); drop++)
        {
            for (var i = 0; i < outer; i++)
            {
                for (var j = 0; j < inner; j++)
                {
                    var cell = IsColumnMajor ? new GainCell(drop, j, i) : new(drop, i, j);
                    visit(cell, this[cell]);
                }
            }
        }
    }
}

internal readonly record struct GainCell(int Drop, int Row, int Column);

/// <summary>Statistics of a table's values, from one pass, that show whether they can be in a given unit.</summary>
internal sealed class GainCensus
{
    private long _upToOne, _aboveOne;

    public GainCensus(GainTable table) => table.ForEach(Note);

    public GainCell? FirstNaN { get; private set; }

    public GainCell? FirstPlusInfinity { get; private set; }

    public GainCell? FirstMinusInfinity { get; private set; }

    /// <summary>−∞ counts.</summary>
    public GainCell? FirstNegative { get; private set; }

    public GainCell? FirstZero { get; private set; }

    /// <summary>Of the finite values that are not zero.</summary>
    public double Min { get; private set; } = double.PositiveInfinity;

    /// <inheritdoc cref="Min"/>
    public double Max { get; private set; } = double.NegativeInfinity;

    /// <summary>Gains over noise may lie around 0 dB, but are rarely all positive and mostly under 1 dB.</summary>
    public bool LooksLinear => Min > 0 && _upToOne > _aboveOne;

    private void Note(GainCell cell, double value)
    {
        FirstNegative ??= value < 0 ? cell : null;
        if (double.IsFinite(value) && value != 0)
        {
            (Min, Max) = (double.MinNative(Min, value), double.MaxNative(Max, value));
            _upToOne += value <= 1 ? 1 : 0;
            _aboveOne += value > 1 ? 1 : 0;
            return;
        }

        FirstNaN ??= double.IsNaN(value) ? cell : null;
        FirstPlusInfinity ??= value > 0 ? cell : null;
        FirstMinusInfinity ??= value < 0 ? cell : null;
        FirstZero ??= value == 0 ? cell : null;
    }
}
