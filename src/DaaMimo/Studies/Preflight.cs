using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Networks.Slips;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>Checks every point of a sweep before the first one runs, and notes what it learns on the way.</summary>
internal sealed class Preflight
{
    private readonly Sweep _sweep;
    private readonly Diagnostics _diagnostics;
    private readonly List<Key> _withoutEffect = [.. Keys.All];
    private int? _drops;

    public Preflight(Sweep sweep, Diagnostics diagnostics)
    {
        (_sweep, _diagnostics) = (sweep, diagnostics);

        // The cheap checks first, so that a point past a limit is refused before any network is built.
        ForEachPoint((scenario, _) =>
        {
            ScenarioRules.Check(scenario);
            RequireTheSameDrops(scenario);
            Warn(Slip.In(scenario));
            _withoutEffect.RemoveAll(key => key.AppliesTo(scenario));
        });
        Deployment? deployment = null;
        ForEachPoint((scenario, point) =>
        {
            deployment = deployment is null || !sweep.SharesNetwork(point, point - 1) ? new(scenario, drop: 0) : deployment;
            var bytes = MemoryEstimate.DropBytes(deployment, scenario);
            MemoryEstimate.Require(bytes, new(scenario.Source), "one drop", "Use fewer antennas, users or arrays.");
            NoteBytes(point, bytes);
        });
        ForEachPoint(CheckNetwork);
        WarnOfIdleKeys();
    }

    /// <summary>Of the first drop at the first point, kept so that it is not built again.</summary>
    public Network FirstNetwork { get; private set; } = null!;

    /// <summary>The point that needs the most memory.</summary>
    public int LargestPoint { get; private set; }

    public double DropBytes { get; private set; }

    /// <summary>The part of that which a sampler needs again for each further thread.</summary>
    public double ThreadBytes { get; private set; }

    /// <summary>Whether the key matters at any point.</summary>
    public bool HasEffect(Key key) => !_withoutEffect.Contains(key);

    private void Warn(IEnumerable<Slip> slips, string occasion = "")
    {
        foreach (var slip in slips)
        {
            _diagnostics.Warn(slip.Topic, slip.Place, slip.Text + occasion);
        }
    }

    private void RequireTheSameDrops(Scenario scenario)
    {
        var (drops, place) = (_drops ??= scenario.Get(Keys.Drops), scenario.PlaceOf(Keys.GainsFile));
        if (scenario.Get(Keys.Drops) != drops)
        {
            throw new InputException(place, $"these gains have {scenario.Get(Keys.Drops)} drops, but the first have {drops}. Set drops to a number that all have.");
        }

        if ((long)drops * _sweep.PointCount > Limits.PointsTimesDrops)
        {
            throw new InputException(place, $"with these {Numbers.Grouped(drops)} drops, points × drops is over the limit of {Numbers.Grouped(Limits.PointsTimesDrops)}.");
        }
    }

    // Unlike random drops, each drop of a file may hold a slip of its own.
    private void CheckListedDrops(Scenario scenario)
    {
        for (var drop = 1; scenario.GainTable?.Drops is not null && drop < scenario.Get(Keys.Drops); drop++)
        {
            try
            {
                Warn(Slip.In(NetworkBuilder.Build(scenario, drop)), $" (In drop {drop + 1}.)");
            }
            catch (InputException error)
            {
                throw new InputException($"{error.Message} (In drop {drop + 1}.)");
            }
        }
    }

    private void NoteBytes(int point, double bytes) => (LargestPoint, DropBytes) = bytes > DropBytes ? (point, bytes) : (LargestPoint, DropBytes);

    private void CheckNetwork(Scenario scenario, int point)
    {
        if (!_sweep.HasNewNetwork(point) && !scenario.IsSampled)
        {
            return;
        }

        var network = NetworkBuilder.Build(scenario, drop: 0);
        FirstNetwork = point == 0 ? network : FirstNetwork;
        Warn(Slip.In(network));
        if (_sweep.HasNewNetwork(point))
        {
            CheckListedDrops(scenario);
        }

        if (scenario.IsSampled)
        {
            var otherBytes = MemoryEstimate.DropBytes(network.Deployment, scenario);
            var samplerBytes = PrecodingChecks.Require(scenario, network.WithoutUnserved(), otherBytes);
            ThreadBytes = Math.Max(ThreadBytes, samplerBytes);
            NoteBytes(point, otherBytes + samplerBytes);
        }
    }

    private void ForEachPoint(Action<Scenario, int> check)
    {
        // A fault that every point has would otherwise be found again at each, which can be slow.
        const int MostBadPoints = 20;
        for (int point = 0, bad = 0; point < _sweep.PointCount && bad < MostBadPoints; point++)
        {
            try
            {
                check(_sweep.At(point), point);
            }
            catch (InputException failure)
            {
                bad++;
                failure.Errors.ToList().ForEach(error => _diagnostics.Error(error, _sweep.Occasion(point, drop: 0)));
            }
        }

        _diagnostics.ThrowIfErrors();
    }

    private void WarnOfIdleKeys()
    {
        var first = _sweep.At(0);
        foreach (var key in _withoutEffect.Where(first.IsGiven))
        {
            _diagnostics.Warn(key.Name, first.PlaceOf(key), $"{key} has no effect. It applies only with {key.Needs!.Text}.");
        }

        if (first.Get(Keys.Drops) > 1 && !HasEffect(Keys.RandomSeed) && first.GainTable?.Drops is null)
        {
            _diagnostics.Warn(Keys.Drops.Name, first.PlaceOf(Keys.Drops), $"drops is {first.Get(Keys.Drops)}, but nothing is random, so all drops are the same.");
        }

        if (_sweep.Sweeps(Keys.NoisePowerDbm) && first.GainUnit is GainUnit.DbOverNoise or GainUnit.LinearOverNoise)
        {
            _diagnostics.Warn("over noise", first.PlaceOf(Keys.NoisePowerDbm), "the gains are over the noise, so they follow it and this sweep changes no SNR. Sweep the powers instead.");
        }
    }
}
