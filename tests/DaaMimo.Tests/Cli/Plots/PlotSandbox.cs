namespace DaaMimo.Tests.Cli.Plots;

/// <summary>A test that pipes CSV into `plot`, with a few small summaries to draw.</summary>
public abstract class PlotSandbox : Sandbox
{
    protected const string Head = "arrays.antennas,policy,sum_se\n";
    protected const string Equal = "10,equal,100\n20,equal,200\n", MaxMin = "10,max-min,110\n20,max-min,240\n";
    protected const string Curves = Head + "10,equal,100\n10,max-min,112.5\n20,equal,200\n20,max-min,190\n";

    internal Outcome Plot(string csv, params string[] options) =>
        Command(["plot", "-o", PathOf("out.svg"), .. options], csv, new());

    internal Picture Draw(string csv, params string[] options)
    {
        Plot(csv, options).Ok();
        return new(PathOf("out.svg"));
    }
}
