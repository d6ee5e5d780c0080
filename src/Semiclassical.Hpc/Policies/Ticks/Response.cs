using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>A copy of a solve's P, which turns a tick's move in ξ into a change of the hedge. It is in full or factored, as P is.</summary>
internal sealed class Response
{
    private readonly ShapedMatrix? factored;
    private readonly Pool<ShapedMatrix.Room>? rooms;

    public Response(Arena arena, ValueFunction value)
    {
        if (value.Engine.Factors is not { } factors)
        {
            Full = arena.Matrix(value.Frame.Count, value.Frame.Count);
            return;
        }

        factored = new(arena, factors, FactoredHessian.ForTicks.MostShapes);
        rooms = new(factored.CreateRoom);
    }

    /// <summary>A row for each asset that moves. It is empty if P is factored.</summary>
    public Matrix Full { get; }

    /// <summary>Makes room for this many threads to use it at once.</summary>
    public void Reserve(int threads) => rooms?.Reserve(threads);

    public void Capture(Expansion terms)
    {
        if (factored is null)
        {
            terms.Hessian.CopyTo(Full);
        }
        else
        {
            terms.Factored!.Matrix.CopyTo(factored);
        }
    }

    /// <summary>Multiplies entry (i, j) by about 1 + sᵢ + sⱼ, for small shares s, and then sets the diagonal.</summary>
    /// <param name="shares">s.</param>
    /// <param name="diagonal">The new diagonal.</param>
    /// <param name="terms">The solve that was captured.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Adjust<V>(Row shares, Row diagonal, Expansion terms)
        where V : unmanaged, ILanes<V>
    {
        if (factored is not null)
        {
            AdjustShapes(factored, shares, diagonal, terms);
            return;
        }

        for (int i = 0; i < Full.Rows; i++)
        {
            Row slopes = Full[i];
            V ownFactor = V.All(1 + shares[i]);
            for (int j = 0; j < slopes.Length; j += V.Count)
            {
                slopes.Store(j, slopes.Load<V>(j) * (shares.Load<V>(j) + ownFactor));
            }

            slopes[i] = diagonal[i];
        }
    }

    /// <summary>Writes the change for a move of every asset.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Write(Row move, Row change)
    {
        if (factored is null)
        {
            Kernels.RowTimes(move, Full, change);
        }
        else
        {
            WriteByFactors(move, change);
        }
    }

    /// <summary>Adds the change for a move of one asset.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add<V>(int asset, double move, Row change)
        where V : unmanaged, ILanes<V>
    {
        if (factored is null)
        {
            Rows<V>.AddScaled(change, move, Full[asset], change);
        }
        else
        {
            AddByFactors(asset, move, change);
        }
    }

    private static void AdjustShapes(ShapedMatrix matrix, Row shares, Row diagonal, Expansion terms)
    {
        Matrix shapes = matrix.Shapes;
        for (int i = 0; i < shares.Length; i++)
        {
            double factor = 1 + shares[i];
            matrix.Own[i] = diagonal[i] - (factor * factor * (terms.HessianDiagonal(i) - matrix.Own[i]));
            for (int shape = 0; shape < shapes.Rows; shape++)
            {
                shapes[shape, i] *= factor;
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void WriteByFactors(Row move, Row change)
    {
        using Pool<ShapedMatrix.Room>.Slot room = rooms!.Rent();
        factored!.Multiply(move, change, room.Value);
    }

    [MethodImpl(NoInlining)]
    private void AddByFactors(int asset, double move, Row change)
    {
        using Pool<ShapedMatrix.Room>.Slot room = rooms!.Rent();
        factored!.AddColumn(asset, move, change, room.Value);
    }
}
