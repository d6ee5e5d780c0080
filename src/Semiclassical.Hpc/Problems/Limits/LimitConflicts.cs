using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Finds whether limits can be met together, and if not names some that cannot, with none to spare.</summary>
internal sealed class LimitConflicts
{
    private const int MostNames = 8;

    /// <summary>A bound that is pushed on with less than this share of the rows' forces has no part in a conflict.</summary>
    private const double Negligible = 1e-9;

    /// <summary>With more bounds in a conflict than this, they are not tried one by one.</summary>
    private const int MostBoundsTried = 64;

    private readonly Arena arena = new();
    private readonly AllowedSet allowed;
    private readonly ConvexProgram program;
    private readonly DualSolver<Lanes128> solver;

    // The program looks for the allowed weights nearest to zero.
    private LimitConflicts(AllowedSet allowed)
    {
        this.allowed = allowed;
        program = allowed.CreateProgram(arena);
        program.SetHessian(new FactorForm(arena, [.. Enumerable.Repeat(1.0, program.Count)], arena.Matrix(1, program.Count)));
        allowed.Lower.CopyTo(program.Lower);
        allowed.Upper.CopyTo(program.Upper);
        for (int row = 0; row < program.RowCount; row++)
        {
            allowed.Rows[row].Loadings.CopyTo(program.Coefficients[row]);
        }

        solver = new(arena, program);
    }

    /// <exception cref="InvalidProblemException">No weights meet the bounds and the rows.</exception>
    public static void Check(AllowedSet allowed)
    {
        for (int i = 0; i < allowed.Lower.Length; i++)
        {
            if (allowed.Lower[i] > allowed.Upper[i])
            {
                throw Require.Conflict("limits", $"limits.{allowed.BoundName(i, -1)}, {allowed.Lower[i]}, is above its maxWeight, {allowed.Upper[i]}");
            }
        }

        if (allowed.Rows.Find(row => row.Lower > row.Upper) is { } crossed)
        {
            throw Require.Conflict("limits", $"limits: {crossed.Name(-1)}, {crossed.Lower}, is above {crossed.Name(1)}, {crossed.Upper}");
        }

        double gross = allowed.Rows[ConvexProgram.AbsoluteRow].Upper;
        double leastGross = Enumerable.Range(0, allowed.Lower.Length).Sum(i => Math.Abs(Math.Clamp(0, allowed.Lower[i], allowed.Upper[i])));
        if (leastGross > gross * (1 + 1e-12))
        {
            throw Require.Invalid("limits.grossLeverage", $"is {gross}, but minWeight and maxWeight need at least {leastGross:G6}");
        }

        if (ForbidsCash(allowed) && new LimitConflicts(allowed).Names() is { } names)
        {
            throw Require.Conflict("limits", $"limits.{List(names)} cannot be met together");
        }
    }

    /// <summary>Whether the limits could still be met with the gross limit lower by a share of it.</summary>
    public static bool LeaveRoomInGross(AllowedSet allowed, double share)
    {
        if (!ForbidsCash(allowed))
        {
            return true;
        }

        var lowered = new LimitConflicts(allowed);
        lowered.program.RowUpper[ConvexProgram.AbsoluteRow] *= 1 - share;
        return !lowered.Conflicts();
    }

    /// <summary>The limits that some weights would break, in words.</summary>
    public static string ThatForbid(AllowedSet allowed, Row weights) => List([.. Forbidding(allowed, weights.Span.ToArray())]);

    private static bool ForbidsCash(AllowedSet allowed) => Forbidding(allowed, new double[allowed.Lower.Length]).Any();

    private static IEnumerable<string> Forbidding(AllowedSet allowed, double[] weights)
    {
        foreach (LimitRow row in allowed.Rows)
        {
            bool isGross = row.Kind == BindingLimits.GrossLeverage;
            double sum = weights.Select((weight, i) => row.Loadings[i] * (isGross ? Math.Abs(weight) : weight)).Sum();
            if (sum < row.Lower || sum > row.Upper)
            {
                yield return row.Name(sum - row.Upper);
            }
        }

        for (int i = 0; i < allowed.Lower.Length; i++)
        {
            if (weights[i] < allowed.Lower[i] || weights[i] > allowed.Upper[i])
            {
                yield return allowed.BoundName(i, weights[i] > allowed.Upper[i] ? 1 : -1);
            }
        }
    }

    private static string List(List<string> names) => names.Count switch
    {
        <= 1 => string.Concat(names),
        <= MostNames => $"{string.Join(", ", names[..^1])} and {names[^1]}",
        _ => $"{string.Join(", ", names[..MostNames])} and {names.Count - MostNames} more",
    };

    private bool Conflicts()
    {
        bool conflicts = solver.Solve() == ProgramStatus.RowsConflict;
        GC.KeepAlive(this);
        return conflicts;
    }

    // Each limit in turn is lifted, and stays so if the rest still conflict. What remains is all needed.
    private List<string>? Names()
    {
        if (!Conflicts())
        {
            return null;
        }

        var names = new List<string>();
        for (int row = program.RowCount - 1; row >= 0; row--)
        {
            for (int side = 1; side >= -1; side -= 2)
            {
                if (IsNeeded(side > 0 ? program.RowUpper : program.RowLower, row, side))
                {
                    names.Insert(0, allowed.Rows[row].Name(side));
                }
            }
        }

        List<(int Asset, int Side)> pushed = PushedBounds();
        if (pushed.Count <= MostBoundsTried)
        {
            pushed.RemoveAll(bound => !IsNeeded(bound.Side > 0 ? program.Upper : program.Lower, bound.Asset, bound.Side));
        }

        return [.. names, .. pushed.Select(bound => allowed.BoundName(bound.Asset, bound.Side))];
    }

    private bool IsNeeded(Row bounds, int index, int side)
    {
        double bound = bounds[index];
        bounds[index] = side * double.PositiveInfinity;
        bool isNeeded = double.IsFinite(bound) && !Conflicts();
        bounds[index] = isNeeded ? bound : bounds[index];
        return isNeeded;
    }

    // The bounds that the conflicting rows push against. All others are lifted.
    private List<(int Asset, int Side)> PushedBounds()
    {
        Conflicts();
        var pushed = new List<(int Asset, int Side)>();
        foreach (int i in Enumerable.Range(0, program.Count).Where(i => allowed.Traded[i] != 0))
        {
            for (int side = -1; side <= 1; side += 2)
            {
                Row bounds = side > 0 ? program.Upper : program.Lower;
                if (solver.X[i] == bounds[i] && Push(i, side) > Negligible)
                {
                    pushed.Add((i, side));
                }
                else
                {
                    bounds[i] = side * double.PositiveInfinity;
                }
            }
        }

        return pushed;
    }

    // How hard the rows push a weight up (1) or down (−1), beside the sum of their forces on it.
    private double Push(int i, int way)
    {
        double push = 0;
        double forces = double.Epsilon;
        for (int row = 0; row < program.RowCount; row++)
        {
            bool falls = row == ConvexProgram.AbsoluteRow ? way * solver.X[i] < 0 : way < 0;
            double force = solver.Multipliers[row] * program.Coefficients[row, i];
            push += falls ? force : -force;
            forces += Math.Abs(force);
        }

        return push / forces;
    }
}
