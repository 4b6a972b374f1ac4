using System.Diagnostics;

namespace DaaMimo.Studies;

/// <summary>The time spent in each stage, summed over drops, in the order in which stages first ended.</summary>
internal sealed class Timings
{
    private readonly List<Stage> _stages = [];

    public IReadOnlyList<Stage> Stages => _stages;

    public T Measure<T>(string name, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        lock (_stages)
        {
            if (_stages.Find(known => known.Name == name) is not { } stage)
            {
                _stages.Add(stage = new(name));
            }

            stage.Seconds += seconds;
        }

        return result;
    }

    internal sealed record Stage(string Name)
    {
        public double Seconds { get; set; }
    }
}
