using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace DaaMimo.Tests.Cli.Plots;

/// <summary>The texts and lines of an SVG, and where they lie in its frame.</summary>
internal sealed class Picture(string path)
{
    public XElement Root { get; } = XElement.Load(path);

    public List<string> Texts => [.. All("text").Select(text => text.Value)];

    public List<string> Gains => Texts.FindAll(text => text.EndsWith('%'));

    public double[] Frame =>
        [.. new[] { "x", "y", "width", "height" }.Select(name => (double)All("rect").Last().Attribute(name))];

    /// <summary>The data's lines, without their samples in the legend.</summary>
    public List<XElement> Lines =>
        [.. All("rect").Last().ElementsBeforeSelf().Where(line => Style(line, "stroke-width") == "2.2")];

    public static double[] Numbers(XElement element, string attribute) =>
        [.. Regex.Matches((string)element.Attribute(attribute), @"-?[\d.]+")
            .Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];

    public static string Style(XElement element, string name) =>
        Regex.Match((string)element.Attribute("style") ?? "", $"(?:^|;){name}:([^;]*)").Groups[1].Value;

    public IEnumerable<XElement> All(string name) =>
        Root.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>A line's points, as shares of the frame from its lower left corner.</summary>
    public (double X, double Y)[] Shares(XElement line) =>
        [.. Numbers(line, "points").Chunk(2)
            .Select(point => ((point[0] - Frame[0]) / Frame[2], 1 - ((point[1] - Frame[1]) / Frame[3])))];
}
