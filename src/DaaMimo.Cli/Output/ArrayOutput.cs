using DaaMimo.Files.Binary;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output;

/// <summary>A .npz or .mat file that grows by one drop or problem at a time.</summary>
internal sealed class ArrayOutput : IDisposable
{
    private const double NotableBytes = 1e9;
    private const string Advice = "Ask for fewer --variables, or split the work among several files.";

    private readonly Place _place;
    private readonly IArrayFormat _format;
    private readonly SpooledVariable[] _variables;
    private readonly Destination _destination;
    private double[][]? _first;

    /// <summary>Refuses at once what could not be written in the end.</summary>
    public ArrayOutput(Destination destination, string path, IEnumerable<VariableForm> forms, Terminal terminal)
    {
        (_destination, _place, _format) = (destination, new(path), FormatOf(path)!);
        var folder = destination.IsFile ? Path.GetDirectoryName(Paths.Real(path))! : Path.GetTempPath();
        _variables = [.. forms.Select(form => new SpooledVariable(form, folder))];
        RequireWithinLimits([.. forms]);
        RequireReplaceable(path);
        RequireRoom(path, folder, [.. forms.Select(_format.BytesOf)], terminal);
    }

    public static bool IsFor(string? path) => path is not null && FormatOf(path) is not null;

    /// <param name="slices">One for each variable.</param>
    public void Append(double[][] slices) => _destination.Write(() =>
    {
        foreach (var (i, variable) in _variables.Index())
        {
            Vectors.RequireEqual(slices[i].Length, (int)variable.Form.SliceDoubles);
            if (_first is null || variable.Form.Slices is not null)
            {
                _format.Append(variable, slices[i]);
            }
            else if (!slices[i].SequenceEqual(_first[i]))
            {
                throw new InputException(_place, $"{variable.Form.Name} differs between drops, but must not.");
            }
        }

        _first ??= slices;
    });

    public void Commit()
    {
        var buffered = new BufferedStream(_destination.Stream, 1 << 16);
        _destination.Write(() => _format.Join(_variables, buffered));
        _destination.Write(buffered.Flush);
        _destination.Commit();
    }

    public void Dispose() => Array.ForEach(_variables, variable => variable.Dispose());

    private static IArrayFormat? FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".npz" => new NpzFormat(),
        ".mat" => new MatFormat(),
        _ => null,
    };

    // While a variable moves into the file, the disk holds it twice.
    private static void RequireRoom(string path, string folder, double[] sizes, Terminal terminal)
    {
        var (bytes, needed) = (sizes.Sum(), sizes.Sum() + sizes.Max());
        var free = terminal.Faults.FreeBytes ?? FreeBytes(folder);
        if (needed > free)
        {
            throw new IOException($"cannot write {path}: that needs {MemoryEstimate.Describe(needed)} of disk, "
                + $"but {MemoryEstimate.Describe(free)} are free. {Advice}");
        }

        if (bytes > NotableBytes)
        {
            terminal.Inform($"{path} will take {MemoryEstimate.Describe(bytes)}.");
        }
    }

    // Windows has no such figure for a network path, and some file systems state no size.
    private static double FreeBytes(string folder) =>
        !folder.StartsWith(@"\\", StringComparison.Ordinal) && new DriveInfo(folder) is { TotalSize: > 0 } drive
            ? drive.AvailableFreeSpace
            : double.PositiveInfinity;

    private void RequireWithinLimits(VariableForm[] forms)
    {
        foreach (var group in forms.GroupBy(form => form.Name.Split('.')[0]))
        {
            if (group.Sum(_format.BytesOf) is var bytes && bytes > _format.MaxBytes)
            {
                throw new InputException(_place, $"{group.Key} would take {MemoryEstimate.Describe(bytes)}, but a "
                    + $"variable of a .mat file holds at most {MemoryEstimate.Describe(_format.MaxBytes)}. "
                    + "Write a .npz file, or split the work among several files.");
            }
        }

        if (Array.Find(forms, form => form.SliceDoubles * sizeof(double) > int.MaxValue) is { } huge)
        {
            throw new InputException(_place, $"{huge.Name} would pass 2 GB in one drop. Ask for fewer --variables.");
        }

        var sliceBytes = sizeof(double) * forms.Sum(form => form.SliceDoubles);
        MemoryEstimate.Require(3 * sliceBytes, new(_place, "one drop of this file", "Ask for fewer --variables."));
    }

    // Release 1.2 wrote rows under any name.
    private void RequireReplaceable(string path)
    {
        var hasContents = _destination.IsFile && Destination.HasContents(path);
        if (hasContents && !ArrayFile.Satisfies(path, file => file.IsOurs) && !Destination.HoldsRows(path))
        {
            const string Cause = "this exists, and is not as daamimo run or solve wrote it, so it is not replaced.";
            throw new InputException(_place, $"{Cause} Give another name, or delete it.");
        }
    }
}
