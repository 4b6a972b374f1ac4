using System.Collections.Concurrent;
using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A file of gains in any form: a row for each pair, or a matrix as text, .npy or .mat.</summary>
internal sealed class GainFile : DataFile
{
    private static readonly string[] GainWords = ["beta", "gain", "loss"];
    private static readonly string[] ArchiveExtensions = [".npz", ".npy", ".pt", ".pth"];

    private readonly long _fileBytes;
    private readonly GainTable? _table;
    private readonly ArrayFile? _matFile;
    private readonly ConcurrentDictionary<ArrayVariable, Lazy<BinaryGains>> _loaded = [];

    private GainFile(DataSource file)
        : base(file.Source)
    {
        var place = new Place(Source);
        _fileBytes = file.Stream.Length;
        switch (ArrayFile.KindOf(file.Stream, place))
        {
            case FileKind.Mat:
                _matFile = ArrayFile.InMemory(file.Stream, place);
                break;
            case FileKind.Npy:
                var npyFile = ArrayFile.InMemory(file.Stream, place);
                _table = new BinaryGains(npyFile, npyFile.Variables[0]);
                break;
            case FileKind.Zip when ArchiveExtensions.Contains(Path.GetExtension(Source).ToLowerInvariant()):
                throw new InputException(place, "this is an archive of arrays. Save one array with np.save.");
            default:
                _table = TextGains.TryRead(file) ?? (GainTable)new LongGains(file);
                Columns = (_table as LongGains)?.Described;
                break;
        }
    }

    public bool HasVariables => _matFile is not null;

    /// <summary>False for a column gain_db, which is in dB whatever the scenario says.</summary>
    public bool TakesAUnit => _table is not LongGains { IsInDb: true };

    public override double HeldBytes => _table is TextGains or LongGains
        ? _table.HeldBytes
        : _fileBytes + _loaded.Keys.Sum(variable => variable.InflatedBytes);

    public static GainFile Read(DataSource file) => new(file);

    /// <summary>Null if a .mat file lacks the named variable, or if none is named and the choice is unclear.</summary>
    public GainTable? Table(string? variable)
    {
        if (_matFile is null)
        {
            return _table;
        }

        var chosen = variable is null ? OnlyMatrix([.. _matFile.Variables]) : _matFile.Find(variable);
        return chosen is null ? null : _loaded.GetOrAdd(chosen, _ => new(() => new(_matFile, chosen))).Value;
    }

    /// <summary>Why <see cref="Table"/> is null.</summary>
    public string ExplainChoice(string? variable)
    {
        var listed = _matFile!.List(known => known.ToString());
        return _matFile.Variables switch
        {
            [] => $"{Source} holds no variables.",
            _ when variable is not null => $"{Source} has no variable {Names.Quote(variable)}. It has {listed}.",
            var all when !all.Any(IsNumeric) =>
                $"{Source} has no matrix of numbers, only {listed}. Save the gains as a variable of their own.",
            var all when all.Any(known => known.IsContainer) =>
                $"{Source} has {listed}. Name the gains with {Keys.GainsVariable}. "
                + "If they are in a cell array or a struct, save them as a variable of their own.",
            _ => $"{Source} has several matrices: {listed}. Name the gains with {Keys.GainsVariable}.",
        };
    }

    private static ArrayVariable? OnlyMatrix(List<ArrayVariable> variables)
    {
        // Scalars that were saved beside the matrix do not make the choice unclear.
        var numeric = variables.FindAll(IsNumeric);
        var matrices = numeric.Count > 1 ? numeric.FindAll(HasSeveralValues) : numeric;
        if (matrices is not [var only])
        {
            return null;
        }

        // The gains may be inside a container, unless the matrix beside it has a name typical of gains.
        var containers = variables.FindAll(known => known.IsContainer);
        var standsOut = IsNamedAsGains(only) && HasSeveralValues(only) && !containers.Exists(IsNamedAsGains);
        return containers.Count == 0 || standsOut ? only : null;
    }

    private static bool IsNumeric(ArrayVariable variable) =>
        variable.Kind is VariableKind.Real or VariableKind.Complex or VariableKind.Sparse;

    private static bool HasSeveralValues(ArrayVariable variable) => NumericArray.Count(variable.Shape) > 1;

    private static bool IsNamedAsGains(ArrayVariable variable) =>
        GainWords.Any(word => variable.Name.Contains(word, StringComparison.OrdinalIgnoreCase));
}
