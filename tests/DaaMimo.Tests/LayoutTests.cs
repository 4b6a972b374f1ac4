using DaaMimo.Studies;
using NetArchTest.Rules;

namespace DaaMimo.Tests;

/// <summary>Data flows one way through the library's folders.</summary>
public class LayoutTests
{
    private static readonly string[] Folders =
        ["Numerics", "Files", "Scenarios", "Networks", "Channels", "Precoding", "PowerControl", "Checks", "Studies"];

    private static readonly System.Reflection.Assembly Library = typeof(Study).Assembly;

    [Fact]
    public void EveryFolderHasItsPlaceInTheOrder() => Assert.Equal(
        Folders.Order(),
        Directory.GetDirectories(Repository.PathOf("src/DaaMimo")).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

    [Fact]
    public void AFolderUsesOnlyThoseBeforeIt()
    {
        foreach (var (index, folder) in Folders.SkipLast(1).Index())
        {
            // InputException belongs to Files, under the namespace that it was released in.
            var later = Library.GetTypes().Where(type => !type.IsNested && Folders.Skip(index + 1).Contains(type.Namespace?.Split('.').ElementAtOrDefault(1)));
            Assert.Empty(Users(folder, [.. later.Where(type => folder != "Files" || type != typeof(InputException))]));
        }
    }

    [Theory]
    [InlineData("Networks", true)]
    [InlineData("Channels", false)]
    [InlineData("Precoding", false)]
    [InlineData("PowerControl", false)]
    public void TheStepsAfterTheNetworkKnowNoKeys(string folder, bool knows) =>
        Assert.Equal(knows, Users(folder, typeof(Keys), typeof(Scenario)).Any());

    [Fact]
    public void TheLibraryLeavesTheConsoleAlone() => Assert.All(Folders, folder => Assert.Empty(Users(folder, typeof(Console))));

    private static IEnumerable<string> Users(string folder, params Type[] used) => Types.InAssembly(Library)
        .That().ResideInNamespace($"DaaMimo.{folder}")
        .And().HaveDependencyOnAny([.. used.Select(type => type.FullName)])
        .GetTypes().Select(type => type.FullName);
}
