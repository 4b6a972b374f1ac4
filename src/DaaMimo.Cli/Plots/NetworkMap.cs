using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Networks;
using OxyPlot;
using Axis = DaaMimo.Cli.Plots.Drawing.Axis;

namespace DaaMimo.Cli.Plots;

/// <summary>A map of one drop: cell borders, arrays with their orientation, users by pilot, and clusters.</summary>
internal static class NetworkMap
{
    // A longer legend would take more of a paper than the map does.
    private const int MaxPilotsOnPaper = 12;

    // More links than this are a tangle.
    private const int MaxLinksUnasked = 100;

    // Paul Tol's colour-blind-safe palette. Its size is coprime to the number of marker shapes.
    private static readonly string[] Colours = ["#0077BB", "#EE7733", "#009988", "#CC3311", "#AA4499", "#999933"];

    /// <summary>Whether sweeping this key would put a site elsewhere.</summary>
    public static bool MovesSites(Key key, Scenario scenario) =>
        key.StagesIn(scenario).Any(stage => stage is Stage.Cells or Stage.Sites);

    /// <param name="allLinks">Whether to draw the links however many they are.</param>
    public static Figure Draw(Scenario scenario, Network network, PlotOptions options, bool allLinks, bool numbers)
    {
        var deployment = network.Deployment;
        if (!scenario.HasPositions)
        {
            throw new InputException(
                scenario.PlaceOf(Keys.GainsFile),
                "there is no map to draw, since gains alone give no positions. Give site files.");
        }

        // Sites from files need not lie in the layout's cells, whose borders would then mislead.
        var cells = deployment.Cells;
        var hasBorders = !scenario.ListsAllSites || deployment.Sites.All(at => cells.Contains(at.Cell, at.Position));
        var borders = Enumerable.Range(0, hasBorders ? cells.Count : 0).Select(cells.Corners).ToList();
        Point[] all = [.. borders.SelectMany(corners => corners), .. deployment.Sites.Select(site => site.Position)];
        var extentM = Math.Max(1, Point.Extent(all));
        var across = AxisOf("x (m)", options.X, [.. all.Select(point => point.X)], extentM);
        var up = AxisOf("y (m)", options.Y, [.. all.Select(point => point.Y)], extentM);
        var figure = new Figure(options.Sheet, across, up) { IsToScale = true };

        var hasClusters = allLinks || (scenario.ClusterRule != ClusterRule.WholeCell && network.Links.Count <= MaxLinksUnasked);
        if (hasBorders)
        {
            var outlines = borders.Select(corners => (Point[])[.. corners, corners[0]]);
            AddStrokes(figure, "cell border", new(OxyColors.Gray, 1.5), outlines);
        }
        else if (cells.Count > 1 && !hasClusters)
        {
            AddStrokes(figure, "same cell", new(OxyColors.LightGray, 1), Spokes(deployment));
        }

        if (hasClusters)
        {
            AddClusters(figure, network);
        }

        AddArrays(figure, deployment.Arrays);
        AddUsers(figure, network);
        if (numbers)
        {
            AddNumbers(figure, deployment.Arrays, "A", OxyColors.Black);
            AddNumbers(figure, deployment.Users, "", OxyColors.DimGray);
        }

        return figure;
    }

    // Sites along a line still get a frame with some breadth.
    private static Axis AxisOf(string title, AxisOptions options, double[] values, double extentM)
    {
        var middle = (values.Min() + values.Max()) / 2;
        var half = Math.Max(values.Max() - values.Min(), 0.4 * extentM) / 2;
        return new(title, options, [middle - half, middle + half], padding: 0.04);
    }

    // An array is its line of antennas, with a stem towards where it faces.
    private static void AddArrays(Figure figure, Site[] arrays)
    {
        var shownM = Math.Max(figure.X.High - figure.X.Low, figure.Y.High - figure.Y.Low);
        var maxShare = figure.Sheet.Size == FigureSize.Column ? 0.015 : 0.011;
        var sizeM = shownM * Math.Min(maxShare, 0.14 / Math.Sqrt(arrays.Length));
        var stems = arrays.Select(array => (Point[])[array.Position, Beside(array, 0, 1.8 * sizeM)]);
        foreach (var alike in arrays.GroupBy(array => array.IsOn).OrderByDescending(group => group.Key))
        {
            var lines = alike.Select(array => (Point[])[Beside(array, 90, sizeM), Beside(array, -90, sizeM)]);
            var (name, colour) = alike.Key ? ("array", OxyColors.Black) : ("array that is off", OxyColors.Silver);
            AddStrokes(figure, name, new(colour, 3.5), lines);
        }

        AddStrokes(figure, "its facing", new(OxyColors.Black, 1.2), stems);
    }

