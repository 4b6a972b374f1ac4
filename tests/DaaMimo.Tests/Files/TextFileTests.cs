using System.Text;

namespace DaaMimo.Tests.Files;

public class TextFileTests : SavedFormSandbox
{
    private static readonly string LargeScenario = $"drops: 1\n#{new string('x', 1_000_000)}";

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void EveryFileInAnyEncodingWithCrLf(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var mark = withMark ? encoding.GetPreamble() : [];
        AssertSame((_, text) => [.. mark, .. encoding.GetBytes($"# Malmö, 45°\n{text}".ReplaceLineEndings("\r\n"))]);
    }

    [Fact]
    public void AWorkbookIsToldApart()
    {
        Write("users.csv", [(byte)'P', (byte)'K', 3, 4, 0, 0]);
        Run("users: {file: users.csv}").IsRefused("Save it as CSV");
    }

    [Fact]
    public void ALargeScenarioIsRefused() => Run(LargeScenario).IsRefused("1 MB");

    [Fact]
    public void ALargeScenarioIsRefusedFromAPipe() => Command(["run", "-"], LargeScenario, new()).IsRefused("1 MB");

    [Fact]
    public void ALargeDataFileIsRefusedUnread()
    {
        using (var sparse = File.Create(PathOf("gains.csv")))
        {
            sparse.SetLength(1_000_000_001);
        }

        Run("channel: {gains_file: gains.csv}").IsRefused("1 GB");
    }

    [Fact]
    public void AMissingFileIsRefused() => Command("run", PathOf("none.yaml")).IsRefused("no such file");

    [Fact]
    public void AFolderIsRefused() => Command("run", Folder).IsRefused("folder");
}
