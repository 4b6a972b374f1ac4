using System.Runtime.Intrinsics.X86;

namespace DaaMimo.Tests.Numerics;

public class VectorWidthTests
{
    [SkippableTheory]
    [InlineData("DOTNET_EnableHWIntrinsic", 1)]
    [InlineData("DOTNET_EnableAVX2", 2)]
    [InlineData("DOTNET_EnableAVX512", 4)]
    [Trait("Runs", "Slow")]
    public void KernelsAndReferenceValuesHoldWithNarrowerVectors(string switchedOff, int width)
    {
        Processes.RequireTime();
        Skip.IfNot(width == 1 || Avx2.IsSupported, "Needs x64 with AVX2.");
        Skip.If(width == 4 && !Avx512F.IsSupported, "This width is the processor's widest, which every other test uses.");
        var kernels = Processes.Start("dotnet", ".", [typeof(KernelTests).Assembly.Location], (switchedOff, "0")).Finish().Ok();
        Assert.Matches($"^[1-9][0-9]* tests at width {width}$", kernels.Output);
        var run = Processes.Start(Processes.Tool, ".", ["run", Repository.Reference("spreads"), "--level", "users"], (switchedOff, "0")).Finish();
        Studies.ReferenceTests.Compare("spreads", run.Rows);
    }
}
