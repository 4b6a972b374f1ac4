using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>Bisects along one swept key, for each policy at each point of the other keys.</summary>
internal sealed class Search
{
    private readonly Study _study;

    // For each value in the order of the search, how far its point is from that of the axis's first step.
    private readonly int[] _offsets;
    private readonly int _stride, _length;

    /// <summary>The key must be numeric, and on an axis of its own.</summary>
    public Search(Study study, Key key, bool descending)
    {
        var axes = study.Sweep.Axes.SkipWhile(axis => axis.Keys[0].Key != key).ToList();
        _study = study;
        _length = axes[0].Length;
        _stride = axes.Skip(1).Aggregate(1, (points, axis) => points * axis.Length);
        var values = axes[0].Keys[0].Steps.Select(step => step.Value).Index();
        var sorted = values.DistinctBy(step => step.Item).OrderBy(step => step.Item);
        _offsets = [.. (descending ? sorted.Reverse() : sorted).Select(step => step.Index * _stride)];
    }

    /// <summary>The most values that one search tries.</summary>
    public int MaxTries => (int)Math.Ceiling(Math.Log2(_offsets.Length + 1));

    public int Count => _study.Sweep.PointCount / _length;

    /// <summary>Each policy's summary at the first value that meets the condition, or else at the last.</summary>
    /// <param name="summarise">Runs some policies at a point of the sweep.</param>
    /// <param name="meets">The condition, which is assumed to be monotone in the key.</param>
    public IEnumerable<Summary> Run(Func<int, Policy[], Summary[]> summarise, Func<Summary, bool> meets) =>
        Enumerable.Range(0, Count).SelectMany(search => Bisect(search, summarise, meets));

    private IEnumerable<Summary> Bisect(int search, Func<int, Policy[], Summary[]> summarise, Func<Summary, bool> meets)
    {
        var firstPoint = (search / _stride * _stride * _length) + (search % _stride);
        var best = new (Summary Summary, bool IsMet)[_study.Policies.Length];
        Narrow([.. Enumerable.Range(0, best.Length)], 0, _offsets.Length);
        return best.Select(found => found.Summary);

        // Policies stay together while they take the same branch, and so share the beams.
        void Narrow(int[] policies, int first, int end)
        {
            if (policies.Length == 0 || first == end)
            {
                return;
            }

            var middle = (first + end) / 2;
            var tried = summarise(firstPoint + _offsets[middle], [.. policies.Select(index => _study.Policies[index])]);
            var isMet = Array.ConvertAll(tried, summary => meets(summary));
            foreach (var (i, policy) in policies.Index())
            {
                if (isMet[i] || !best[policy].IsMet)
                {
                    best[policy] = (tried[i], isMet[i]);
                }
            }

            Narrow([.. policies.Where((_, i) => isMet[i])], first, middle);
            Narrow([.. policies.Where((_, i) => !isMet[i])], middle + 1, end);
        }
    }
}
