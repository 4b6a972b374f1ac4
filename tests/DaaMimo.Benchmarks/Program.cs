using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DaaMimo.Benchmarks;

if (args is ["samplers", var workloads])
{
    SamplerRates.Print(workloads);
    return 0;
}

MathNet.Numerics.Control.UseSingleThread();

// In this process, so that no case waits for a build of its own.
var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
var summaries = BenchmarkSwitcher.FromTypes([typeof(KernelBenchmarks), typeof(DropBenchmarks)]).Run(args, DefaultConfig.Instance.AddJob(job)).ToList();
return summaries.Count > 0 && summaries.TrueForAll(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
