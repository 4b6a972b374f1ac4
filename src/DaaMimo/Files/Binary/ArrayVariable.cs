namespace DaaMimo.Files.Binary;

/// <summary>A sparse matrix is real or complex; a sparse one of truth values counts as logical.</summary>
internal enum VariableKind { Real, Complex, Sparse, Logical, Text, CellArray, Struct, Object }

/// <summary>One variable of an <see cref="ArrayFile"/>. Its kind and shape are known without reading it.</summary>
internal abstract class ArrayVariable
{
    /// <summary>Deflate's greatest ratio. A header that claims more is wrong.</summary>
    public const int MaxInflation = 1032;

    public abstract string Name { get; }

    public abstract VariableKind Kind { get; }

    public abstract int[] Shape { get; }

    /// <summary>Whether it is a cell array, a struct or an object, which may have arrays inside.</summary>
    public bool IsContainer => Kind is VariableKind.CellArray or VariableKind.Struct or VariableKind.Object;

    /// <summary>Those of a single struct, each named STRUCT.FIELD.</summary>
    public virtual IReadOnlyList<ArrayVariable> Fields => [];

    /// <summary>The memory that decompressing it takes.</summary>
    public virtual double InflatedBytes => 0;

    /// <summary>Throws unless it holds numbers or truth values, within the size limit.</summary>
    public abstract NumericArray Read();

    /// <summary>Such as 'H' (3 × 4 complex).</summary>
    public override string ToString()
    {
        var kind = Kind == VariableKind.Real ? "" : Names.Of(Kind).Replace('-', ' ');
        return $"{Names.Quote(Name)} ({$"{NumericArray.Describe(Shape)} {kind}".Trim()})";
    }

    protected static void RequireWithinLimit(double bytes, Place place, string problem)
    {
        if (bytes > FileLimits.DataBytes)
        {
            throw new InputException(place, $"{problem} past the limit of 1 GB. Split it among several files.");
        }
    }
}
