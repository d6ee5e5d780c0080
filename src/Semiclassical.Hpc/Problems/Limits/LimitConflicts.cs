using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Names the limits that cannot be met together.</summary>
internal static class LimitConflicts
{
    private const int MostNames = 8;

    /// <summary>A row with less weight than this in a conflict, beside the row that could not be met, has no part in it.</summary>
    private const double Rounding = 1e-9;

    /// <exception cref="InvalidProblemException">No weights meet the bounds and the rows.</exception>
    public static void Check(AllowedSet allowed)
    {
        for (int i = 0; i < allowed.Lower.Length; i++)
        {
            if (allowed.Lower[i] > allowed.Upper[i])
            {
                throw Require.Invalid($"limits.{allowed.BoundName(i, -1)}, {allowed.Lower[i]}, is above its maxWeight, {allowed.Upper[i]}");
            }
        }

        if (allowed.Rows.Find(row => row.Lower > row.Upper) is { } crossed)
        {
            throw Require.Invalid($"limits: {crossed.Name(-1)}, {crossed.Lower}, is above {crossed.Name(1)}, {crossed.Upper}");
        }

        double gross = allowed.Rows[QuadraticProgram.AbsoluteRow].Upper;
        double leastGross = Enumerable.Range(0, allowed.Lower.Length).Sum(i => Math.Abs(Math.Clamp(0, allowed.Lower[i], allowed.Upper[i])));
        if (leastGross > gross * (1 + 1e-12))
        {
            throw Require.Invalid($"limits.grossLeverage is {gross}, but minWeight and maxWeight need at least {leastGross:G6}");
        }

        if (ForbiddingCash(allowed).Any() && Conflict(allowed) is { } names)
        {
            throw Require.Invalid($"limits.{List(names)} cannot be met together");
        }
    }

    /// <summary>The limits that holding nothing would break, in words.</summary>
    public static string ThatForbidCash(AllowedSet allowed) => List([.. ForbiddingCash(allowed)]);

    private static IEnumerable<string> ForbiddingCash(AllowedSet allowed)
    {
        foreach (LimitRow row in allowed.Rows.Where(row => row.Lower > 0 || row.Upper < 0))
        {
            yield return row.Name(-row.Upper);
        }

        for (int i = 0; i < allowed.Lower.Length; i++)
        {
            if (allowed.Lower[i] > 0 || allowed.Upper[i] < 0)
            {
                yield return allowed.BoundName(i, allowed.Upper[i] < 0 ? 1 : -1);
            }
        }
    }

    // Looks for the allowed weights nearest to zero. Where there are none, the solver's proof says which limits it used.
    private static List<string>? Conflict(AllowedSet allowed)
    {
        var arena = new Arena();
        QuadraticProgram program = allowed.CreateProgram(arena);
        Matrix identity = arena.Matrix(program.Count, program.Count);
        identity.SetIdentity();
        program.SetHessian(identity);
        allowed.Lower.CopyTo(program.Lower);
        allowed.Upper.CopyTo(program.Upper);
        for (int row = 0; row < program.RowCount; row++)
        {
            allowed.Rows[row].Loadings.CopyTo(program.Coefficients[row]);
        }

        var solver = ActiveSetSolver.For(arena, program);
        if (solver.Solve() != ProgramStatus.RowsConflict)
        {
            return null;
        }

        var names = new List<string>();
        for (int row = 0; row < program.RowCount; row++)
        {
            if (Math.Abs(solver.Multipliers[row]) > Rounding)
            {
                names.Add(allowed.Rows[row].Name(solver.Multipliers[row]));
            }
        }

        for (int i = 0; i < program.Count; i++)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                if (allowed.Traded[i] != 0 && solver.BoundConflicts(i, side))
                {
                    names.Add(allowed.BoundName(i, side));
                }
            }
        }

        GC.KeepAlive(arena);
        return names;
    }

    private static string List(List<string> names) => names.Count switch
    {
        <= 1 => string.Concat(names),
        <= MostNames => $"{string.Join(", ", names[..^1])} and {names[^1]}",
        _ => $"{string.Join(", ", names[..MostNames])} and {names.Count - MostNames} more",
    };
}
