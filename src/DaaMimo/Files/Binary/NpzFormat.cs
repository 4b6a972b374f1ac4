using System.Runtime.InteropServices;
using System.Text;

namespace DaaMimo.Files.Binary;

/// <summary>Writes a .npz file as np.savez does, with the slices along the first axis.</summary>
internal sealed class NpzFormat : IArrayFormat
{
    public double MaxBytes => double.PositiveInfinity;

    public double BytesOf(VariableForm form) => form.Doubles * form.Type switch
    {
        EntryType.Truth => 1,
        EntryType.Text => 4 * form.LongestWord,
        _ => 8,
    };

    public void Append(SpooledVariable variable, double[] slice) => variable.Numbers.Write(variable.Form.Type switch
    {
        EntryType.Whole => MemoryMarshal.AsBytes(Array.ConvertAll(slice, value => (long)value).AsSpan()),
        EntryType.Truth => Array.ConvertAll(slice, value => (byte)value),
        EntryType.Text => [.. slice.SelectMany(word => Padded(variable.Form, (int)word))],
        _ => MemoryMarshal.AsBytes(slice.AsSpan()),
    });

    public void Join(SpooledVariable[] variables, Stream file)
    {
        using var archive = new NpzWriter(file) { Comment = ArrayFile.Mark(variables.Length) };
        foreach (var variable in variables)
        {
            var form = variable.Form;
            int[] shape = form.Slices is { } slices ? [slices, .. form.Shape] : form.Shape;
            archive.Store(form.Name, shape, TypeOf(form), member => SpooledVariable.Move(variable.Numbers, member));
        }
    }

    private static byte[] Padded(VariableForm form, int word)
    {
        var bytes = new byte[4 * form.LongestWord];
        Encoding.UTF32.GetBytes(form.Words[word], bytes);
        return bytes;
    }

    private static string TypeOf(VariableForm form) => form.Type switch
    {
        EntryType.Real => "<f8",
        EntryType.Complex => "<c16",
        EntryType.Whole => "<i8",
        EntryType.Truth => "|b1",
        _ => $"<U{form.LongestWord}",
    };
}
