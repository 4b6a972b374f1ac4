using System.Diagnostics;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

/// <summary>
/// Shows how far a run is: on a screen, a colourless bar once a second has passed; in a log, a line every 30 s.
/// The terminal passes warnings and rows through <see cref="Aside"/>, so the bar never ends up inside them.
/// </summary>
internal sealed class Progress : IProgressMeter
{
    private const int BarCells = 24;

    // The reader of a pipe may print the rows a little later, on top of a bar that came back too soon.
    private static readonly TimeSpan ReaderDelay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(
        Numbers.TryReal(Environment.GetEnvironmentVariable("DAAMIMO_PROGRESS_SECONDS") ?? "", out var seconds)
            ? Math.Clamp(seconds, 0.1, 1e6)
            : 30);

    private readonly Terminal _terminal;
    private readonly long _count;
    private readonly string _unit;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _screen = new(), _counting = new();
    private readonly ManualResetEventSlim _ended = new();
    private TimeSpan _redrawAt;
    private double _done;
    private int _shown;

    public Progress(Terminal terminal, long count, string unit = "drops")
    {
        _terminal = terminal;
        _count = count;
        _unit = unit;
        if (!terminal.Warnings.IsQuiet && count > 0)
        {
            terminal.Progress = this;
            terminal.Signals.Stopping += Abandon;
            new Thread(terminal.CanRedraw ? Redraw : Log) { IsBackground = true }.Start();
        }
    }

    public static string Describe(double done, long count, TimeSpan elapsed, string unit = "drops")
    {
        var time = done > 0 ? elapsed * (Math.Max(0, count - done) / done) : elapsed;
        var minutes = time.TotalHours >= 1 ? $"{(int)time.TotalHours}:{time.Minutes:00}" : $"{time.Minutes}";
        var clock = $"{minutes}:{time.Seconds:00} {(done > 0 ? "left" : "so far")}";
        return $"{(int)(100 * done / count),3}%  {(long)(done + 1e-6)}/{count} {unit}  {clock}";
    }

    public void Advance(double more)
    {
        lock (_counting)
        {
            _done += more;
        }
    }

    public void Dispose()
    {
        _terminal.Progress = null;
        _terminal.Signals.Stopping -= Abandon;
        _ended.Set();
        lock (_screen)
        {
            Show("");
        }
    }

    public void Aside(Action write, bool isPiped)
    {
        lock (_screen)
        {
            var wasShown = _shown > 0;
            Show("");
            write();
            _redrawAt = isPiped ? _clock.Elapsed + ReaderDelay : _redrawAt;
            Show(wasShown && !isPiped && !_ended.IsSet ? Bar() : "");
        }
    }

    // A blocked write may hold the screen, and must not delay the exit.
    private void Abandon()
    {
        _ended.Set();
        if (_screen.TryEnter(millisecondsTimeout: 100))
        {
            Show("");
        }
    }

    private void Log()
    {
        while (!_ended.Wait(LineInterval))
        {
            _terminal.Say(Describe(_done, _count, _clock.Elapsed, _unit).TrimStart());
        }
    }

    private void Redraw()
    {
        var nextLineAt = TimeSpan.Zero;
        for (var waitMs = 1000; !_ended.Wait(waitMs); waitMs = 200)
        {
            lock (_screen)
            {
                if (_clock.Elapsed >= _redrawAt)
                {
                    Show(_ended.IsSet ? "" : Bar());
                }
                else if (_clock.Elapsed >= nextLineAt)
                {
                    // While rows keep flowing into a pipe, only a whole line is safe.
                    _terminal.Say(Bar());
                    nextLineAt = _clock.Elapsed + LineInterval;
                }
            }
        }
    }

    // A line that wraps could not be erased.
    private string Bar()
    {
        var text = Describe(_done, _count, _clock.Elapsed, _unit);
        var filled = (int)(BarCells * Math.Min(1, _done / _count));
        var room = StandardStreams.ScreenWidth(2) - 1;
        var bar = $"[{new string('#', filled).PadRight(BarCells, '-')}] {text}";
        return bar.Length <= room ? bar : text[..Math.Min(room, text.Length)];
    }

    private void Show(string line)
    {
        if (line.Length > 0 || _shown > 0)
        {
            _terminal.Write($"\r{line.PadRight(_shown)}\r");
            _shown = line.Length;
        }
    }
}
