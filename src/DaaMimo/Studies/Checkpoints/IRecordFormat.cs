namespace DaaMimo.Studies.Checkpoints;

/// <summary>How a segment's records are laid out. docs/long-runs.md describes each format.</summary>
internal interface IRecordFormat
{
    /// <summary>The drop that a record is of, and the results that it holds.</summary>
    (int Drop, ResultKey[] Keys) Identify(byte[] record);

    (DropLayout Layout, PolicyRecord PolicyRecord) Decode(byte[] record, Policy policy);
}
