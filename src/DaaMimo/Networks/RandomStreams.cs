namespace DaaMimo.Networks;

/// <summary>
/// The random streams of one drop. Each is keyed by what it is for, never by a sweep point, a thread or a shard, so
/// changing one thing leaves all other draws as they were. The keys are promised not to change.
/// </summary>
internal sealed class RandomStreams(long seed, int drop)
{
    public RandomStream ForArray(int cell, int slot) => new(seed, drop, 1, cell, slot);

    public RandomStream ForUser(int cell, int slot) => new(seed, drop, 2, cell, slot);

    public RandomStream ForPair(Site array, Site user) =>
        new(seed, drop, 3, array.Cell, array.Slot, user.Cell, user.Slot);

    public RandomStream ForPilots(int cell) => new(seed, drop, 4, cell);

    public RandomStream ForChannels(int array, int batch) => new(seed, drop, 5, array, batch);

    public RandomStream ForSampling(Site array, long pilot) => new(seed, drop, 6, array.Cell, array.Slot, pilot);

    public RandomStream ForArrayShadow(Site array) => new(seed, drop, 7, array.Cell, array.Slot);

    public RandomStream ForUserShadow(Site user) => new(seed, drop, 8, user.Cell, user.Slot);

    public RandomStream ForPhase(Site array, long user) => new(seed, drop, 9, array.Cell, array.Slot, user);

    public RandomStream ForResidual(Site array, long user) => new(seed, drop, 10, array.Cell, array.Slot, user);

    public RandomStream ForPhaseError(Site array) => new(seed, drop, 11, array.Cell, array.Slot);
}
