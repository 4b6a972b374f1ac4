namespace DaaMimo.Networks;

/// <summary>The cells of a network: a part of a lattice of hexagons or squares, perhaps wrapped around.</summary>
internal sealed class Cells
{
    private readonly bool _hexagonal;
    private readonly double _sizeM;
    private readonly LatticePoint[] _lattice;

    // The shifts of the wrap-around, with zero, in the order that breaks ties: lowest x, then lowest y.
    private readonly LatticePoint[] _shifts;
    private readonly Point[] _shiftsM;
    private readonly Point _origin;

    /// <param name="sizeM">A hexagon's radius, or a square's side.</param>
    public Cells(Layout layout, int count, double sizeM, bool wrapsAround, Point middle = default)
    {
        Count = count;
        _hexagonal = layout == Layout.Hexagonal;
        _sizeM = sizeM;
        _origin = middle;
        if (_hexagonal)
        {
            var r = ScenarioRules.HexagonalRings(Count);
            _lattice = Spiral(Count);
            var d = (2 * r) + 1;
            _shifts = [new(-d, r + 1), new(-r - 1, -r), new(-r, d), default, new(r, -d), new(r + 1, r), new(d, -r - 1)];
        }
        else
        {
            var n = (int)Math.Ceiling(Math.Sqrt(Count));
            _lattice = [.. Enumerable.Range(0, Count).Select(cell => new LatticePoint(cell % n, cell / n))];
            int[] steps = [-n, 0, n];
            _shifts = [.. steps.SelectMany(_ => steps, (i, j) => new LatticePoint(i, j))];
            _origin += (1 - n) / 2.0 * new Point(_sizeM, _sizeM);
        }

        _shifts = wrapsAround ? _shifts : [new(0, 0)];
        _shiftsM = Array.ConvertAll(_shifts, Position);
    }

    public int Count { get; }

    /// <summary>From a cell's centre to its corners.</summary>
    public double RadiusM => _hexagonal ? _sizeM : _sizeM / Math.Sqrt(2);

    /// <summary>From a site to its own nearest image; infinite without wrap-around.</summary>
    public double PeriodM => _shiftsM.Length == 1 ? double.PositiveInfinity : _shiftsM[^2].Length;

    public Point Centre(int cell) => _origin + Position(_lattice[cell]);

    public Point[] Corners(int cell)
    {
        int[] anglesDeg = _hexagonal ? [0, 60, 120, 180, 240, 300] : [45, 135, 225, 315];
        return Array.ConvertAll(anglesDeg, angleDeg => Centre(cell) + Point.Polar(RadiusM, angleDeg));
    }

    public bool Contains(int cell, Point point)
    {
        var offset = point - Centre(cell);
        double x = Math.Abs(offset.X), y = Math.Abs(offset.Y);
        var sizeThatHoldsItM = _hexagonal ? Math.Max(2 * y / Math.Sqrt(3), x + (y / Math.Sqrt(3))) : 2 * Math.Max(x, y);
        return sizeThatHoldsItM <= _sizeM * Ties.Factor;
    }

    /// <summary>Uniform over the cell. A hexagon is three equal rhombi, each spanned by two of its corners.</summary>
    public Point RandomPoint(int cell, ref RandomStream random)
    {
        double a = random.Uniform(), b = random.Uniform();
        if (!_hexagonal)
        {
            return Centre(cell) + (_sizeM * new Point(a - 0.5, b - 0.5));
        }

        var angleDeg = 120 * random.Below(3);
        return Centre(cell) + Point.Polar(a * _sizeM, angleDeg) + Point.Polar(b * _sizeM, angleDeg + 120);
    }

    /// <summary>From an array to the nearest image of a user.</summary>
    public Point Offset(Point array, Point user)
    {
        var direct = Wrap(user - array);
        if (_shiftsM.Length == 1)
        {
            return direct;
        }

        var min = double.PositiveInfinity;
        foreach (var shift in _shiftsM)
        {
            min = Math.Min(min, (direct + shift).LengthSquared);
        }

        var image = 0;
        while ((direct + _shiftsM[image]).LengthSquared > min * Ties.Factor * Ties.Factor)
        {
            image++;
        }

        return direct + _shiftsM[image];
    }

    /// <summary>Takes whole periods off an offset. What is left is at most one shift from the nearest image.</summary>
    public Point Wrap(Point offset)
    {
        if (_shiftsM.Length == 1)
        {
            return offset;
        }

        Point p = _shiftsM[^1], q = _shiftsM[^2];
        double alongP = Math.Round(offset.Cross(q) / p.Cross(q)), alongQ = Math.Round(offset.Cross(p) / q.Cross(p));
        return offset - ((alongP * p) + (alongQ * q));
    }

    public bool Coincide(Point one, Point other, double withinM) => Wrap(one - other).LengthSquared < withinM * withinM;

    /// <summary>Every shift, zero included, that can bring a wrapped offset within this distance.</summary>
    public Point[] Shifts(double withinM)
    {
        if (_shiftsM.Length == 1)
        {
            return _shiftsM;
        }

        Point p = _shiftsM[^1], q = _shiftsM[^2];
        var reachM = withinM + (Math.Max((p + q).Length, (p - q).Length) / 2);
        var max = (int)(reachM * Math.Max(p.Length, q.Length) / Math.Abs(p.Cross(q)));
        var steps = Enumerable.Range(-max, (2 * max) + 1);
        var shifts = steps.SelectMany(_ => steps, (i, j) => (i * p) + (j * q));
        return [.. shifts.Where(shift => shift.Length <= reachM)];
    }

    /// <summary>Which of <paramref name="reuse"/> blocks of pilots the cell uses.</summary>
    public int Colour(int cell, int reuse) => Colour(_lattice[cell], reuse);

    /// <summary>Whether a cell's images have its own colour, so that the pattern runs on across the seam.</summary>
    public bool PatternWraps(int reuse) => Array.TrueForAll(_shifts, shift => Colour(shift, reuse) == 0);

    // By ring, and inside a ring by the angle of the centre.
    private static LatticePoint[] Spiral(int count)
    {
        var rings = ScenarioRules.HexagonalRings(count);
        var steps = Enumerable.Range(-rings, (2 * rings) + 1);
        return [.. steps.SelectMany(_ => steps, (i, j) => new LatticePoint(i, j)).OrderBy(Rank).Take(count)];

        static double Rank(LatticePoint at)
        {
            var ring = Math.Max(Math.Max(Math.Abs(at.I), Math.Abs(at.J)), Math.Abs(at.I + at.J));
            return (360 * ring) + ((new Point(Math.Sqrt(3) * at.I, at.I + (2 * at.J)).AngleDeg + 360) % 360);
        }
    }

    private static int Mod(int value, int modulus) => ((value % modulus) + modulus) % modulus;

    private int Colour(LatticePoint at, int reuse) =>
        reuse == 4 ? Mod(at.I, 2) + (2 * Mod(at.J, 2)) : Mod(at.I + ((_hexagonal ? 5 : 1) * at.J), reuse);

    private Point Position(LatticePoint at) =>
        _sizeM * (_hexagonal ? new Point(1.5 * at.I, Math.Sqrt(3) * ((at.I / 2.0) + at.J)) : new Point(at.I, at.J));

    private readonly record struct LatticePoint(int I, int J);
}
