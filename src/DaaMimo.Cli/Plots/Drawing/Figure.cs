namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>What a picture shows, in the data's coordinates. <see cref="PageLayout"/> finds room for it.</summary>
internal sealed class Figure(Sheet sheet, Axis x, Axis y)
{
    public Sheet Sheet => sheet;

    public Axis X => x;

    public Axis Y => y;

    /// <summary>Whether a unit is as long on both axes, as in a map.</summary>
    public bool IsToScale { get; init; }

    /// <summary>Drawn in order, so later ones lie on top.</summary>
    public List<Action<Frame>> Layers { get; } = [];

    public List<(string Name, Pen Pen)> Legend { get; } = [];
}
