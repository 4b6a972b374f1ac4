namespace DaaMimo.Numerics;

/// <summary>The numbers from 0 to <see cref="Count"/> − 1, cut into consecutive parts.</summary>
internal class Partition
{
    private readonly int[] _first;

    /// <param name="sizes">Of each part.</param>
    public Partition(int[] sizes)
    {
        PartOf = new int[sizes.Sum()];
        _first = new int[sizes.Length + 1];
        for (var part = 0; part < sizes.Length; part++)
        {
            _first[part + 1] = _first[part] + sizes[part];
            PartOf.AsSpan(Of(part)).Fill(part);
        }
    }

    public int Count => PartOf.Length;

    protected int Parts => _first.Length - 1;

    protected int[] PartOf { get; }

    public int First(int part) => _first[part];

    public int CountOf(int part) => _first[part + 1] - _first[part];

    public Range Of(int part) => _first[part].._first[part + 1];
}
