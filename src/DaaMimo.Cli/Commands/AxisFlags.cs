using System.CommandLine;
using DaaMimo.Cli.Plots.Drawing;

namespace DaaMimo.Cli.Commands;

/// <summary>The three options of one axis.</summary>
internal sealed class AxisFlags(char axis)
{
    private readonly Option<string> _label = Flags.Text($"--{axis}label", "TEXT", $"The {axis} axis's label");
    private readonly Option<string> _limits = Flags.Text($"--{axis}lim", "A,B", $"The ends of the {axis} axis");
    private readonly Option<bool> _log = new($"--log-{axis}") { Description = $"Make the {axis} axis logarithmic" };

    public Option[] All => [_label, _limits, _log];

    public AxisOptions Get(ParseResult parsed)
    {
        var isLog = parsed.GetValue(_log);
        (double, double)? limits = parsed.GetValue(_limits) is { } text ? Limits(text, isLog) : null;
        return new(parsed.GetValue(_label), limits, isLog);
    }

    private (double, double) Limits(string text, bool isLog)
    {
        if (text.Split(',', StringSplitOptions.TrimEntries) is not [var first, var second]
            || !Numbers.TryReal(first, out var low)
            || !Numbers.TryReal(second, out var high))
        {
            throw Error("write two numbers with a comma between them, as in 0,2.5.");
        }

        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        return low >= high ? throw Error("the first number must be below the second.")
            : size is > 1e100 or < 1e-100 ? throw Error("these numbers are too large or too small to draw.")
            : high - low < Axis.MinSpan * size ? throw Error("the numbers are too close together to draw.")
            : isLog && low <= 0 ? throw Error($"with {_log.Name}, both numbers must be above 0.")
            : (low, high);

        InputException Error(string cause) => new(new Place(_limits.Name), $"{Names.Quote(text)}: {cause}");
    }
}
