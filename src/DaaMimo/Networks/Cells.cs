using DaaMimo.Numerics;
using DaaMimo.Scenarios;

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

    public Cells(Scenario scenario)
    {
        Count = scenario.Get(Keys.Cells);
        _hexagonal = scenario.Get(Keys.CellLayout) == Layout.Hexagonal;
        _sizeM = scenario.Get(_hexagonal ? Keys.CellRadiusM : Keys.CellSideM);
        if (_hexagonal)
        {
            var r = ScenarioRules.HexagonalRings(Count);
            _lattice = Spiral(Count);
            _shifts = [new(-(2 * r) - 1, r + 1), new(-r - 1, -r), new(-r, (2 * r) + 1), new(0, 0), new(r, -(2 * r) - 1), new(r + 1, r), new((2 * r) + 1, -r - 1)];
        }
        else
        {
            var n = (int)Math.Ceiling(Math.Sqrt(Count));
            _lattice = [.. Enumerable.Range(0, Count).Select(cell => new LatticePoint(cell % n, cell / n))];
            _shifts = [.. Enumerable.Range(0, 9).Select(image => new LatticePoint(n * ((image / 3) - 1), n * ((image % 3) - 1)))];
            _origin = (1 - n) / 2.0 * new Point(_sizeM, _sizeM);
        }

        _shifts = scenario.Get(Keys.WrapAround) ? _shifts : [new(0, 0)];
        _shiftsM = Array.ConvertAll(_shifts, Position);
    }

    public int Count { get; }

    /// <summary>From a cell's centre to its corners.</summary>
    public double RadiusM => _hexagonal ? _sizeM : _sizeM / Math.Sqrt(2);

    /// <summary>From a site to its own nearest image; infinite without wrap-around.</summary>
    public double PeriodM => _shiftsM.Length == 1 ? double.PositiveInfinity : _shiftsM[^2].Length;

    public Point Centre(int cell) => _origin + Position(_lattice[cell]);

    public Point[] Corners(int cell) =>
        [.. Enumerable.Range(0, _hexagonal ? 6 : 4).Select(corner => Centre(cell) + Point.Polar(RadiusM, _hexagonal ? 60 * corner : 45 + (90 * corner)))];

    public bool Contains(int cell, Point point)
    {
        var offset = point - Centre(cell);
        double x = Math.Abs(offset.X), y = Math.Abs(offset.Y);
        return (_hexagonal ? Math.Max(2 * y / Math.Sqrt(3), x + (y / Math.Sqrt(3))) : 2 * Math.Max(x, y)) <= _sizeM * Ties.Factor;
    }

    /// <summary>Uniform over the cell's area. A hexagon is three equal rhombi, each spanned by two of its corners.</summary>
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

        var least = double.PositiveInfinity;
        foreach (var shift in _shiftsM)
        {
            least = Math.Min(least, (direct + shift).LengthSquared);
        }

        var image = 0;
        while ((direct + _shiftsM[image]).LengthSquared > least * Ties.Factor * Ties.Factor)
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
        return offset - ((Math.Round(offset.Cross(q) / p.Cross(q)) * p) + (Math.Round(offset.Cross(p) / q.Cross(p)) * q));
    }

    public bool Coincide(Point one, Point other, double withinM) => Wrap(one - other).LengthSquared < withinM * withinM;

    /// <summary>Every shift, with zero, that can take a result of <see cref="Wrap"/> to an image within this distance.</summary>
    public Point[] Shifts(double withinM)
    {
        if (_shiftsM.Length == 1)
        {
            return _shiftsM;
        }

        Point p = _shiftsM[^1], q = _shiftsM[^2];
        var reachM = withinM + (Math.Max((p + q).Length, (p - q).Length) / 2);
        var most = (int)(reachM * Math.Max(p.Length, q.Length) / Math.Abs(p.Cross(q)));
        var steps = Enumerable.Range(-most, (2 * most) + 1);
        return [.. steps.SelectMany(_ => steps, (i, j) => (i * p) + (j * q)).Where(shift => shift.Length <= reachM)];
    }

    /// <summary>Which of <paramref name="reuse"/> blocks of pilots the cell uses.</summary>
    public int Colour(int cell, int reuse) => Colour(_lattice[cell], reuse);

    /// <summary>Whether a cell's images have its own colour, so that the pattern runs on across the seam.</summary>
    public bool PatternWraps(int reuse) => Array.TrueForAll(_shifts, shift => Colour(shift, reuse) == 0);

    // By ring, and inside a ring by the angle of the centre.
    private static LatticePoint[] Spiral(int count)
    {
        var rings = ScenarioRules.HexagonalRings(count);
        var side = (2 * rings) + 1;
        return [.. Enumerable.Range(0, side * side).Select(index => new LatticePoint((index / side) - rings, (index % side) - rings)).OrderBy(Rank).Take(count)];

        static double Rank(LatticePoint at) => (360 * Math.Max(Math.Max(Math.Abs(at.I), Math.Abs(at.J)), Math.Abs(at.I + at.J)))
            + ((new Point(Math.Sqrt(3) * at.I, at.I + (2 * at.J)).AngleDeg + 360) % 360);
    }

    private static int Mod(int value, int modulus) => ((value % modulus) + modulus) % modulus;

    private int Colour(LatticePoint at, int reuse) => reuse == 4 ? Mod(at.I, 2) + (2 * Mod(at.J, 2)) : Mod(at.I + ((_hexagonal ? 5 : 1) * at.J), reuse);

    private Point Position(LatticePoint at) => _sizeM * (_hexagonal ? new Point(1.5 * at.I, Math.Sqrt(3) * ((at.I / 2.0) + at.J)) : new Point(at.I, at.J));

    private sealed record LatticePoint(int I, int J);
}
