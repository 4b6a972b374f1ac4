using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl;
using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.Numerics;

public class ConeSolverTests
{
    [Fact]
    public void LinearProgram()
    {
        // Maximise x + y with x + 2y ≤ 4, 3x + y ≤ 6 and x, y ≥ 0.
        var solver = Solve([-1, -1], [[1, 2], [3, 1], [-1, 0], [0, -1]], [4, 6, 0, 0], [new Orthant(4)], ConeStatus.Optimal);
        Close.Absolute(1.6, solver.X[0] / solver.Tau, 1e-7);
        Close.Absolute(1.2, solver.X[1] / solver.Tau, 1e-7);
        Close.Absolute(-2.8, solver.DualCost, 1e-7);
    }

    [Fact]
    public void LinearCostOverABall() =>
        Close.Absolute(-10, Solve([3, 4], [[0, 0], [-1, 0], [0, -1]], [2, 0, 0], [new SecondOrderCone(3)], ConeStatus.Optimal).PrimalCost, 1e-7);

    [Theory]
    [InlineData(0.6)]
    [InlineData(1 - 1e-3)]
    [InlineData(1 - 1e-6)]
    public void BarelyFeasibleSliverOfADisc(double edge) => Close.Absolute(-Math.Sqrt(1 - (edge * edge)), Disc(edge, ConeStatus.Optimal).PrimalCost, 1e-6);

    [Theory]
    [InlineData(5)]
    [InlineData(1 + 1e-3)]
    [InlineData(1 + 1e-6)]
    public void InfeasibilityComesWithItsProof(double edge)
    {
        var z = Disc(edge, ConeStatus.Infeasible).Z;
        var shortfall = (edge * z[0]) - z[1];
        Assert.True(shortfall > 0 && z[0] >= 0 && z[1] >= double.Hypot(z[2], z[3]));
        Close.Absolute(0, double.Hypot(z[0] + z[2], z[3]), 1e-6 * shortfall);
    }

    [Fact]
    public void UnboundedProgram() => Assert.True(Solve([-1, 0], [[-1, 0], [0, -1]], [0, 0], [new SecondOrderCone(2)], ConeStatus.Unbounded).X[0] > 0);

    [Fact]
    public void TooFewIterationsIsAStallAndNotAVerdict() =>
        Assert.Equal(ConeStatus.Stalled, new ConeSolver(new DenseProgram([3, 4], [[0, 0], [-1, 0], [0, -1]], [2, 0, 0], [new SecondOrderCone(3)])).Solve(1e-9, 2));

    [Fact]
    public void AWarmStartFindsANearbyProgramsOptimumInFewerSteps()
    {
        var program = new DenseProgram([3, 4], [[0, 0], [-1, 0], [0, -1]], [2, 0, 0], [new SecondOrderCone(3)]);
        var solver = new ConeSolver(program) { ColdShare = 1e-4 };
        int[] steps = [0, 0];
        Assert.Equal(ConeStatus.Optimal, solver.Solve(1e-9, 50, () => ++steps[0] < 0));
        program.Offset[0] = 2.001;
        Assert.Equal(ConeStatus.Optimal, solver.Solve(1e-9, 50, () => ++steps[1] < 0));
        Close.Absolute(-10.005, solver.PrimalCost, 1e-7);
        Assert.True(steps[1] < steps[0], $"{steps[1]} steps after {steps[0]}");
    }

    [Fact]
    public void RandomProgramsBuiltAroundAKnownOptimum()
    {
        var random = new Random(5);
        double[] Draw(int n) => [.. Enumerable.Range(0, n).Select(_ => random.NextDouble() - 0.5)];
        for (var trial = 0; trial < 50; trial++)
        {
            // s and z are complementary: on opposite rays of each cone's boundary.
            var tails = Enumerable.Range(0, 6).Select(_ => CreateVector.Dense(Draw(random.Next(2, 7)))).ToList();
            var s = CreateVector.Dense<double>([0, 1, .. tails.SelectMany(tail => tail.Prepend(tail.L2Norm()))]);
            var z = CreateVector.Dense<double>([2, 0, .. tails.SelectMany(tail => (-3 * tail).Prepend(3 * tail.L2Norm()))]);
            var (x, g) = (CreateVector.Dense(Draw(8)), CreateMatrix.Dense(s.Count, 8, Draw(s.Count * 8)));
            var c = -(z * g);
            var solver = Solve(c.ToArray(), g.ToRowArrays(), ((g * x) + s).ToArray(), [new Orthant(2), .. tails.Select(tail => new SecondOrderCone(tail.Count + 1))], ConeStatus.Optimal);
            Close.Absolute(c * x, solver.PrimalCost, 1e-7);
        }
    }

    // Minimise y over the part of the unit disc with x ≥ edge.
    private static ConeSolver Disc(double edge, ConeStatus expected) =>
        Solve([0, 1], [[-1, 0], [0, 0], [-1, 0], [0, -1]], [-edge, 1, 0, 0], [new Orthant(1), new SecondOrderCone(3)], expected);

    private static ConeSolver Solve(double[] c, double[][] g, double[] h, ICone[] cones, ConeStatus expected)
    {
        var solver = new ConeSolver(new DenseProgram(c, g, h, cones));
        Assert.Equal(expected, solver.Solve(1e-9, 60));
        return solver;
    }

    private sealed class DenseProgram(double[] c, double[][] rows, double[] h, ICone[] cones) : IConeProgram
    {
        private readonly Matrix<double> _g = CreateMatrix.DenseOfRowArrays(rows);
        private Matrix<double> _r;

        public double[] Cost => c;

        public double[] Offset => h;

        public ConeProduct Cones { get; } = new(cones);

        public void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x) => Add(sum, factor * _g * CreateVector.Dense(x.ToArray()));

        public void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z) => Add(sum, factor * CreateVector.Dense(z.ToArray()) * _g);

        public bool FactorNormalEquations()
        {
            var columns = _g.ToColumnArrays();
            Array.ForEach(columns, column => Cones.Unscale(column));
            _r = CreateMatrix.DenseOfColumnArrays(columns).QR().R;
            return true;
        }

        public void SolveNormalEquations(Span<double> b) => _r.Solve(_r.Transpose().Solve(CreateVector.Dense(b.ToArray()))).ToArray().CopyTo(b);

        private static void Add(Span<double> sum, Vector<double> term) => (CreateVector.Dense(sum.ToArray()) + term).ToArray().CopyTo(sum);
    }
}
