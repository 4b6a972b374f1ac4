using System.Runtime.InteropServices;

namespace DaaMimo.Cli;

/// <summary>
/// Ends the process at once on Ctrl-C, SIGTERM or a broken pipe. No work needs to unwind: checkpoints are written drop by
/// drop, and output files get their names only when whole.
/// </summary>
internal sealed partial class Signals : IDisposable
{
    private readonly PosixSignalRegistration _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Stop(ExitCode.Interrupted));
    private readonly PosixSignalRegistration _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Stop(ExitCode.Terminated));

    /// <summary>Raised just before the process is ended early.</summary>
    public static event Action? Stopping;

    /// <summary>.NET's console stream ignores a broken pipe, and the next row might be minutes away anyway.</summary>
    public static void StopWhenReaderLeaves(int descriptor)
    {
        if (!OperatingSystem.IsWindows())
        {
            new Thread(Watch) { IsBackground = true }.Start();
        }

        void Watch()
        {
            const short Error = 8, HungUp = 16;
            const int Interrupted = 4;
            var output = new PollEntry { Descriptor = descriptor };
            while (Poll(ref output, 1, timeoutMs: -1) < 0 && Marshal.GetLastPInvokeError() == Interrupted)
            {
            }

            if ((output.Happened & (Error | HungUp)) != 0)
            {
                Stop(ExitCode.Done);
            }
        }
    }

    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
    }

    private static void Stop(int exitCode)
    {
        Stopping?.Invoke();
        Environment.Exit(exitCode);
    }

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollEntry entry, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
