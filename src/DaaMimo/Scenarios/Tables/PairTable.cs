using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A file's values by array, user and drop.</summary>
internal abstract class PairTable(string source, double? noPathValue)
{
    public const string NoPathAdvice = "For no path, write -inf in dB, inf for a loss, or 0 for a linear gain.";

    public string Source => source;

    /// <summary>1 if the table has no axis of arrays.</summary>
    public int Arrays { get; protected init; }

    /// <summary>Of all cells together.</summary>
    public int Users { get; protected init; }

    /// <summary>Null if the table has no axis of drops, and so serves every drop.</summary>
    public int? Drops { get; protected init; }

    /// <summary>Null if the table has no axis of cells.</summary>
    public int? Cells { get; protected init; }

    /// <summary>The value that the user has declared to mean no path. It may be NaN.</summary>
    public double? NoPathValue => noPathValue;

    public ValueCensus Census => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    /// <summary>Whether a user's values lie closer together in memory than an array's.</summary>
    protected bool IsUserMajor { get; init; }

    public abstract double this[TableIndex at] { get; }

    /// <summary>The advice for a gain that is written as something other than a number.</summary>
    public static string AdviseOn(string cell) =>
        NoPathAdvice + (CsvLines.IsMissing(cell) ? $" Or set {Keys.NoPathValue}: nan." : "");

    public bool IsNoPath(double value) => NoPathValue is { } stated && stated.Equals(value);

    /// <summary>The file, and the value's line if it has lines.</summary>
    public abstract Place PlaceOf(TableIndex at);

    /// <summary>What else a message needs to identify the value, ending in a colon.</summary>
    public virtual string Locate(TableIndex at) => "";

    /// <summary>The table as a network of this size reads it. Throws if it does not fit.</summary>
    public abstract PairTable FittedTo(NetworkSize network);

    /// <summary>Visits every value, drop by drop in storage order.</summary>
    public virtual void ForEach(Action<TableIndex, double> visit)
    {
        var (outer, inner) = IsUserMajor ? (Users, Arrays) : (Arrays, Users);
        for (var drop = 0; drop < (Drops ?? 1); drop++)
        {
            for (var i = 0; i < outer; i++)
            {
                for (var j = 0; j < inner; j++)
                {
                    var at = IsUserMajor ? new TableIndex(drop, j, i) : new(drop, i, j);
                    visit(at, this[at]);
                }
            }
        }
    }
}

internal readonly record struct TableIndex(int Drop, int Array, int User);

internal readonly record struct NetworkSize(int Arrays, int Users, int Cells);

/// <summary>Statistics of a table's values, from one pass. The declared value for no path is left out.</summary>
internal sealed class ValueCensus
{
    private readonly PairTable _table;
    private long _upToOne, _aboveOne, _inDrop;
    private int _drop;

    public ValueCensus(PairTable table)
    {
        _table = table;
        table.ForEach(Note);
    }

    /// <summary>The most finite values other than zero that any drop has.</summary>
    public long MaxPerDrop { get; private set; }

    public TableIndex? FirstNaN { get; private set; }

    public TableIndex? FirstPlusInfinity { get; private set; }

    public TableIndex? FirstMinusInfinity { get; private set; }

    /// <summary>−∞ counts.</summary>
    public TableIndex? FirstNegative { get; private set; }

    public TableIndex? FirstZero { get; private set; }

    /// <summary>Of the finite values that are not zero.</summary>
    public double Min { get; private set; } = double.PositiveInfinity;

    /// <inheritdoc cref="Min"/>
    public double Max { get; private set; } = double.NegativeInfinity;

    /// <summary>Gains over noise may lie around 0 dB, but are rarely all positive and mostly under 1 dB.</summary>
    public bool LooksLinear => Min > 0 && _upToOne > _aboveOne;

    private void Note(TableIndex at, double value)
    {
        if (_table.IsNoPath(value))
        {
            return;
        }

        FirstNegative ??= value < 0 ? at : null;
        if (double.IsFinite(value) && value != 0)
        {
            (Min, Max) = (double.MinNative(Min, value), double.MaxNative(Max, value));
            _upToOne += value <= 1 ? 1 : 0;
            _aboveOne += value > 1 ? 1 : 0;
            _inDrop = at.Drop == _drop ? _inDrop + 1 : 1;
            _drop = at.Drop;
            MaxPerDrop = Math.Max(MaxPerDrop, _inDrop);
            return;
        }

        FirstNaN ??= double.IsNaN(value) ? at : null;
        FirstPlusInfinity ??= value > 0 ? at : null;
        FirstMinusInfinity ??= value < 0 ? at : null;
        FirstZero ??= value == 0 ? at : null;
    }
}
