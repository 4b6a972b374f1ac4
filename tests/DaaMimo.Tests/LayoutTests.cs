using DaaMimo.Studies;
using NetArchTest.Rules;

namespace DaaMimo.Tests;

/// <summary>Data flows one way through the library's folders.</summary>
public class LayoutTests
{
    private static readonly string[] Folders =
        ["Numerics", "Files", "Scenarios", "Networks", "Channels", "PowerControl", "Precoding", "Checks", "Studies"];

    private static readonly System.Reflection.Assembly Library = typeof(Study).Assembly;

    public static TheoryData<string> AllButTheLast => [.. Folders.SkipLast(1)];

    [Fact]
    public void EveryFolderHasItsPlaceInTheOrder() => Assert.Equal(Folders.Order(), FoldersIn("src/DaaMimo").Order());

    [Fact]
    public void TheTestsFoldersAreThoseOfTheSource() =>
        Assert.Equal(Folders.Concat(["Cli", "Docs", "Support"]).Order(), FoldersIn("tests/DaaMimo.Tests").Order());

    // InputException belongs to Files, under the namespace that it was released in.
    [Theory]
    [MemberData(nameof(AllButTheLast))]
    public void AFolderUsesOnlyThoseBeforeIt(string folder)
    {
        var later = TypesIn([.. Folders.SkipWhile(earlier => earlier != folder).Skip(1)]);
        Assert.Empty(Users(folder, [.. later.Where(type => folder != "Files" || type != typeof(InputException))]));
    }

    [Theory]
    [InlineData("PowerControl", false)]
    [InlineData("Precoding", true)]
    public void PowerControlKnowsNoNetworkAndNoScenario(string folder, bool knows) =>
        Assert.Equal(knows, Users(folder, TypesIn("Networks", "Scenarios", "Channels")).Any());

    [Fact]
    public void FromNetworksToPrecodingOnlyTheBuilderReadsKeys()
    {
        string[] folders = ["Networks", "Channels", "PowerControl", "Precoding"];
        var readers = folders.SelectMany(folder => Users(folder, typeof(Keys), typeof(Scenario))).ToList();
        Assert.NotEmpty(readers);
        Assert.All(readers, name => Assert.StartsWith("DaaMimo.Networks.Building.", name, StringComparison.Ordinal));
    }

    [Fact]
    public void TheLibraryLeavesTheConsoleAlone() =>
        Assert.All(Folders, folder => Assert.Empty(Users(folder, typeof(Console))));

    private static IEnumerable<string> FoldersIn(string path) =>
        Directory.GetDirectories(Repository.PathOf(path)).Select(Path.GetFileName).Except(["bin", "obj", "TestResults"]);

    private static Type[] TypesIn(params string[] folders) => Array.FindAll(
        Library.GetTypes(), type => !type.IsNested && folders.Contains(type.Namespace?.Split('.').ElementAtOrDefault(1)));

    private static IEnumerable<string> Users(string folder, params Type[] used) => Types.InAssembly(Library)
        .That().ResideInNamespace($"DaaMimo.{folder}")
        .And().HaveDependencyOnAny([.. used.Select(type => type.FullName)])
        .GetTypes().Select(type => type.FullName);
}
