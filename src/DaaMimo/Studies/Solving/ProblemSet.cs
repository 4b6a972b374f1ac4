using System.Numerics;
using DaaMimo.Files.Binary;

namespace DaaMimo.Studies.Solving;

/// <summary>The variables of a user's own power control problems, with their shapes and entries checked.</summary>
internal sealed class ProblemSet
{
    // An imaginary part below this share is rounding, as in a trace of Hermitian matrices.
    private const double Rounding = 1e-9;

    private static readonly string[] Optional = ["user", "share", "se_weight"];
    private static readonly string[] VariableNames = ["mean", "variance", "limit", "noise", .. Optional];

    private readonly Variable _mean, _variance;
    private readonly Variable? _share;

    /// <param name="find">The variable of a name, or null.</param>
    public ProblemSet(Place place, Func<string, Variable?> find)
    {
        Place = place;
        _mean = find("mean")!;
        _variance = find("variance")!;
        _share = find("share");
        RequireSize(place, Users, Beams);
        RequireShapes();
        UserOf = ReadUsers(find("user"));
        BeamsOf = GroupBeams();
        Noise = ReadLevels(find("noise")!, Users, "user", $"'mean' has {Users} rows, one for each user");
        Limit = ReadLevels(find("limit")!, _share?.Rows ?? 1, "limit", _share is null
            ? "without 'share' there is one limit, on the total power. For one on each beam, use the identity"
            : $"'share' has {_share.Rows} rows, one for each limit");
        Weights = find("se_weight") is { } weights ? ReadWeights(weights) : Vectors.From(Users, _ => 1);
    }

    public Place Place { get; }

    public int Count => _mean.Problems ?? _variance.Problems ?? _share?.Problems ?? 1;

    public int Users => _mean.Rows;

    public int Beams => _mean.Columns;

    public int[] UserOf { get; }

    /// <summary>Each user's beams, in the order of the file.</summary>
    public int[][] BeamsOf { get; }

    /// <summary>By user.</summary>
    public double[] Noise { get; }

    /// <summary>By user.</summary>
    public double[] Weights { get; }

    /// <summary>By limit.</summary>
    public double[] Limit { get; }

    public static ProblemSet Read(string path, Stream? piped = null)
    {
        using var file = ArrayFile.Open(path, piped);
        var present = VariableNames.Where(name => !Optional.Contains(name) || file.Find(name) is not null);
        var entries = present.Sum(name => NumericArray.Count(file[name].Shape));
        if (file["mean"].Shape is { Length: 2 or 3 } shape)
        {
            var first = file.IsMatlab ? 0 : shape.Length - 2;
            RequireSize(file.Place, users: shape[first], beams: shape[first + 1]);
        }

        var shortage = new Shortage(file.Place, "reading these variables", "Split the problems among several files.");
        MemoryEstimate.Require(entries * sizeof(double), shortage);
        var variables = VariableNames.ToDictionary(name => name, name => Variable.Read(file, name));
        return new(file.Place, name => variables[name]);
    }

    public Complex Mean(int user, int beam, int problem)
    {
        var mean = _mean.At(user, beam, problem);
        return Complex.IsFinite(mean) ? mean : throw BadEntry(_mean, "user", user, beam, problem, "must be finite.");
    }

    public double Variance(int user, int beam, int problem) => NonNegative(_variance, "user", user, beam, problem);

    public double Share(int limit, int beam, int problem) =>
        _share is null ? 1 : NonNegative(_share, "limit", limit, beam, problem);

    /// <summary>A user's own mean gains on these beams, as real numbers ≥ 0.</summary>
    public double[] Signals(int user, int[] beams, int problem)
    {
        var means = Array.ConvertAll(beams, beam => Mean(user, beam, problem));
        var largest = means.Select(mean => mean.Magnitude).DefaultIfEmpty().Max();
        if (largest == 0)
        {
            throw Error($"'mean' is 0 for user {user + 1} on all of its own beams, so it has no signal. "
                + "Leave that user out.", problem);
        }

        var turned = Array.FindIndex(means, m => Math.Max(Math.Abs(m.Imaginary), -m.Real) > Rounding * largest);
        if (beams.Length > 1 && turned >= 0)
        {
            var phaseDeg = Numbers.Rounded(Math.Round(double.RadiansToDegrees(means[turned].Phase), 9));
            throw BadEntry(_mean, "user", user, beams[turned], problem, "must be real and at least 0, since the user "
                + $"has several beams. Its phase is {phaseDeg}°. Turn each beam back by the phase of its own user's "
                + "mean: multiply its whole column by exp(-j·phase).");
        }

        return beams.Length == 1 ? [largest] : Array.ConvertAll(means, mean => Math.Max(mean.Real, 0));
    }

    public InputException Error(string cause, int? problem = null) =>
        new(Place, problem is null || Count == 1 ? cause : $"in problem {problem + 1}, {cause}");

    private static void RequireSize(Place place, int users, int beams)
    {
        if (users > Limits.Users || (long)users * beams > Limits.UsersTimesLinks)
        {
            throw new InputException(
                place,
                $"'mean' has {Numbers.Grouped(users)} users × {Numbers.Grouped(beams)} beams, but the limits are "
                + $"{Numbers.Grouped(Limits.Users)} users and {Numbers.Grouped(Limits.UsersTimesLinks)} entries.");
        }
    }

