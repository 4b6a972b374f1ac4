using System.Runtime.InteropServices;

namespace DaaMimo.Cli;

/// <summary>
/// Ends the process at once on Ctrl-C, SIGTERM or a broken pipe. No work needs to unwind: checkpoints are written drop
/// by drop, and output files get their names only when complete.
/// </summary>
internal sealed class Signals(Action<string> say)
{
    /// <summary>Raised just before the process is ended early.</summary>
    public event Action? Stopping;

    /// <summary>Runs when a signal ends the process, once the screen is clear.</summary>
    public Action? OnInterrupt { get; set; }

    /// <summary>Whether it is a failure if the pipe's reader leaves before the last row.</summary>
    public bool MustFinish { get; set; }

    // A shell ends its loop only if the command dies of SIGINT, which the runtime sees to once the handler returns.
    // A container's first process cannot die of a signal.
    public IDisposable HandleInterrupt() =>
        Handle(PosixSignal.SIGINT, ExitCode.Interrupted, OperatingSystem.IsWindows() || Environment.ProcessId == 1);

    public IDisposable HandleTerminate() => Handle(PosixSignal.SIGTERM, ExitCode.Terminated, mustExit: true);

    /// <summary>The exit code for a broken pipe.</summary>
    public int ReaderLeft()
    {
        if (MustFinish)
        {
            say("daamimo: the reader of the rows left early, so --require did not test them all.");
        }

        return MustFinish ? ExitCode.EnvironmentFailed : ExitCode.Done;
    }

    /// <summary>The next write would fail too, but it might be minutes away.</summary>
    public void StopWhenReaderLeaves(int descriptor)
    {
        new Thread(Watch) { IsBackground = true }.Start();

        void Watch()
        {
            if (Posix.WaitForHangUp(descriptor))
            {
                Stopping?.Invoke();
                Environment.Exit(ReaderLeft());
            }
        }
    }

    private PosixSignalRegistration Handle(PosixSignal signal, int exitCode, bool mustExit) =>
        PosixSignalRegistration.Create(signal, _ =>
        {
            Stopping?.Invoke();
            OnInterrupt?.Invoke();
            if (mustExit)
            {
                Environment.Exit(exitCode);
            }
        });
}
