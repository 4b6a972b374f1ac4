namespace DaaMimo.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    public static string Example(string name) => PathOf($"scenarios/{name}.yaml");

    public static string Reference(string name) => PathOf($"tests/reference/{name}/scenario.yaml");

    public static TheoryData<string> Examples() =>
        [.. Directory.GetFiles(PathOf("scenarios"), "*.yaml").Select(Path.GetFileNameWithoutExtension)];

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "DaaMimo.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
