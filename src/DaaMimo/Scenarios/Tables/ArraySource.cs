using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>The value of a key that takes an array: FILE:VARIABLE[AXES] of text, .npy, .npz or .mat.</summary>
internal class ArraySource : DataFile
{
    private static readonly string[] GainWords = ["beta", "gain", "loss"];

    private readonly ArraySpec _spec;
    private readonly double? _noPathValue;
    private readonly Dictionary<ArrayVariable, NamedArray> _loaded = [];

    // Kept only for gains, whose variable another key may name, and sweep.
    private readonly ArrayFile? _variables;
    private double _heldBytes;

    public ArraySource(DataSource file, ArraySpec spec, double? noPathValue = null)
        : base(file)
    {
        _spec = spec;
        _noPathValue = noPathValue;
        var place = new Place(Source);
        if (Selector.Axes is { } axes && spec.WhyNot(axes) is { } cause)
        {
            throw new InputException(place, $"found {ArraySelector.Describe(axes)}, but {cause}.");
        }

        var kind = ArrayFile.KindOf(file.Stream, place);
        if (kind == FileKind.Text)
        {
            Values = ReadText(file with { Stream = TextFile.Bounded(file.Stream, place, FileLimits.DataBytes) });
        }
        else if (spec.IsGains && Selector.Variable is null && kind != FileKind.Npy)
        {
            // The limit is on the variable, so a larger file stays open instead.
            var isSmall = file.Stream.Length <= FileLimits.DataBytes;
            _variables = isSmall ? ArrayFile.InMemory(file.Stream, place) : ArrayFile.Open(Source);
            _heldBytes = isSmall ? file.Stream.Length : 0;
        }
        else
        {
            var variables = new ArrayFile(file.Stream, place);
            var chosen = Selector.Variable is { } name ? variables[name] : OnlyMatrix(variables);
            Values = Load(variables, chosen ?? throw new InputException(place, ExplainChoice(variables, null)));
        }
    }

    /// <summary>Null for a row for each pair, and for gains whose variable is still to be chosen.</summary>
    public NamedArray? Values { get; }

    /// <summary>Whether the choice of a variable is left to <see cref="Table"/>.</summary>
    public bool HasVariables => _variables is not null;

    public override double HeldBytes => _heldBytes;

    /// <summary>Null if the file lacks the named variable, or if none is named and the choice is unclear.</summary>
    public virtual PairTable? Table(string? variable = null)
    {
        lock (_loaded)
        {
            var chosen = HasVariables && variable is null ? OnlyMatrix(_variables!) : _variables?.Find(variable!);
            return chosen is null ? Values : _loaded.GetValueOrDefault(chosen) ?? Load(_variables!, chosen);
        }
    }

    /// <summary>Why <see cref="Table"/> is null.</summary>
    public string ExplainChoice(string? variable) => $"{Source}: {ExplainChoice(_variables!, variable)}";

    private static bool HasSeveralValues(ArrayVariable variable) => NumericArray.Count(variable.Shape) > 1;

    private string ExplainChoice(ArrayFile file, string? variable)
    {
        var listed = file.List(known => known.ToString());
        var otherwise = _spec.IsGains ? $", or with {Keys.GainsVariable}" : "";
        var naming = $"Name the {_spec.Noun} as in {Path.GetFileName(Source)}:NAME{otherwise}.";
        var saving = $"the {_spec.Noun} as a variable of their own.";
        return file.Variables switch
        {
            [] when file.IsMatlab => "this holds no variables.",
            [] => "this is a workbook or an archive with no NumPy array. Save it as CSV, or with np.save.",
            _ when variable is not null => $"there is no variable {Names.Quote(variable)}. The file has {listed}.",
            var all when !all.Any(IsNumeric) => $"this has no matrix of numbers, only {listed}. Save {saving}",
            var all when all.Any(known => known.IsContainer) =>
                $"this has {listed}. {naming} From a cell array or a struct, save {saving}",
            _ => $"this has several matrices: {listed}. {naming}",
        };
    }

    private ArrayVariable? OnlyMatrix(ArrayFile file)
    {
        // Scalars that were saved beside the matrix do not make the choice unclear.
        var numeric = file.Variables.Where(known => IsNumeric(known) || file.Kind == FileKind.Npy).ToList();
        var matrices = numeric.Count > 1 ? numeric.FindAll(HasSeveralValues) : numeric;
        if (matrices is not [var only])
        {
            return null;
        }

        // The values may be inside a container, unless the matrix beside it has a name typical of gains.
        var containers = file.Variables.Where(known => known.IsContainer && known != only).ToList();
        var standsOut = IsNamedAsGains(only) && HasSeveralValues(only) && !containers.Exists(IsNamedAsGains);
        return containers.Count == 0 || standsOut ? only : null;
    }

    private bool IsNumeric(ArrayVariable variable) => _spec.Kinds.Contains(variable.Kind)
        || variable.Kind is VariableKind.Real or VariableKind.Complex or VariableKind.Sparse;

    private bool IsNamedAsGains(ArrayVariable variable) =>
        _spec.IsGains && GainWords.Any(word => variable.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private NamedArray? ReadText(DataSource file)
    {
        var text = TextMatrix.TryRead(file, _spec, readsNaN: _noPathValue is double.NaN);
        var cause = Selector.Variable is not null ? "this is text, which has no variables. Name only the file."
            : text is not null ? null
            : _spec.LongForm is null ? $"there is no matrix of numbers here. Save the {_spec.Noun} as one."
            : Selector.Axes is not null ? "this is not a matrix, so it has no axes to state. Name only the file."
            : null;
        if (cause is not null || text is null)
        {
            return cause is null ? null : throw new InputException(new Place(Source), cause);
        }

        _heldBytes = text.HeldBytes;
        HasQuoteInComment = text.HasQuoteInComment;
        var values = text.ToArray(inBlocks: Selector.Axes?.Length == 3);
        return NamedArray.Of(values, _spec, new(Source, Selector, FileKind.Text, text), _noPathValue);
    }

    private NamedArray Load(ArrayFile file, ArrayVariable variable)
    {
        var values = WhyNot(variable.Kind) is { } cause ? throw Refuse(cause) : variable.Read();
        if (values.Imaginary is not null && WhyNot(VariableKind.Complex) is { } complex)
        {
            throw Refuse(complex);
        }

        _heldBytes += values.Real.Bytes * (values.Imaginary is null ? 1.0 : 2);
        var origin = new ArrayOrigin(Source, Selector, file.Kind) { IsOurs = file.IsOurs };
        return _loaded[variable] = NamedArray.Of(values, _spec, origin, _noPathValue);

        InputException Refuse(string why) => new(file.Place, $"{(variable.Name == "" ? "this" : variable)} {why}");

        string? WhyNot(VariableKind kind) => _spec.Kinds.Contains(kind) ? null : kind switch
        {
            VariableKind.Complex when _spec.IsGains => "is complex. Save a real array: for channels, the mean of "
                + (file.IsMatlab ? "abs(H).^2." : "abs(h)**2."),
            VariableKind.Complex => $"is complex, but {_spec.Noun} are real.",
            VariableKind.Sparse => "is not a full array. Save full() of it.",
            VariableKind.Logical => $"holds true and false, not {_spec.Noun}. Save real numbers.",
            _ => null,
        };
    }
}
