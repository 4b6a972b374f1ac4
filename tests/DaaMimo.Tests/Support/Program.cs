using DaaMimo.Tests.Numerics;
using DaaMimo.Tests.Precoding;

namespace DaaMimo.Tests.Support;

internal static class Program
{
    // The vector width is fixed when a process starts, so each width needs a process of its own.
    private static void Main()
    {
        using var samplers = new SamplerKernelTests();
        var tests = new object[] { new KernelTests(), samplers }
            .SelectMany(suite => suite.GetType().GetMethods(), (suite, method) => (suite, method))
            .Where(test => test.method.IsDefined(typeof(FactAttribute), inherit: false)).ToList();
        tests.ForEach(test => test.method.Invoke(test.suite, null));
        Console.Write($"{tests.Count} tests at width {Lanes.Widest}");
    }
}
