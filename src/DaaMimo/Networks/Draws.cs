using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>
/// The random streams of one drop. Each is keyed by what it is for, never by a sweep point, a thread or a shard, so
/// changing one thing leaves all other draws as they were. The keys are promised not to change.
/// </summary>
internal sealed class Draws(Scenario scenario, int drop)
{
    private readonly long _seed = (long)scenario.Get(Keys.RandomSeed);

    public RandomStream ForArray(int cell, int slot) => new(_seed, drop, 1, cell, slot);

    public RandomStream ForUser(int cell, int slot) => new(_seed, drop, 2, cell, slot);

    public RandomStream ForPair(Site array, Site user) => new(_seed, drop, 3, array.Cell, array.Slot, user.Cell, user.Slot);

    public RandomStream ForPilots(int cell) => new(_seed, drop, 4, cell);

    public RandomStream ForChannels(int array, int batch) => new(_seed, drop, 5, array, batch);

    public RandomStream ForSampling(Site array, int pilot) => new(_seed, drop, 6, array.Cell, array.Slot, pilot);

    public RandomStream ForArrayShadow(Site array) => new(_seed, drop, 7, array.Cell, array.Slot);

    public RandomStream ForUserShadow(Site user) => new(_seed, drop, 8, user.Cell, user.Slot);
}
