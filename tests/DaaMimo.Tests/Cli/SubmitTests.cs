namespace DaaMimo.Tests.Cli;

[Trait("Runs", "Process")]
public class SubmitTests : Sandbox
{
    // Windows allows no double quote in a name.
    private static readonly string Awkward = OperatingSystem.IsWindows() ? "it's $HOME `id` 100%j" : "it's \"$HOME\" `id` 100%j";
    private const string Yaml = """
        network: {cells: 1}
        arrays: {antennas: 4}
        channel: {shadowing_db: 4}
        drops: 5
        sweep: {users.file: [a/users.csv, b/users.csv]}
        """;

    public SubmitTests()
    {
        Write($"{Awkward}/study.yaml", Yaml);
        Write($"{Awkward}/a/users.csv", "x_m,y_m\n100,0\n0,200");
        Write($"{Awkward}/b/users.csv", "x_m,y_m\n-50,10");
    }

    [SkippableTheory]
    [InlineData("kept")]
    [InlineData(@"back\slash")]
    public void OnSlurmACancelledShardAndLaterEditsChangeNoByte(string checkpoint)
    {
        Processes.RequireSlurm();
        var outcome = Submit($$"""
            daamimo run study.yaml --level users -q >local.csv
            jobs=($(daamimo submit study.yaml --shards 3 --checkpoint '{{checkpoint}}' -o "$DIR.csv" --level users -- --hold --time=5))
            echo 'drops: 0' >study.yaml
            rm -r a b
            scancel "${jobs[0]}_2"
            scontrol release "${jobs[0]}_[1,3]" "${jobs[1]}"
            while [ -n "$(squeue --noheader --jobs "${jobs[0]},${jobs[1]}")" ]; do sleep 0.2; done
            cmp local.csv "$DIR.csv"
            cat '{{checkpoint}}'/logs/result-*.log
            """).Ok();
        Assert.Contains("has 7 of 10 drops", outcome.Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheJobsOfAFileOfArraysWriteWhatOneRunDoes() => Submit("""
        options=(study.yaml --set users.file=a/users.csv --variables serves,results)
        commands=$(daamimo submit "${options[@]}" --shards 2 --checkpoint kept -o out.mat --dry-run)
        sbatch() {
          for word; do [[ $word != --wrap=* ]] || wrapped=${word#--wrap=}; done
          for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh -c "$wrapped"; done
        }
        mkdir .bin; printf '#!/bin/sh\necho 1\n' >.bin/sbatch; chmod +x .bin/sbatch
        PATH=$PWD/.bin:$PATH daamimo submit "${options[@]}" --shards 2 --checkpoint kept -o out.mat
        eval "$commands"
        daamimo run kept/inputs-*/scenario.yaml --variables serves,results -o local.mat
        cmp out.mat local.mat
        """).Ok().Says("has 5 of 5 drops");

    [SkippableFact]
    public void ADryRunWritesNothingAndPrintsCommandsThatAShellTakesLiterally()
    {
        var before = Listing(Folder);
        var words = Submit("""
            commands=$(PATH= daamimo submit study.yaml --shards 3 --checkpoint kept -o out.csv --dry-run -- '--comment=a b')
            sbatch() { printf '%s\n' "$@"; }
            eval "$commands"
            """).Ok().Output.Split('\n');
        var logs = $"{PathOf(Awkward)}/kept/logs";
        string[] expected = ["--array=1-3", "--dependency=afterany:SHARD_JOB", "--comment=a b", $"--chdir={logs}"];
        Assert.Empty(expected.Except(words));
        Assert.Equal(before, Listing(Folder));
    }

    [SkippableFact]
    public void OnSlurmItWaitsForTheResultAndNeedsNoEnvironment()
    {
        Processes.RequireSlurm();
        var outcome = Submit("""
            daamimo submit study.yaml --set drops=1 --shards 1001 --checkpoint kept -o out.csv -- --wait --export=NONE --time=5
            daamimo run study.yaml --set drops=1 -q | cmp - out.csv
            cat kept/logs/shard-*.log kept/logs/result-*.log
            """).Ok();
        Assert.Matches(@"^\d+\n\d+\n(?s:.*)Shard 2/2 is done(?s:.*)has 2 of 2 drops", outcome.Output);
        outcome.Says("there are 2 shards, not 1001");
    }

    [SkippableFact]
    public void OnSlurmTooLargeAnArrayGetsAHint()
    {
        Processes.RequireSlurm();
        Submit("daamimo submit study.yaml --set drops=600 --shards 1001 --checkpoint kept -o out.csv -- --hold")
            .Fails(1, "MaxArraySize");
    }

    [SkippableFact]
    public void TheLastJobGoesToTheShardsCluster()
    {
        var calls = Submit("""
            printf '#!/bin/sh\necho "$*" >>calls\necho "41;north"\n' >sbatch; chmod +x sbatch
            PATH=.:$PATH daamimo submit study.yaml --shards 2 --checkpoint kept -o out.csv -- -HW --clusters=north,south >/dev/null
            cat calls
            """).Ok().Output.Split('\n');
        Assert.Contains(" -H --clusters=north,south --parsable --array=1-2 ", calls[0], StringComparison.Ordinal);
        Assert.Matches(" --parsable --clusters=north --wait --dependency=afterany:41 ", calls[1]);
    }

    [SkippableFact]
    public void ADropTooLargeForThisMachineGetsTheMemoryToAskFor()
    {
        Write($"{Awkward}/large.yaml", """
            network: {cells: 1}
            arrays: {per_cell: 400, antennas: 1}
            users: {placement: random, per_cell: 400}
            pilots: {length: 100}
            """);
        const string Small = "export DOTNET_GCHeapHardLimit=10000000";
        Submit($"{Small}; daamimo check large.yaml").IsRefused("of memory");
        var outcome = Submit($"{Small}; daamimo submit large.yaml --shards 1 --checkpoint kept -o out.csv --dry-run").Ok();
        Assert.Matches(@"--mem=[1-4]\d00M", outcome.Messages);
    }

    [SkippableFact]
    public void WithoutSbatchItIsExit1()
    {
        Submit("PATH= daamimo submit study.yaml --shards 3 --checkpoint kept -o out.csv")
            .Fails(1, "sbatch is not on the PATH");
        Assert.False(Directory.Exists(PathOf($"{Awkward}/kept")));
    }

    [Theory]
    [InlineData("go after --", "--time=5")]
    [InlineData("Use --shards", "--", "--array=1-9")]
    [InlineData("Use --shards", "--", "-Ha1-9")]
    [InlineData("no job's number", "--", "-Q")]
    [InlineData("no job's number", "--", "-HQ")]
    [InlineData("no job's number", "--", "--qui")]
    [InlineData("no job's number", "--", "--test-only")]
    public void MisplacedOptionsAreRefused(string fragment, params string[] options)
    {
        string[] submit = ["submit", PathOf($"{Awkward}/study.yaml"), "--shards", "2", "--dry-run"];
        Command([.. submit, "--checkpoint", PathOf("kept"), "-o", PathOf("out.csv"), .. options]).IsRefused(fragment);
    }

    private Outcome Submit(string script) => Processes.Bash(PathOf(Awkward), script, ("DIR", Awkward));

    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("yes", true)]
    [InlineData("2", true)]
    [InlineData("0", false)]
    [InlineData("no", false)]
    [Trait("Runs", "Process")]
    public void TheVariableForWaitingIsReadAsSbatchReadsIt(string value, bool waits)
    {
        Write("study.yaml", Small + "drops: 8");
        var printed = Processes.Bash(Folder, "daamimo submit study.yaml --shards 4 --at-once 2 --checkpoint kept -o out.csv --dry-run", ("SBATCH_WAIT", value));
        Assert.Equal(waits, printed.Ok().Output.Contains(" --wait ", StringComparison.Ordinal));
        Assert.Contains("--array=1-4%2", printed.Output, StringComparison.Ordinal);
    }
}
