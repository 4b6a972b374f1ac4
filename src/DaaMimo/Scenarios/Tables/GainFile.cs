using System.Collections.Concurrent;
using DaaMimo.Files;
using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A file of gains in any form: a row for each pair, or a matrix as text, .npy or .mat.</summary>
internal sealed class GainFile : DataFile
{
    private const int MostVariablesListed = 30;

    private static readonly string[] GainWords = ["beta", "gain", "loss"];

    private readonly GainTable? _table;
    private readonly List<MatVariable>? _variables;
    private readonly ConcurrentDictionary<MatVariable, Lazy<GainTable>> _loaded = [];

    private GainFile(DataSource file)
        : base(file.Source)
    {
        var place = new Place(Source);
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

    public static GainFile Read(DataSource file) => new(file);

    /// <summary>Null if a .mat file has no such variable, or if none is named and it has not just one that may be the gains.</summary>
    public GainTable? Table(string? variable)
    {
        if (_variables is null)
        {
            return _table;
        }

        // Scalars that were saved beside the matrix do not make the choice unclear.
        var numeric = _variables.FindAll(known => known.IsNumeric);
        var matrices = numeric.Count > 1 ? numeric.FindAll(known => NumericArray.Count(known.Shape) > 1) : numeric;
        var chosen = variable is not null ? _variables.FindLast(known => known.Name == variable) : matrices is [var only] && IsUnrivalled(only) ? only : null;
        return chosen is null ? null : _loaded.GetOrAdd(chosen, known => new(() => new BinaryGains(known.Read(), dropsComeFirst: false, new(Source)))).Value;
    }

    /// <summary>Why <see cref="Table"/> is null.</summary>
    public string ExplainChoice(string? variable)
    {
        var listed = string.Join(", ", _variables!.Take(MostVariablesListed)) + (_variables!.Count > MostVariablesListed ? ", …" : "");
        return _variables.Count == 0 ? $"{Source} holds no variables."
            : variable is not null ? $"{Source} has no variable {Names.Quote(variable)}. It has {listed}."
            : !_variables.Exists(known => known.IsNumeric) ? $"{Source} has no matrix of numbers, only {listed}. Save the gains as a variable of their own."
            : _variables.Exists(known => known.IsContainer)
                ? $"{Source} has {listed}. Name the gains with {Keys.GainsVariable}. If they are in a cell array or a struct, save them as a variable of their own."
            : $"{Source} has several matrices: {listed}. Name the gains with {Keys.GainsVariable}.";
    }

    // The gains may be inside a container, unless the matrix beside it is named as gains are.
    private bool IsUnrivalled(MatVariable matrix) => !_variables!.Exists(known => known.IsContainer)
        || (IsNamedAsGains(matrix) && NumericArray.Count(matrix.Shape) > 1 && !_variables.Exists(known => known.IsContainer && IsNamedAsGains(known)));

    private static bool IsNamedAsGains(MatVariable variable) => GainWords.Any(word => variable.Name.Contains(word, StringComparison.OrdinalIgnoreCase));
}
