namespace Semiclassical.Hpc.Numerics;

/// <summary>Work on a matrix that goes by panels of columns, each a few registers wide.</summary>
internal interface IPanelWork
{
    void Run<W>(int column)
        where W : struct, ICount;
}

internal static class Panels<V>
    where V : unmanaged, IRegister<V>
{
    /// <summary>AVX-512 has 32 registers; the narrower sets have room for four rows of three only.</summary>
    public static int Registers
    {
        [MethodImpl(AggressiveInlining)]
        get => V.Count * V.EntryBytes == 64 ? 4 : 3;
    }

    [MethodImpl(AggressiveInlining)]
    public static void ForEach<TWork>(int columns, ref TWork work)
        where TWork : struct, IPanelWork
    {
        for (int column = 0; column < columns;)
        {
            // A panel of one register cannot keep the processor busy, so the one before it gives up a register.
            int left = (columns - column + V.Count - 1) / V.Count;
            int registers = left == Registers + 1 ? Registers - 1 : Math.Min(left, Registers);
            switch (registers)
            {
                case 1: work.Run<One>(column); break;
                case 2: work.Run<Two>(column); break;
                case 3: work.Run<Three>(column); break;
                default: work.Run<Four>(column); break;
            }

            column += registers * V.Count;
        }
    }
}