    private static void AddUsers(Figure figure, Network network)
    {
        var sites = network.Deployment.Users;
        var radius = network.Users > 300 ? 2.5 : figure.Sheet.Size == FigureSize.Column ? 3.8 : 4.5;
        var maxNamed = figure.Sheet.IsPaper ? MaxPilotsOnPaper : Pen.MaxStyles;
        var served = Enumerable.Range(0, network.Users).Except(network.Unserved);
        var pilots = served.GroupBy(user => network.ByUser[user].Pilot).OrderBy(users => users.Key).ToList();
        foreach (var (index, users) in pilots.Index())
        {
            var filling = users.Key / Marker.Shapes % 2 == 0 ? Filling.Solid : Filling.Hollow;
            var pen = new Pen(ColourOf(users.Key), Thickness: 0, Marker: new(users.Key, filling, radius));
            Add(index < maxNamed ? $"user on pilot {users.Key + 1}" : null, users, pen);
        }

        if (pilots.Count > maxNamed)
        {
            figure.Legend.Add(($"… {pilots.Count} pilots in all", new(OxyColors.Black, Thickness: 0)));
        }

        if (network.Unserved is { Length: > 0 } unserved)
        {
            var cross = Marker.Cross with { Radius = radius };
            Add("unserved user", unserved, new(OxyColors.DimGray, Thickness: 0, Marker: cross));
        }

        void Add(string? name, IEnumerable<int> users, Pen pen) =>
            figure.Add(name, pen, frame => frame.Markers(users.Select(user => At(sites[user].Position)), pen));
    }

    private static void AddNumbers(Figure figure, Site[] sites, string prefix, OxyColor colour) => figure.Layers.Add(
        frame => frame.Tags(sites.Select((site, i) => ($"{prefix}{i + 1}", At(site.Position))), colour));

    private static void AddClusters(Figure figure, Network network)
    {
        figure.Legend.Add(("serving link", new(PaleColourOf(0), 0.9)));
        for (var user = 0; user < network.Users; user++)
        {
            AddStrokes(figure, null, new(PaleColourOf(network.ByUser[user].Pilot), 0.9), LinksOf(network, user));
        }
    }

    // A link that wraps around leaves the map on one side, and comes back on the other.
    private static IEnumerable<Point[]> LinksOf(Network network, int user)
    {
        var deployment = network.Deployment;
        var to = deployment.Users[user].Position;
        foreach (var array in network.Links.ArrayOf[network.Links.Of(user)])
        {
            var (from, offset) = (deployment.Arrays[array].Position, deployment.Offset(array, user));
            yield return [from, from + offset];
            if ((from + offset - to).Length > 1e-3)
            {
                yield return [to - offset, to];
            }
        }
    }

    // From each site to the middle of its cell's arrays.
    private static IEnumerable<Point[]> Spokes(Deployment deployment) =>
        from cell in deployment.Sites.GroupBy(site => site.Cell)
        let arrays = Array.ConvertAll(deployment.ArraysOfCell[cell.Key], array => deployment.Arrays[array].Position)
        let middle = new Point(arrays.Average(array => array.X), arrays.Average(array => array.Y))
        from site in cell
        select new[] { site.Position, middle };

    private static OxyColor ColourOf(int pilot) => OxyColor.Parse(Colours[Math.Abs(pilot) % Colours.Length]);

    private static OxyColor PaleColourOf(int pilot) => OxyColor.Interpolate(ColourOf(pilot), OxyColors.White, 0.35);

    private static Point Beside(Site array, double turnDeg, double distanceM) =>
        array.Position + Point.Polar(distanceM, array.FacingDeg + turnDeg);

    private static DataPoint At(Point point) => new(point.X, point.Y);

    private static void AddStrokes(Figure figure, string? name, Pen pen, IEnumerable<Point[]> strokes)
    {
        var points = strokes.SelectMany(stroke => stroke.Select(At).Append(DataPoint.Undefined));
        figure.Add(name, pen, frame => frame.Line(points, pen));
    }
}
