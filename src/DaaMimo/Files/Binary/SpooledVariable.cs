namespace DaaMimo.Files.Binary;

internal enum EntryType { Real, Complex, Whole, Truth, Text }

/// <summary>
/// An array to be written, slice by slice. A slice is doubles with the last index varying fastest: two for a complex
/// entry, and for text the number of a word.
/// </summary>
/// <param name="Name">GROUP.NAME is a field of a struct, where the format has structs.</param>
/// <param name="Shape">Of one slice.</param>
/// <param name="Slices">The drops or problems. Null for an array that they all share.</param>
internal sealed record VariableForm(string Name, EntryType Type, int[] Shape, int? Slices)
{
    public string[] Words { get; init; } = [];

    public double SliceDoubles => NumericArray.Count(Shape) * (Type == EntryType.Complex ? 2 : 1);

    public double Doubles => SliceDoubles * (Slices ?? 1);

    public int LongestWord => Words.Max(word => word.Length);
}

/// <summary>A variable's bytes so far. Files hold one variable after another, but all grow at once.</summary>
/// <param name="folder">Where large ones wait, in files with no name.</param>
internal sealed class SpooledVariable(VariableForm form, string folder) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly List<FileStream> _files = [];
    private Stream? _numbers, _imaginary;

    public VariableForm Form => form;

    public Stream Numbers => _numbers ??= Open();

    /// <summary>For a format that keeps the imaginary parts apart.</summary>
    public Stream Imaginary => _imaginary ??= Open();

    /// <summary>Frees the spool's room at once, so that the disk holds only one variable twice.</summary>
    public static void Move(Stream spool, Stream to)
    {
        spool.Position = 0;
        spool.CopyTo(to, (int)Math.Clamp(spool.Length, 1, 1 << 20));
        spool.Dispose();
    }

    // Not the buffers: closing one would write it, and a second failure would hide the first.
    public void Dispose() => _files.ForEach(file => file.Dispose());

    private Stream Open()
    {
        if (form.Doubles * sizeof(double) <= BufferBytes)
        {
            return new MemoryStream();
        }

        _files.Add(Spool.CreateIn(folder));
        return new BufferedStream(_files[^1], BufferBytes);
    }
}

/// <summary>A kind of file that holds named arrays. The same arrays always give the same bytes.</summary>
internal interface IArrayFormat
{
    /// <summary>The most that a variable may take, with the other fields of its struct.</summary>
    double MaxBytes { get; }

    double BytesOf(VariableForm form);

    void Append(SpooledVariable variable, double[] slice);

    /// <summary>Writes the file, with the <see cref="ArrayFile.Mark"/>.</summary>
    void Join(SpooledVariable[] variables, Stream file);
}
