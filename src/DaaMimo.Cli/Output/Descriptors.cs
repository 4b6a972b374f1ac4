using System.Runtime.InteropServices;

namespace DaaMimo.Cli.Output;

internal static partial class Descriptors
{
    private const int GetFlags = 1;

    /// <summary>
    /// Whether the process was started with this descriptor closed. The runtime then takes the number for a pipe of its
    /// own, which is marked close-on-exec, as an inherited descriptor cannot be.
    /// </summary>
    public static bool WasClosed(int descriptor) => !OperatingSystem.IsWindows() && Control(descriptor, GetFlags) != 0;

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);
}
