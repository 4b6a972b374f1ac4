using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks;

/// <summary>The sites of a file, in the network's plane.</summary>
internal static class ListedSites
{
    public static Site[] Arrays(SiteFile file) => Read(file, file, _ => 0);

    /// <summary>
    /// Without a cell column, each joins the first of its nearest arrays for now. <see cref="Association"/> has the last word.
    /// </summary>
    public static Site[] Users(SiteFile file, SiteFile? arrayFile, Site[] arrays, Cells cells)
    {
        var isOneCell = Array.TrueForAll(arrays, array => array.Cell == arrays[0].Cell);
        return Read(file, arrayFile, user =>
            arrays[isOneCell ? 0 : Ties.FirstLeast(Array.ConvertAll(arrays, array => cells.Offset(array.Position, user).Length))].Cell);
    }

    /// <summary>The sites in these cells, each with its place there counted anew.</summary>
    public static Site[] InCells(Site[] sites, int[] cells)
    {
        var filled = new int[cells.Max() + 1];
        return [.. sites.Select((site, i) => site with { Cell = cells[i], Slot = filled[cells[i]]++ })];
    }

    private static Site[] Read(SiteFile file, SiteFile? arrayFile, Func<Point, int> defaultCell)
    {
        var globe = file.IsInDegrees ? new Globe(arrayFile!.Positions) : null;
        if (globe is not null)
        {
            RequireWithinReach(file, globe);
        }

        Site[] sites = [.. file.Positions.Select((at, row) => new Site(0, 0, globe?.Flatten(at) ?? new(at.X, at.Y), file.FacingDeg(row)))];
        return InCells(sites, file.Cells ?? Array.ConvertAll(sites, site => defaultCell(site.Position)));
    }

    private static void RequireWithinReach(SiteFile file, Globe globe)
    {
        var distancesM = Vectors.From(file.Count, row => globe.DistanceM(file.Positions[row]));
        var farthestM = distancesM.Max();
        if (farthestM > Globe.ReachM)
        {
            throw new InputException(
                file.PlaceOf(Array.IndexOf(distancesM, farthestM)),
                $"this site is {Numbers.Fixed(farthestM / 1000, 0)} km from the middle of the arrays, "
                + $"over the limit of {Globe.ReachM / 1000} km. "
                + "Are latitude and longitude swapped, or is a sign or a value missing?");
        }
    }
}
