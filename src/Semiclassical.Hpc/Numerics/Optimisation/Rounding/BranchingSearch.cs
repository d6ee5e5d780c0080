namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Finds a point of a lattice that meets a program's limits, near a given solution, by depth-first branching. Each branch moves a bound
/// to the nearer allowed value and solves again, so the other variables make up for it. It ends at the first point found.
/// </summary>
internal sealed class BranchingSearch<V>(Arena arena, ConvexProgram program, Lattice lattice, SolverPair<V> solver)
    where V : unmanaged, ILanes<V>
{
    /// <summary>With more variables off the lattice than this, the coarser half of them branch at once.</summary>
    private const int FewVariables = 12;

    // The solves that one search may make: as many as this work allows, counted in variables, and never fewer than the least.
    private const int Work = 30_000;
    private const int LeastSolves = 100;

    private const double RowTolerance = 1e-11;

    private readonly Row lower = arena.Row(program.Count);
    private readonly Row upper = arena.Row(program.Count);
    private readonly Branch[] branches = new Branch[256 + (8 * program.Count)];
    private readonly int[] offLattice = new int[program.Count];
    private readonly double[] fineness = new double[program.Count];
    private int depth;

    /// <summary>Overwrites a point with one that is on the lattice, if it finds any. It leaves the program as it was.</summary>
    /// <param name="solution">The unrounded solution.</param>
    /// <param name="reach">How far from it a variable may be rounded, in units of risk.</param>
    /// <param name="toBeat">An objective that the point must be below.</param>
    /// <param name="found">Receives the point.</param>
    public bool Find(Row solution, double reach, double toBeat, Row found)
    {
        program.Lower.CopyTo(lower);
        program.Upper.CopyTo(upper);
        bool isFound = Confine(solution, reach) && Descend(toBeat);
        if (isFound)
        {
            solver.Last.X.CopyTo(found);
            lattice.Snap(found);
        }

        lower.CopyTo(program.Lower);
        upper.CopyTo(program.Upper);
        return isFound;
    }

    // Bounds on the lattice leave no branch empty.
    private bool Confine(Row solution, double reach)
    {
        for (int i = 0; i < program.Count; i++)
        {
            double room = lattice.LeastMoves[i] > 0 ? reach * program.InverseRoots[i] : double.PositiveInfinity;
            program.Lower[i] = lattice.From(i, Math.Max(lower[i], solution[i] - room), 1);
            program.Upper[i] = lattice.From(i, Math.Min(upper[i], solution[i] + room), -1);
            if (program.Lower[i] > program.Upper[i])
            {
                return false;
            }
        }

        return true;
    }

    private bool Descend(double toBeat)
    {
        depth = 0;
        for (int budget = Math.Max(Work / program.Count, LeastSolves); budget > 0; budget--)
        {
            bool isOpen = program.LeastDistance<V>() <= program.MostDistance && solver.Solve() == ProgramStatus.Solved;
            if (isOpen && program.Objective(solver.Last.X, solver.Last.Risk) < toBeat)
            {
                int count = ListOffLattice(solver.Last.X);
                if (count == 0 && MeetsRows(solver.Last.X))
                {
                    return true;
                }

                if (count > 0 && Deepen(count > FewVariables ? count / 2 : 1, solver.Last.X))
                {
                    continue;
                }
            }

            if (!Backtrack())
            {
                return false;
            }
        }

        return false;
    }

    // Where a branch misses a row by very little, the solver takes that for rounding. In a large book it is a share or more.
    private bool MeetsRows(Row x)
    {
        for (int row = 0; row < program.RowCount; row++)
        {
            double value = program.RowValue<V>(row, x);
            if (Math.Max(value - program.RowUpper[row], program.RowLower[row] - value) > RowTolerance * (1 + Math.Abs(value)))
            {
                return false;
            }
        }

        return true;
    }

    // The coarsest come first, since finer ones can make up for them.
    private int ListOffLattice(Row x)
    {
        int count = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (lattice.From(i, x[i], -1) < lattice.From(i, x[i], 1))
            {
                fineness[count] = -lattice.LeastMoves[i] * program.Roots[i];
                offLattice[count++] = i;
            }
        }

        fineness.AsSpan(0, count).Sort(offLattice.AsSpan(0, count));
        return count;
    }

    private bool Deepen(int count, Row x)
    {
        if (depth + count > branches.Length)
        {
            return false;
        }

        foreach (int i in offLattice.AsSpan(0, count))
        {
            double below = lattice.From(i, x[i], -1);
            double above = lattice.From(i, x[i], 1);
            branches[depth] = new(i, program.Lower[i], program.Upper[i], below, above, GoesUp: above - x[i] < x[i] - below, IsLast: false);
            Enter(branches[depth++]);
        }

        return true;
    }

    // Takes the other side of the deepest branch that has one left.
    private bool Backtrack()
    {
        for (; depth > 0; depth--)
        {
            ref Branch branch = ref branches[depth - 1];
            if (!branch.IsLast)
            {
                branch = branch with { GoesUp = !branch.GoesUp, IsLast = true };
                Enter(branch);
                return true;
            }

            program.Lower[branch.Variable] = branch.Lower;
            program.Upper[branch.Variable] = branch.Upper;
        }

        return false;
    }

    private void Enter(in Branch branch)
    {
        program.Lower[branch.Variable] = branch.GoesUp ? branch.Above : branch.Lower;
        program.Upper[branch.Variable] = branch.GoesUp ? branch.Upper : branch.Below;
    }

    /// <summary>A variable's bounds before it branched, and the allowed values on each side of where it stood.</summary>
    private readonly record struct Branch(int Variable, double Lower, double Upper, double Below, double Above, bool GoesUp, bool IsLast);
}
