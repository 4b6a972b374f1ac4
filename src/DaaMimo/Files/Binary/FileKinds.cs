namespace DaaMimo.Files.Binary;

internal enum FileKind { Text, Npy, Mat }

/// <summary>Tells a file's kind by its first bytes, since names are often wrong.</summary>
internal static class FileKinds
{
    private const string SaveMat = "Save it with save('-v7', 'file.mat', 'name').";
    private const string SaveNpy = "Save one array with np.save.";

    /// <summary>Throws for the near relatives that cannot be read, with the way to save them.</summary>
    public static FileKind Of(Stream stream, Place place)
    {
        var head = new byte[Math.Min(128, stream.Length)];
        stream.Position = 0;
        stream.ReadExactly(head);
        var ending = Path.GetExtension(place.Source).ToLowerInvariant();
        return head.StartsWith(NpyFile.Mark) ? FileKind.Npy
            : MatFile.StartsOne(head) ? FileKind.Mat
            : Unreadable(head, ending) is { } cause ? throw new InputException(place, cause)
            : FileKind.Text;
    }

    public static byte[] ReadAll(Stream stream)
    {
        var bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static string? Unreadable(ReadOnlySpan<byte> head, string ending) => head switch
    {
        _ when head.StartsWith("MATLAB 7.3"u8) => $"this .mat file is of version 7.3, which is HDF5. {SaveMat}",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => $"this is an HDF5 file. {(ending == ".mat" ? SaveMat : SaveNpy)}",
        _ when head.StartsWith("MATLAB 5.0"u8) => "this .mat file is damaged or cut short: its header is not whole. Save it again.",
        _ when head.StartsWith("Octave-1-"u8) => $"this is in Octave's own binary format. {SaveMat}",
        [0x80, >= 2 and <= 5, ..] => $"this holds pickled objects. {SaveNpy}",
        [(byte)'P', (byte)'K', 3, 4, ..] when ending is ".npz" or ".npy" or ".pt" or ".pth" => $"this is an archive of arrays. {SaveNpy}",
        _ when ending == ".mat" && head.Contains((byte)0) => $"this is not a .mat file of level 5. {SaveMat}",
        _ => null,
    };
}
