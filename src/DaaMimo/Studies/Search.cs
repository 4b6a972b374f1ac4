namespace DaaMimo.Studies;

/// <summary>A policy's summary at the first value that meets the conditions, or at the last value if none does.</summary>
internal sealed record Finding(Summary Summary, bool IsMet);

/// <summary>Bisects along one swept key, for each policy at each point of the other keys.</summary>
internal sealed class Search
{
    private readonly Study _study;

    // For each value in the order of the search, how far its point is from that of the axis's first step.
    private readonly int[] _offsets;
    private readonly int _stride, _length;

    /// <param name="study">Its sweep has the key on an axis of its own.</param>
    /// <param name="key">A number.</param>
    /// <param name="descending">Whether the greatest value is wanted, and not the least.</param>
    public Search(Study study, Key key, bool descending)
    {
        var axes = study.Sweep.Axes.SkipWhile(axis => axis.Keys[0].Key != key).ToList();
        (_study, _length, _stride) = (study, axes[0].Length, axes.Skip(1).Aggregate(1, (points, axis) => points * axis.Length));
        var values = axes[0].Keys[0].Steps.Select(step => step.Value).Index().DistinctBy(step => step.Item).OrderBy(step => step.Item);
        _offsets = [.. (descending ? values.Reverse() : values).Select(step => step.Index * _stride)];
    }

    /// <summary>The most values that one search tries.</summary>
    public int MaxTries => (int)Math.Ceiling(Math.Log2(_offsets.Length + 1));

    public int Count => _study.Sweep.PointCount / _length;

    /// <summary>For each point of the other keys, a finding for each policy.</summary>
    /// <param name="summarise">Runs some policies at a point of the sweep.</param>
    /// <param name="meets">Whether a summary meets the conditions. Once true along the values, it is assumed to stay so.</param>
    public IEnumerable<Finding[]> Run(Func<int, Policy[], Summary[]> summarise, Func<Summary, bool> meets) =>
        Enumerable.Range(0, Count).Select(outer => Bisect((outer / _stride * _stride * _length) + (outer % _stride), summarise, meets));

    private Finding[] Bisect(int firstPoint, Func<int, Policy[], Summary[]> summarise, Func<Summary, bool> meets)
    {
        var findings = new Finding[_study.Policies.Length];
        Narrow([.. Enumerable.Range(0, findings.Length)], 0, _offsets.Length);
        return findings;

        // Policies go together for as long as they go the same way, and so share the beams.
        void Narrow(int[] policies, int first, int end)
        {
            if (policies.Length == 0 || first == end)
            {
                return;
            }

            var middle = (first + end) / 2;
            var tried = summarise(firstPoint + _offsets[middle], Array.ConvertAll(policies, policy => _study.Policies[policy]));
            var isMet = Array.ConvertAll(tried, summary => meets(summary));
            foreach (var (i, policy) in policies.Index())
            {
                if (isMet[i] || findings[policy] is not { IsMet: true })
                {
                    findings[policy] = new(tried[i], isMet[i]);
                }
            }

            Narrow([.. policies.Where((_, i) => isMet[i])], first, middle);
            Narrow([.. policies.Where((_, i) => !isMet[i])], middle + 1, end);
        }
    }
}
