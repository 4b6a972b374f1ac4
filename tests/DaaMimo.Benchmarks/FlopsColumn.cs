using System.Reflection;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace DaaMimo.Benchmarks;

/// <summary>The textbook count of a case's floating-point operations, as a multiple of its size cubed.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FlopsAttribute(double perCube) : Attribute
{
    public double PerCube => perCube;
}

internal sealed class FlopsColumn : IColumn
{
    public string Id => nameof(FlopsColumn);

    public string ColumnName => "GFLOP/s";

    public string Legend => "Floating-point operations in a nanosecond";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        var flops = benchmarkCase.Descriptor.WorkloadMethod.GetCustomAttribute<FlopsAttribute>()!.PerCube * Math.Pow((int)benchmarkCase.Parameters[nameof(KernelBenchmarks.Size)], 3);
        return (flops / summary[benchmarkCase]?.ResultStatistics?.Mean)?.ToString("F1", CultureInfo.InvariantCulture) ?? "";
    }
}
