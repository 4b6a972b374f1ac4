using System.Collections.Concurrent;
using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A file of gains in any form: a row for each pair, or a matrix as text, .npy or .mat.</summary>
internal sealed class GainFile : DataFile
{
    private const int MaxVariablesListed = 30;

    private static readonly string[] GainWords = ["beta", "gain", "loss"];

    private readonly long _fileBytes;
    private readonly GainTable? _table;
    private readonly List<MatVariable>? _variables;
    private readonly ConcurrentDictionary<MatVariable, Lazy<GainTable>> _loaded = [];

    private GainFile(DataSource file)
        : base(file.Source)
    {
        var place = new Place(Source);
        _fileBytes = file.Stream.Length;
        switch (FileKinds.Of(file.Stream, place))
        {
            case FileKind.Mat:
                _variables = MatFile.Read(FileKinds.ReadAll(file.Stream), place);
                break;
            case FileKind.Npy:
                _table = new BinaryGains(NpyFile.Read(FileKinds.ReadAll(file.Stream), place), dropsComeFirst: true, place);
                break;
            default:
                _table = TextGains.TryRead(file) ?? (GainTable)new LongGains(file);
                Columns = (_table as LongGains)?.Described;
                break;
        }
    }

    public bool HasVariables => _variables is not null;

    /// <summary>False for a column gain_db, which is in dB whatever the scenario says.</summary>
    public bool TakesAUnit => _table is not LongGains { IsInDb: true };

    public override double HeldBytes => _table switch
    {
        TextGains text => text.Matrix.HeldBytes,
        LongGains pairs => pairs.HeldBytes,
        _ => _fileBytes + _loaded.Keys.Sum(variable => variable.InflatedBytes),
    };

    public static GainFile Read(DataSource file) => new(file);

    /// <summary>Null if a .mat file has no such variable, or if none is named and it has not just one that may be the gains.</summary>
    public GainTable? Table(string? variable)
    {
        if (_variables is null)
        {
            return _table;
        }

        var chosen = variable is null ? OnlyMatrix(_variables) : _variables.FindLast(known => known.Name == variable);
        return chosen is null ? null : _loaded.GetOrAdd(chosen, known => new(() => Load(known))).Value;
    }

    /// <summary>Why <see cref="Table"/> is null.</summary>
    public string ExplainChoice(string? variable)
    {
        if (_variables!.Count == 0)
        {
            return $"{Source} holds no variables.";
        }

        var more = _variables.Count > MaxVariablesListed ? ", …" : "";
        var listed = string.Join(", ", _variables.Take(MaxVariablesListed)) + more;
        if (variable is not null)
        {
            return $"{Source} has no variable {Names.Quote(variable)}. It has {listed}.";
        }

        if (!_variables.Exists(known => known.IsNumeric))
        {
            return $"{Source} has no matrix of numbers, only {listed}. Save the gains as a variable of their own.";
        }

        return _variables.Exists(known => known.IsContainer)
            ? $"{Source} has {listed}. Name the gains with {Keys.GainsVariable}. "
                + "If they are in a cell array or a struct, save them as a variable of their own."
            : $"{Source} has several matrices: {listed}. Name the gains with {Keys.GainsVariable}.";
    }

    private static MatVariable? OnlyMatrix(List<MatVariable> variables)
    {
        // Scalars that were saved beside the matrix do not make the choice unclear.
        var numeric = variables.FindAll(known => known.IsNumeric);
        var matrices = numeric.Count > 1 ? numeric.FindAll(HasSeveralValues) : numeric;
        if (matrices is not [var only])
        {
            return null;
        }

        // The gains may be inside a container, unless the matrix beside it is named as gains are.
        var containers = variables.FindAll(known => known.IsContainer);
        var standsOut = IsNamedAsGains(only) && HasSeveralValues(only) && !containers.Exists(IsNamedAsGains);
        return containers.Count == 0 || standsOut ? only : null;
    }

    private static bool HasSeveralValues(MatVariable variable) => NumericArray.Count(variable.Shape) > 1;

    private static bool IsNamedAsGains(MatVariable variable) =>
        GainWords.Any(word => variable.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private BinaryGains Load(MatVariable variable) => new(variable.Read(), dropsComeFirst: false, new(Source));
}
