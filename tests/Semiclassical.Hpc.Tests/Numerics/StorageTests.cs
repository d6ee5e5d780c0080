namespace Semiclassical.Hpc.Tests;

public class StorageTests
{
    [Fact]
    public void A_pool_keeps_everything_that_comes_back()
    {
        int made = 0;
        var pool = new Pool<object>(() => made++);
        for (int round = 0; round < 3; round++)
        {
            Pool<object>.Slot[] slots = [.. Enumerable.Range(0, 100).Select(_ => pool.Rent())];
            Assert.Equal(100, slots.Select(slot => slot.Value).Distinct().Count());
            Array.ForEach(slots, slot => slot.Dispose());
        }

        Assert.Equal((100, 100), (made, pool.Count));
    }

    [Fact]
    public void A_pool_never_lends_one_object_twice()
    {
        var pool = new Pool<int[]>(() => new int[1]);
        Parallel.For(0, 200_000, new ParallelOptions { MaxDegreeOfParallelism = 8 }, _ =>
        {
            using Pool<int[]>.Slot slot = pool.Rent();
            Assert.Equal(1, Interlocked.Increment(ref slot.Value[0]));
            Interlocked.Decrement(ref slot.Value[0]);
        });
    }

#if DEBUG
    [Fact]
    public void A_debug_build_checks_the_bounds_of_views()
    {
        var arena = new Arena();
        Matrix matrix = arena.Matrix(2, 3);
        Assert.Equal(0, matrix[1][7]);
        Assert.Throws<System.Diagnostics.UnreachableException>(() => matrix[2, 0]);
        Assert.Throws<System.Diagnostics.UnreachableException>(() => matrix[1][8]);
        Assert.Throws<System.Diagnostics.UnreachableException>(() => matrix[0].Load<Lanes128>(7));
        Assert.Throws<System.Diagnostics.UnreachableException>(() => matrix.Slice(1, 2));
        Assert.Throws<System.Diagnostics.UnreachableException>(() => arena.Registers<Lanes512>(2)[2]);
    }
#endif
}
