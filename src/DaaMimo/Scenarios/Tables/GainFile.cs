namespace DaaMimo.Scenarios.Tables;

/// <summary>A file of gains: an array, or a row for each pair.</summary>
internal sealed class GainFile : ArraySource
{
    private static readonly ArraySpec Spec =
        ArraySpec.OfPairs("gains") with { LongForm = LongGains.Form, IsGains = true };

    private readonly LongGains? _rows;

    public GainFile(DataSource file, double? noPathValue)
        : base(file, Spec, noPathValue)
    {
        if (Values is null && !HasVariables)
        {
            using var csv = file.OpenCsv(LongGains.Form);
            _rows = new(csv, noPathValue);
            Columns = csv.Describe([.. csv.Choice, .. LongGains.Form.Optional.Intersect(csv.Columns)]);
            HasQuoteInComment = csv.HasQuoteInComment;
        }
    }

    /// <summary>False for a column gain_db, which is in dB whatever the scenario says.</summary>
    public bool TakesAUnit => _rows is not { IsInDb: true };

    public override double HeldBytes => _rows?.HeldBytes ?? base.HeldBytes;

    public override PairTable? Table(string? variable = null) => _rows ?? base.Table(variable);
}