    private static bool IsReal(Complex value) =>
        Complex.IsFinite(value) && Math.Abs(value.Imaginary) <= Rounding * Math.Abs(value.Real);

    private static string Show(Complex value) => value.Imaginary == 0
        ? Numbers.Rounded(value.Real)
        : $"{Numbers.Rounded(value.Real)}{(value.Imaginary < 0 ? "" : "+")}{Numbers.Rounded(value.Imaginary)}j";

    private void RequireShapes()
    {
        if (Users == 0 || Beams < Users)
        {
            throw Error(
                $"'mean' is {_mean.Shape}, but it is users × beams, with a beam for each user. Is it transposed?");
        }

        if (_variance.Rows != Users || _variance.Columns != Beams)
        {
            throw Error($"'variance' is {_variance.Shape}, but 'mean' is {_mean.Shape}. Both are users × beams.");
        }

        if (_share is not null && (_share.Columns != Beams || _share.Rows > Limits.Arrays))
        {
            throw Error($"'share' is {_share.Shape}, but it must be limits × beams, with the {Beams} beams of 'mean' "
                + $"and at most {Numbers.Grouped(Limits.Arrays)} limits.");
        }

        Variable[] stacked = [.. new[] { _mean, _variance, _share }.Where(one => one?.Problems is not null)!];
        if (Array.Find(stacked, one => one.Problems != Count) is { } other)
        {
            throw Error($"'{other.Name}' has {other.Problems} problems, but '{stacked[0].Name}' has {Count}. "
                + "Their axis is the last in a .mat file, and the first in a .npz file.");
        }
    }

    private int[] ReadUsers(Variable? user)
    {
        if (user is null ? Beams != Users : !user.IsVector || user.Length != Beams)
        {
            throw Error($"'user' is {user?.Shape ?? "missing"}, but 'mean' has {Users} users × {Beams} beams. "
                + "It must be a vector with each beam's user, from 1.");
        }

        Complex[] numbers = [.. Enumerable.Range(0, Beams).Select(beam => user?[beam] ?? beam + 1)];
        var wrong = Array.FindIndex(numbers, n => !Complex.IsInteger(n) || n.Real < 1 || n.Real > Users);
        if (wrong >= 0)
        {
            var advice = numbers[wrong] == 0 ? " Users count from 1, in NumPy's files too: add 1." : "";
            throw Error($"'user' is {Show(numbers[wrong])} for beam {wrong + 1}, but it must be a whole number "
                + $"from 1 to {Users}, a row of 'mean'.{advice}");
        }

        return Array.ConvertAll(numbers, number => (int)number.Real - 1);
    }

    private int[][] GroupBeams()
    {
        var lookup = Enumerable.Range(0, Beams).ToLookup(beam => UserOf[beam]);
        int[][] beamsOf = [.. Enumerable.Range(0, Users).Select(own => lookup[own].ToArray())];
        var odd = Array.FindIndex(beamsOf, beams => beams.Length is 0 or > Limits.Arrays);
        return odd < 0 ? beamsOf : throw Error($"'user' gives user {odd + 1} {beamsOf[odd].Length} beams, "
            + $"but each row of 'mean' is a user, which needs 1 to {Numbers.Grouped(Limits.Arrays)}.");
    }

    private double[] ReadWeights(Variable weights) => ReadVector(
        weights, Users, "user", $"'mean' has {Users} rows, one for each user", Limits.IsWeight, Limits.WeightRule);

    private double[] ReadLevels(Variable levels, int count, string each, string why) =>
        ReadVector(levels, count, each, why, level => level > 0, "a finite power above 0, linear and not in dB");

    private double[] ReadVector(
        Variable levels, int count, string each, string why, Func<double, bool> isValid, string rule)
    {
        if (!levels.IsVector || (levels.Length != 1 && levels.Length != count))
        {
            var shape = levels.Problems is null ? levels.Shape : "three-dimensional";
            throw Error($"'{levels.Name}' is {shape}, but it must be one value, or one for each {each}: {why}.");
        }

        return Vectors.From(count, i => IsReal(levels[i]) && isValid(levels[i].Real) ? levels[i].Real : throw Error(
            $"'{levels.Name}' is {Show(levels[i])}{(levels.Length > 1 ? $" for {each} {i + 1}" : "")}, "
            + $"but it must be {rule}."));
    }

    private double NonNegative(Variable variable, string row, int index, int beam, int problem)
    {
        var value = variable.At(index, beam, problem);
        return IsReal(value) && value.Real >= 0
            ? value.Real
            : throw BadEntry(variable, row, index, beam, problem, "must be real, finite and at least 0.");
    }

    private InputException BadEntry(Variable variable, string row, int index, int beam, int problem, string rule)
    {
        var value = Show(variable.At(index, beam, problem));
        var cause = $"'{variable.Name}' is {value} for {row} {index + 1} and beam {beam + 1}, but it {rule}";
        return Error(cause, variable.Problems is null ? null : problem);
    }
}
