using DaaMimo.Files;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Arrays or users, one to a row. Cells and pilots count from 0 here, and are null if the column is absent.</summary>
internal sealed class SiteFile : DataFile
{
    private readonly List<long> _lines = [];

    private SiteFile(CsvInput csv, int limit, string thing, int facingColumn, int pilotColumn)
        : base(csv.Source)
    {
        int x = csv.Column("x_m"), y = csv.Column("y_m"), cellColumn = csv.Column("cell");
        List<int> cells = [], pilots = [];
        var (idColumn, lastId) = (csv.Column(thing), double.NegativeInfinity);
        while (csv.Next())
        {
            if (Count == limit)
            {
                throw new InputException(csv.Place, $"the file goes past the limit of {Numbers.Grouped(limit)} {thing}s.");
            }

            if (idColumn >= 0 && Numbers.TryReal(csv.Text(idColumn), out var id))
            {
                if (id < lastId)
                {
                    csv.Warn(thing, csv.Line, $"column '{thing}' is out of order, but is ignored: {thing}s are numbered by row, in a gains file and in the results. Sort the rows by it.");
                }

                lastId = id;
            }

            _lines.Add(csv.Line);
            XM.Add(Real(x));
            YM.Add(Real(y));
            FacingDeg.Add(facingColumn < 0 ? 0 : Real(facingColumn));
            cells.Add(cellColumn < 0 ? 0 : csv.Index(cellColumn, Limits.Cells));
            pilots.Add(pilotColumn < 0 ? 0 : csv.Index(pilotColumn, (int)Limits.Magnitude));
        }

        Cells = cellColumn < 0 ? null : [.. cells];
        Pilots = pilotColumn < 0 ? null : [.. pilots];
        HighestCell = cells.Max() + 1;

        double Real(int column) => csv.Number(column, -Limits.Magnitude, Limits.Magnitude);
    }

    public static CsvForm ArrayForm { get; } = new(["x_m", "y_m"], ["cell", "facing_deg"], "x_m,y_m\n300,0\n-150,260");

    public static CsvForm UserForm { get; } = new(["x_m", "y_m"], ["cell", "pilot"], "x_m,y_m\n700,0\n-120.5,410");

    public int Count => _lines.Count;

    public List<double> XM { get; } = [];

    public List<double> YM { get; } = [];

    public List<double> FacingDeg { get; } = [];

    public int[]? Cells { get; }

    public int[]? Pilots { get; }

    /// <summary>Counting from 1, as the file does.</summary>
    public int HighestCell { get; }

    public static SiteFile ReadArrays(CsvInput csv) => new(csv, Limits.Arrays, "array", csv.Column("facing_deg"), -1);

    public static SiteFile ReadUsers(CsvInput csv) => new(csv, Limits.Users, "user", -1, csv.Column("pilot"));

    public Place PlaceOf(int row) => new(Source, _lines[row]);
}
