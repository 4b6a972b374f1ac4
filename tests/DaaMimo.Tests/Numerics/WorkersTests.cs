namespace DaaMimo.Tests.Numerics;

public class WorkersTests
{
    [Fact]
    public void NestedLoopsDoEverythingOnceAndYieldInOrder()
    {
        var workers = new Workers(5);
        var sums = workers.InOrder(Enumerable.Range(0, 200), int.MaxValue, item =>
        {
            var sum = 0;
            workers.For(item, double.MaxValue, i => Interlocked.Add(ref sum, i));
            return sum;
        });
        Assert.Equal(Enumerable.Range(0, 200).Select(n => n * (n - 1) / 2), sums);
    }

    [Fact]
    public void ASingleItemGetsTheIdleThreads()
    {
        var workers = new Workers(2);
        using var both = new Barrier(2);
        Assert.All(workers.InOrder([0], int.MaxValue, _ =>
        {
            var met = new bool[2];
            workers.For(2, double.MaxValue, i => met[i] = both.SignalAndWait(TimeSpan.FromMinutes(1)));
            return met[0] && met[1];
        }), Assert.True);
    }

    [Fact]
    public void WorkRunsOnlyALittleAheadOfItsReader()
    {
        var started = 0;
        Assert.Equal(3, new Workers(2).InOrder(Enumerable.Range(0, 100_000), int.MaxValue, _ => Interlocked.Increment(ref started)).Take(3).Count());
        Assert.InRange(started, 3, 30);
    }

    [Fact]
    public void AFailureWaitsForEveryThreadThatIsStillWorking()
    {
        using var all = new Barrier(4);
        var (caller, helpers, finished) = (Environment.CurrentManagedThreadId, 0, 0);
        Assert.Throws<FormatException>(() => new Workers(4).For(4, double.MaxValue, _ =>
        {
            var place = Environment.CurrentManagedThreadId == caller ? 0 : Interlocked.Increment(ref helpers);
            Assert.True(all.SignalAndWait(TimeSpan.FromMinutes(1)));
            Thread.Sleep(50 * place);
            Interlocked.Increment(ref finished);
            throw new FormatException();
        }));
        Assert.Equal(4, finished);
    }

    [Fact]
    public void AFailureReachesTheCallerAsItself() =>
        Assert.Throws<FormatException>(() => new Workers(3).For(50, double.MaxValue, i => _ = i == 40 ? throw new FormatException() : 0));

    [Fact]
    public void LeavingEarlyStopsWhatIsUnderWayAndWaitsForIt()
    {
        var workers = new Workers(2);
        int started = 0, ended = 0;
        Assert.Equal(0, workers.InOrder(Enumerable.Range(0, 100), 2, Endless).First());
        Assert.InRange(started, 2, 3);
        Assert.Equal(started, ended);

        int Endless(int item)
        {
            Interlocked.Increment(ref started);
            try
            {
                while (item > 0 || Volatile.Read(ref started) < 2)
                {
                    workers.ThrowIfCancelled();
                    Thread.Sleep(1);
                }

                return item;
            }
            finally
            {
                Thread.Sleep(20);
                Interlocked.Increment(ref ended);
            }
        }
    }
}
