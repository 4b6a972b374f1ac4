using DaaMimo.Numerics;
using DaaMimo.Tests.Numerics;

namespace DaaMimo.Tests.Support;

internal static class Program
{
    // The vector width is fixed when a process starts, so each width needs a process of its own.
    private static void Main()
    {
        var tests = typeof(KernelTests).GetMethods().Where(method => method.IsDefined(typeof(FactAttribute), inherit: false)).ToList();
        tests.ForEach(test => test.Invoke(new KernelTests(), null));
        Console.Write($"{tests.Count} tests at width {Lanes.Widest}");
    }
}
