using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.Tests.PowerControl;

public class MinPowerTests
{
    // Two beams with the gains 3 and 4 and no interference. The first may have a power of 0.04.
    private static readonly DenseProblem TwoBeams =
        new(new Complex[,] { { 3, 4 } }, new double[1, 2], [0, 0], new double[,] { { 1, 0 }, { 0, 1 } }, [0.04, 1]);

    // At the target 1, x ∝ (3, 4) gives a power of 1/25. At 9, x₁ = 0.2 is at its limit, and x₂ = (3 − 0.6)/4.
    [Theory]
    [InlineData(false, 1, 0.04)]
    [InlineData(true, 1, 0.04)]
    [InlineData(false, 9, 0.4)]
    [InlineData(true, 9, 0.4)]
    public void TheLeastPowerIsThatOfAHandCalculation(bool bisection, double target, double power)
    {
        var result = MinPowerPolicy.Allocate(TwoBeams.ToProblem(bisection), [target]);
        Assert.Equal(Status.Optimal, result.Status);
        Close.Relative(power, result.Amplitudes.Sum(x => x * x), 1e-6);
    }

    // At full power the SINR is (0.6 + 4)² = 21.16.
    [Theory]
    [InlineData(21.15, "Optimal")]
    [InlineData(21.17, "Infeasible")]
    public void ATargetPastFullPowerIsInfeasible(double target, string status) =>
        Assert.Equal(status, $"{MinPowerPolicy.Allocate(TwoBeams.ToProblem(), [target]).Status}");

    [Fact]
    public void ASolverThatIsCutShortClaimsNothing() =>
        Assert.Equal(Status.Uncertified, MinPowerPolicy.Allocate(TwoBeams.ToProblem(steps: new(0, 0, 0)), [9]).Status);
}
