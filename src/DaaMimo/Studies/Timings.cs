using System.Diagnostics;

namespace DaaMimo.Studies;

/// <summary>The time spent in each stage, summed over drops, in the order in which stages first ended.</summary>
internal sealed class Timings
{
    public OrderedDictionary<string, double> Seconds { get; } = [];

    public T Measure<T>(string name, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        lock (Seconds)
        {
            Seconds[name] = Seconds.GetValueOrDefault(name) + seconds;
        }

        return result;
    }
}
