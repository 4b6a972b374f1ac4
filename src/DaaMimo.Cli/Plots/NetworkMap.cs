using DaaMimo.Networks;
using DaaMimo.Scenarios;
using OxyPlot;
using OxyPlot.Series;

namespace DaaMimo.Cli.Plots;

/// <summary>One drop to scale: cell borders, arrays with their facing, and users by pilot.</summary>
internal static class NetworkMap
{
    public static Figure Draw(Network network)
    {
        var deployment = network.Deployment;
        if (!deployment.Scenario.HasPositions)
        {
            throw new InputException(deployment.Scenario.PlaceOf(Keys.GainsFile), "there is no map to draw, since gains alone give no positions. Give site files.");
        }

        var figure = new Figure("x (m)", "y (m)") { Size = new(800, 760) };
        figure.Model.PlotType = PlotType.Cartesian;
        figure.X.MajorGridlineStyle = figure.Y.MajorGridlineStyle = LineStyle.None;

        // Sites from files need not lie in the layout's cells, whose borders would then mislead.
        var hasBorders = !deployment.IsAllListed || deployment.Sites.All(site => deployment.Cells.Contains(site.Cell, site.Position));
        var borders = Enumerable.Range(0, hasBorders ? deployment.Cells.Count : 0).Select(deployment.Cells.Corners).ToList();
        if (hasBorders)
        {
            figure.Model.Series.Add(Strokes("cell border", OxyColors.DarkGray, 1.2, borders.Select(corners => (Point[])[.. corners, corners[0]])));
        }
        else if (deployment.Cells.Count > 1)
        {
            figure.Model.Series.Add(Strokes("same cell", OxyColors.LightGray, 1, Spokes(deployment)));
        }

        // An array is its line of antennas, with a stem towards where it faces.
        Point[] all = [.. borders.SelectMany(corners => corners), .. deployment.Sites.Select(site => site.Position)];
        var sizeM = Point.Extent(all) * Math.Min(0.012, 0.15 / Math.Sqrt(network.Arrays));
        figure.Model.Series.Add(Strokes("array", OxyColors.Black, 3.5, deployment.Arrays.Select(array => (Point[])[Beside(array, 90, sizeM), Beside(array, -90, sizeM)])));
        figure.Model.Series.Add(Strokes("its facing", OxyColors.Black, 1.2, deployment.Arrays.Select(array => (Point[])[array.Position, Beside(array, 0, 1.8 * sizeM)])));

        foreach (var (index, users) in Enumerable.Range(0, network.Users).GroupBy(user => network.Pilots[user]).OrderBy(group => group.Key).Index())
        {
            var name = index < Figure.MostSeries ? $"user on pilot {users.Key + 1}" : index == Figure.MostSeries ? "further pilots repeat the marks" : null;
            var series = Figure.Line(index, name);
            (series.Color, series.LineStyle, series.MarkerSize) = (OxyColors.Transparent, LineStyle.None, network.Users > 300 ? 2.5 : 4.5);
            series.Points.AddRange(users.Select(user => At(deployment.Users[user].Position)));
            figure.Model.Series.Add(series);
        }

        return figure;
    }

    // From each site to the middle of its cell's arrays.
    private static IEnumerable<Point[]> Spokes(Deployment deployment) => deployment.Sites.GroupBy(site => site.Cell).SelectMany(cell =>
    {
        var arrays = Array.ConvertAll(deployment.ArraysOfCell[cell.Key], array => deployment.Arrays[array].Position);
        var middle = new Point(arrays.Average(array => array.X), arrays.Average(array => array.Y));
        return cell.Select(site => (Point[])[site.Position, middle]);
    });

    private static Point Beside(Site array, double turnDeg, double distanceM) => array.Position + Point.Polar(distanceM, array.FacingDeg + turnDeg);

    private static DataPoint At(Point point) => new(point.X, point.Y);

    private static LineSeries Strokes(string title, OxyColor colour, double thickness, IEnumerable<Point[]> strokes)
    {
        var series = new LineSeries { Title = title, Color = colour, StrokeThickness = thickness, MinimumSegmentLength = 0 };
        series.Points.AddRange(strokes.SelectMany(stroke => stroke.Select(At).Append(DataPoint.Undefined)));
        return series;
    }
}
