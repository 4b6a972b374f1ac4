using System.Text;

namespace DaaMimo.Tests.Files;

/// <summary>A scenario and its three tables, which must give the same output however they are saved.</summary>
public abstract class SavedFormSandbox : Sandbox
{
    protected const string Yaml = """
        arrays:
          file: arrays.csv
          antennas: 6
        users:
          file: users.csv
        channel:
          gains_file: gains.csv
          model: gaussian
        radio:
          noise_power_dbm: -90.5
        power:
          policies: [fractional, max-min]

        """;

    internal static readonly Dictionary<string, string> Clean = new()
    {
        ["study.yaml"] = Yaml,
        ["arrays.csv"] = "x_m,y_m,facing_deg\n-10.5,0,30\n200,-7.25,180\n",
        ["users.csv"] = "x_m,y_m,pilot\n50,-60.5,1\n120.75,80,1\n",
        ["gains.csv"] = "array,user,gain_db\n1,1,-90.5\n1,2,-inf\n2,1,-101.25\n2,2,-95\n",
    };

    protected void AssertSameText(Func<string, string> scenario, Func<string, string> table) =>
        AssertSame((name, text) => Encoding.UTF8.GetBytes(name == "study.yaml" ? scenario(text) : table(text)));

    protected void AssertSame(Func<string, string, byte[]> save)
    {
        Clean.ToList().ForEach(file => Write(file.Key, file.Value));
        var expected = Command("run", PathOf("study.yaml"), "--level", "users").Ok();
        Clean.ToList().ForEach(file => Write(file.Key, save(file.Key, file.Value)));
        Assert.Equal(expected, Command("run", PathOf("study.yaml"), "--level", "users"));
    }
}
