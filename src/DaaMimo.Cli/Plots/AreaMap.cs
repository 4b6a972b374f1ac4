using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>A column's mean over the users in each square of a grid, with a panel for each policy and point.</summary>
internal static class AreaMap
{
    private const int MaxPanels = 12, MinSquares = 4, MaxSquares = 40, UsersPerSquare = 12;

    // Its lightness rises steadily, so it can be read in grey.
    private static readonly IList<OxyColor> Colours = OxyPalettes.Viridis(64).Colors;

    public static Picture Draw(Results results, string column, PlotOptions options)
    {
        var panels = Read(results, column);
        var users = panels.SelectMany(panel => panel.Items).ToList();
        var (left, bottom) = (users.Min(user => user.X), users.Min(user => user.Y));
        var (width, height) = (users.Max(user => user.X) - left, users.Max(user => user.Y) - bottom);
        var mostUsers = panels.Max(panel => panel.Items.Count);
        var count = Math.Clamp((int)Math.Sqrt(mostUsers / UsersPerSquare), MinSquares, MaxSquares);
        var side = Math.Max(1, Math.Max(width, height)) * (1 + 1e-9) / count;
        var means = panels.ConvertAll(panel => panel.Items
            .GroupBy(user => new DataPoint(Floor(user.X, left), Floor(user.Y, bottom)), user => user.Value)
            .ToDictionary(square => square.Key, square => square.Average()));

        var title = Captions.Axis(column, isMean: false, panels.Select(panel => panel.Setup));
        var scale = new Axis($"{title}, mean in each square", new(null, null, false), means.SelectMany(own => own.Values), 0);
        var across = new Axis("x (m)", options.X, [left, Floor(left + width, left) + side], padding: 0);
        var up = new Axis("y (m)", options.Y, [bottom, Floor(bottom + height, bottom) + side], padding: 0);
        var perRow = Math.Min(panels.Count == 4 ? 2 : panels.Count, options.Sheet.Size == FigureSize.Column ? 1 : 3);
        var sheet = options.Sheet.IsPaper ? options.Sheet : options.Sheet with { Width = 200 + (400 * perRow) };
        var panelSheet = sheet with { Width = Math.Floor(sheet.Width / perRow), TitleFont = sheet.Font };

        var factors = Setup.Varying(panels.Select(panel => panel.Setup), results.Factors).DefaultIfEmpty(Results.PolicyColumn);
        var named = options.Labels.Apply(panels.Zip(means, (panel, own) => (Captions.Legend(panel.Setup, factors), Panel(own))));
        return (heading, lettering) => new PanelPage(named.Chunk(perRow)!, ColourBar(sheet, scale), heading, lettering);

        double Floor(double value, double origin) => origin + (side * Math.Floor((value - origin) / side));

        Figure Panel(Dictionary<DataPoint, double> squares)
        {
            var figure = new Figure(panelSheet, across, up) { IsToScale = true, IsPanel = true };

            // Each square reaches a little under its neighbours, or a viewer would show white seams.
            var ordered = squares.OrderBy(square => square.Key.X).ThenBy(square => square.Key.Y).ToList();
            figure.Layers.Add(frame => ordered.ForEach(square => frame.Box(
                square.Key, square.Key + new DataVector(1.04 * side, 1.04 * side), ColourAt(scale.ShareOf(square.Value)))));
            return figure;
        }
    }

    private static OxyColor ColourAt(double share) => Colours[Math.Clamp((int)(share * Colours.Count), 0, Colours.Count - 1)];

    private static Figure ColourBar(Sheet sheet, Axis scale)
    {
        var up = new Axis("", new(null, (0, 1), false), []) { Names = [] };
        var bar = new Figure(sheet, scale, up) { IsPanel = true, FrameHeight = 18 };
        foreach (var (i, colour) in Colours.Index())
        {
            var from = double.Lerp(scale.Low, scale.High, (double)i / Colours.Count);
            bar.Layers.Add(frame => frame.Box(new(from, 0), new(scale.High, 1), colour));
        }

        return bar;
    }

    private static List<Series<Sample>> Read(Results results, string column)
    {
        if (results.Level != Level.Users)
        {
            throw results.Error("--area needs each user's position. Run with --level users.");
        }

        var panels = results.Read([column, "x_m", "y_m"], (row, _) => SampleOf(row, column), (MaxPanels, "panels"));
        return panels.Count > 0 ? panels : throw results.Error(
            $"no row has both a position and a value of '{column}'. Gains alone give no positions.");
    }

    private static Sample? SampleOf(ResultReader row, string column) =>
        (row.Number("x_m"), row.Number("y_m"), row.Number(column)) is ({ } x, { } y, { } z) ? new(x, y, z) : null;

    private readonly record struct Sample(double X, double Y, double Value);
}
