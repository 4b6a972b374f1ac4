using System.Runtime.InteropServices;

namespace DaaMimo.Cli;

/// <summary>
/// Ends the process at once on Ctrl-C, SIGTERM or a broken pipe. No work needs to unwind: checkpoints are written drop by
/// drop, and output files get their names only when whole.
/// </summary>
internal sealed partial class Signals : IDisposable
{
    private readonly PosixSignalRegistration _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Interrupt());
    private readonly PosixSignalRegistration _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Stop(ExitCode.Terminated));

    /// <summary>Raised just before the process is ended early.</summary>
    public static event Action? Stopping;

    /// <summary>What to say when a signal ends the process, once the screen is clear.</summary>
    public static Action? OnInterrupt { get; set; }

    /// <summary>Whether it is a failure if the reader of the rows leaves before the last.</summary>
    public static bool MustFinish { get; set; }

    /// <summary>The exit code for a reader that has left.</summary>
    public static int ReaderLeft(TextWriter messages)
    {
        if (MustFinish)
        {
            messages.Write("daamimo: the reader of the rows left early, so --require did not test them all.\n");
        }

        return MustFinish ? ExitCode.EnvironmentFailed : ExitCode.Done;
    }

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
                Stopping?.Invoke();
                Environment.Exit(ReaderLeft(Console.Error));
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
        OnInterrupt?.Invoke();
        Environment.Exit(exitCode);
    }

    // A shell ends its loop only if the command dies of SIGINT, which the runtime sees to once this returns.
    private static void Interrupt()
    {
        if (OperatingSystem.IsWindows() || Environment.ProcessId == 1)
        {
            Stop(ExitCode.Interrupted); // A container's first process cannot die of a signal.
        }

        Stopping?.Invoke();
        OnInterrupt?.Invoke();
    }

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollEntry entry, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int Descriptor;
        public short RunRequest;
        public short Happened;
    }
}
