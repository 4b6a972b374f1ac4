using DaaMimo.Cli.Plots.Drawing;

namespace DaaMimo.Cli.Plots;

/// <summary>What the user has asked of a picture. The axes are those on the page, so bars have their values along x.</summary>
internal sealed record PlotOptions(Sheet Sheet, AxisOptions X, AxisOptions Y, bool ShowsGains);
