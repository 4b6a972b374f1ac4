using System.Numerics;
using DaaMimo.Files.Binary;
using DaaMimo.Studies;
using static System.FormattableString;

namespace DaaMimo.Tests.Support;

/// <summary>
/// A small scenario drawn from the keys' own declarations, so that a new key joins by itself. Keys are added one at a
/// time, and each stays if the scenario still loads. Only a key that takes a file needs a recipe here.
/// </summary>
internal sealed class RandomScenario
{
    private readonly Random _random;
    private readonly string _folder;
    private readonly int _cells, _arrays, _users, _antennas;

    public RandomScenario(int seed, string folder)
    {
        (_random, _folder) = (new(seed), folder);
        _cells = Pick(1, 1, 3, 4);
        (_arrays, _users, _antennas) = (_cells * Pick(1, 2, 4), _cells * Pick(1, 2, 3), Pick(1, 2, 4, 6));
        Values = new()
        {
            [Keys.Cells] = $"{_cells}",
            [Keys.ArraysPerCell] = $"{_arrays / _cells}",
            [Keys.UsersPerCell] = $"{_users / _cells}",
            [Keys.Antennas] = $"{_antennas}",
            [Keys.CellRadiusM] = "200",
            [Keys.ArrayRadiusM] = "80",
            [Keys.UserRadiusM] = "120",
            [Keys.Realizations] = "100",
            [Keys.PowerPolicies] = "[max-min]",
        };

        // Targets, weights and schemes meet every other key, so they come more often.
        Key[] often = [Keys.TargetSe, Keys.UserWeights, Keys.PrecodingScheme];
        var keys = Keys.All.Where(key => key.CanBeSwept && !Values.ContainsKey(key))
            .Where(key => _random.NextDouble() < (often.Contains(key) ? 0.6 : key.Kind.IsFile ? 0.12 : 0.25)).ToArray();
        _random.Shuffle(keys);

        // A key that needs another gets a second chance once that may be there.
        Array.ForEach([.. keys, .. keys], key => _ = Values.ContainsKey(key) || Try(key, Draw(key)));
        foreach (var policy in Keys.PowerPolicies.Kind.Choices.Except(["max-min"]))
        {
            Try(Keys.PowerPolicies, $"{Values[Keys.PowerPolicies][..^1]}, {policy}]");
        }

        File.WriteAllText(Path, ToString());
    }

    public Dictionary<Key, string> Values { get; private set; }

    public string Path => System.IO.Path.Combine(_folder, "drawn.yaml");

    public override string ToString() => string.Concat(Values.Select(entry => $"{entry.Key}: {entry.Value}\n"));

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private bool Try(Key key, string value)
    {
        var before = Values;
        Values = new(before) { [key] = value };
        if (key == Keys.CovariancesFile && !Values.ContainsKey(Keys.GainsFile))
        {
            Values[Keys.GainsUnit] = "linear";
        }

        try
        {
            _ = new Study(new(ToString(), "drawn.yaml", _folder), [], [], new());
            return true;
        }
        catch (InputException)
        {
            Values = before;
            return false;
        }
    }

    private string Draw(Key key) => key.Kind switch
    {
        { IsFile: true } => WriteFile(key),
        { Choices: { } choices } => Pick(choices),
        { Range: { IsWhole: true } range } => Invariant($"{Math.Min(range.Max, range.Min + _random.Next(7))}"),
        { Range: { } range } => Invariant($"{DrawNumber(key, range):G6}"),
        { IsList: true } => Pick("[1, 2]", "[0.01]", "[0.003, 0.001]", "[0.5, 1, 3]", "[0.01, 1]"),
        _ => "null",
    };

    // Near the default if there is one, and now and then at the end of a range that has a real end.
    private double DrawNumber(Key key, NumberRange range)
    {
        var usual = key.Default as double?;
        var number = key.Label.Unit is "dB" or "dBm" ? (usual ?? Pick(-115, 0, 20)) + Between(-15, 15)
            : usual is > 0 ? usual.Value * Math.Pow(10, Between(-0.7, 0.7))
            : range.Max <= 1000 && _random.Next(5) == 0 ? range.Max * Between(0.3, 1)
            : Math.Pow(10, Between(-2, 1.5)) * (range.Min < 0 ? Pick(-1, 1) : 1);
        return Math.Clamp(number, range.Min, range.Max);
    }

    private string WriteFile(Key key)
    {
        int[] pairs = [_arrays, _users];
        string Site(int i, int all) => Invariant($"{1 + (i * _cells / all)},{Between(-300, 300)},{Between(-300, 300)}");
        bool IsOwn(int pair) => pair / _users * _cells / _arrays == pair % _users * _cells / _users;
        return key.Name switch
        {
            "arrays.file" => Text("cell,x_m,y_m,switched_on", _arrays, a => $"{Site(a, _arrays)},{Pick(0, 1, 1, 1, 1)}"),
            "users.file" => Text("cell,x_m,y_m", _users, u => Site(u, _users)),
            "pilots.file" => Real([_users], _ => Pick(1, 2, 3)),
            "clusters.file" => Real(pairs, pair => IsOwn(pair) ? Pick(0, 1, 1) : 0),
            "channel.gains_file" => Real(pairs, _ => Between(-125, -85)),
            "power.file" => Real(pairs, pair => IsOwn(pair) ? Between(0, 0.1) : 0),
            "channel.covariances_file" => Complexes([.. pairs, _antennas, _antennas], Covariance),
            "channel.means_file" => Complexes([.. pairs, _antennas], i => Complex.FromPolarCoordinates(3e-6, i * i)),
            _ => throw new NotSupportedException($"{key} needs a recipe."),
        };

        Complex Covariance(int i)
        {
            var (pair, p, q) = (i / _antennas / _antennas, i / _antennas % _antennas, i % _antennas);
            return Complex.FromPolarCoordinates(1e-11 * (1 + (pair % 5)) * Math.Pow(0.6, Math.Abs(p - q)), pair * ((p * p) - (q * q)));
        }

        string Text(string header, int rows, Func<int, string> row)
        {
            File.WriteAllLines($"{_folder}/{key}.csv", [header, .. Enumerable.Range(0, rows).Select(row)]);
            return $"{key}.csv";
        }

        string Real(int[] shape, Func<int, double> entry)
        {
            using var file = File.Create($"{_folder}/{key}.npz");
            using var writer = new NpzWriter(file);
            writer.Write("values", shape, Vectors.From((int)NumericArray.Count(shape), entry));
            return $"{key}.npz";
        }

        string Complexes(int[] shape, Func<int, Complex> entry)
        {
            using var file = File.Create($"{_folder}/{key}.npy");
            NpzWriter.WriteNpy(file, shape, Enumerable.Range(0, (int)NumericArray.Count(shape)).Select(entry));
            return $"{key}.npy";
        }
    }
}
