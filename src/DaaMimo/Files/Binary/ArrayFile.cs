namespace DaaMimo.Files.Binary;

internal enum FileKind { Text, Mat, Npy, Zip }

/// <summary>
/// The variables of a .mat, .npz or .npy file. Opening it reads only their names, so unwanted ones cost nearly nothing.
/// </summary>
internal sealed class ArrayFile : IDisposable
{
    private const int MaxVariablesListed = 30, MaxDepth = 16;
    private const string SaveMat = "Save it with save('-v7', 'file.mat', 'name').";
    private const string SaveNumPy = "Save plain arrays, with np.save for one or np.savez for several.";

    private readonly Stream _stream;

    /// <summary>Takes over a seekable stream. Several threads may read only one from <see cref="InMemory"/>.</summary>
    public ArrayFile(Stream stream, Place place)
    {
        _stream = stream;
        Place = place;
        Kind = KindOf(stream, place);
        (Variables, var title) = Kind switch
        {
            FileKind.Mat => MatFile.Read(stream, place),
            FileKind.Npy => ([new NpyVariable("", stream.Length, count => stream.ReadAt(0, count), place)], ""),
            FileKind.Zip => NpzFile.Read(stream, place),
            _ => throw new InputException(
                place, "this is not a binary .mat or .npz file. Save it with save('-v7', 'file.mat') or np.savez."),
        };
        IsOurs = title.Contains(Mark(Variables.Count), StringComparison.Ordinal);
    }

    public Place Place { get; }

    public FileKind Kind { get; }

    /// <summary>MATLAB's arrays have at least two axes, and omit further trailing axes of size 1.</summary>
    public bool IsMatlab => Kind == FileKind.Mat;

    /// <summary>Whether `run` or `solve` wrote it, and nobody has saved it again or added to it.</summary>
    public bool IsOurs { get; }

    /// <summary>In the file's order. A .npy file has one, whose name is empty.</summary>
    public IReadOnlyList<ArrayVariable> Variables { get; }

    /// <summary>The variable of this name, or an input error that lists the others.</summary>
    public ArrayVariable this[string name] => Find(name) ?? throw new InputException(Place, ExplainMissing(name));

    /// <summary>What stands in a .mat file's header, or in a .npz file's comment.</summary>
    public static string Mark(int variables) => $"written by daamimo, with {variables} variables";

    /// <summary>The size limit applies to each variable that is read, not to the file.</summary>
    /// <param name="piped">Read in place of the path, which then only names it.</param>
    public static ArrayFile Open(string path, Stream? piped = null)
    {
        var place = new Place(path);
        var stream = piped is null
            ? TextFile.Open(path, place, FileLimits.DataBytes, limitsOnlyPipes: true)
            : TextFile.Bounded(piped, place, FileLimits.DataBytes);
        try
        {
            return new(stream, place);
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>False also for a file that cannot be read as arrays.</summary>
    public static bool Satisfies(string path, Func<ArrayFile, bool> test)
    {
        try
        {
            using var file = Open(path);
            return test(file);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Copies the stream, so that variables can be read after it is closed.</summary>
    public static ArrayFile InMemory(Stream stream, Place place) =>
        new(stream.ReadAt(0, (int)stream.Length).AsStream(), place);

    /// <summary>Goes by the first bytes, since extensions are often wrong. Throws for unsupported formats.</summary>
    public static FileKind KindOf(Stream stream, Place place)
    {
        ReadOnlySpan<byte> head = stream.ReadAt(0, (int)Math.Min(MatFile.HeaderBytes, stream.Length));
        var isNamedMat = place.Source.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        return head.StartsWith(NpyVariable.Magic) ? FileKind.Npy
            : MatFile.IsHeader(head) ? FileKind.Mat
            : head is [(byte)'P', (byte)'K', 3, 4, ..] ? FileKind.Zip
            : WhyUnsupported(head, isNamedMat) is { } cause ? throw new InputException(place, cause)
            : FileKind.Text;
    }

    /// <summary>The last variable of this name, as MATLAB and NumPy load it, or else a struct's field a.b.</summary>
    public ArrayVariable? Find(string name) => Variables.LastOrDefault(variable => variable.Name == name)
        ?? FieldsBeside(name).FirstOrDefault(field => field.Name == name);

    public NumericArray Read(string name) => this[name].Read();

    /// <summary>The first few variables, for a message.</summary>
    public string List(Func<ArrayVariable, string> describe, IReadOnlyList<ArrayVariable>? instead = null)
    {
        var more = (instead ?? Variables).Count > MaxVariablesListed ? ", …" : "";
        return string.Join(", ", (instead ?? Variables).Take(MaxVariablesListed).Select(describe)) + more;
    }

    public void Dispose() => _stream.Dispose();

    private static string? WhyUnsupported(ReadOnlySpan<byte> head, bool isNamedMat) => head switch
    {
        _ when head.StartsWith("MATLAB 7.3"u8) => $"this .mat file is of version 7.3, which is HDF5. {SaveMat}",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => $"this is an HDF5 file. {(isNamedMat ? SaveMat : SaveNumPy)}",
        _ when head.StartsWith("MATLAB 5.0"u8) => MatFile.Damage("its header is incomplete"),
        _ when head.StartsWith("Octave-1-"u8) => $"this is in Octave's own binary format. {SaveMat}",
        [0x80, >= 2 and <= 5, ..] => $"this holds pickled objects. {SaveNumPy}",
        _ when isNamedMat && head.Contains((byte)0) => $"this is not a level 5 .mat file. {SaveMat}",
        _ => null,
    };

    private IReadOnlyList<ArrayVariable> FieldsBeside(string name) =>
        name.LastIndexOf('.') is > 0 and var dot && name.Count('.') <= MaxDepth ? Find(name[..dot])?.Fields ?? [] : [];

    private string ExplainMissing(string name) => $"there is no variable {Names.Quote(name)}. " + Variables switch
    {
        [] => "The file holds no variables.",
        [{ Name: "" }] => "A .npy file holds one unnamed array. Save named ones with np.savez.",
        _ when FieldsBeside(name) is [_, ..] fields => $"The struct has {List(own => Names.Quote(own.Name), fields)}.",
        _ => $"The file has {List(variable => Names.Quote(variable.Name))}.",
    };
}
