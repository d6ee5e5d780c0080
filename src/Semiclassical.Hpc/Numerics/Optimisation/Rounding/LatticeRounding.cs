namespace Semiclassical.Hpc.Numerics;

/// <summary>Rounds a program's solution to a point of a lattice that meets its limits. It tries the quick way first, and then searches ever further.</summary>
internal sealed class LatticeRounding<V>(Arena arena, ConvexProgram program, Lattice lattice, SolverPair<V> solver)
    where V : unmanaged, ILanes<V>
{
    private readonly GreedyRounding greedy = new(arena, program, lattice);
    private readonly BranchingSearch<V> search = new(arena, program, lattice, solver);
    private readonly Row solution = arena.Row(program.Count);
    private readonly Row inside = arena.Row(program.Count);
    private readonly Row rowLower = arena.Row(program.RowCount);
    private readonly Row rowUpper = arena.Row(program.RowCount);

    /// <summary>How far each search reaches from the solution, in the lattice's coarsest moves.</summary>
    private static ReadOnlySpan<double> Reaches => [1.5, 4, 16, 128];

    /// <summary>Overwrites a solution and its risk. False if no allowed point was found; they are then the anchors and theirs.</summary>
    /// <param name="x">The solution.</param>
    /// <param name="risk">H (x − centre).</param>
    /// <param name="mayStay">Whether the anchors themselves are allowed. A rounding must then do better than they do.</param>
    public bool Round(Row x, Row risk, bool mayStay)
    {
        x.CopyTo(solution);
        program.Anchor.CopyTo(x);
        program.WriteRisk(x, risk);
        double ofStaying = mayStay ? program.Objective(x, risk) : double.PositiveInfinity;
        if (RoundGreedily(solution, ofStaying, x, risk))
        {
            return true;
        }

        if (mayStay && greedy.X.Span.SequenceEqual(program.Anchor))
        {
            return true;
        }

        double toAnchors = LargestMove();
        foreach (double reach in Reaches)
        {
            if (search.Find(solution, reach * lattice.Coarseness, ofStaying, x))
            {
                program.WriteRisk(x, risk);
                return true;
            }

            if (mayStay && toAnchors <= reach * lattice.Coarseness && reach < Reaches[^1])
            {
                return true;
            }
        }

        foreach (double reach in Reaches)
        {
            if (SolveInsideRows(reach) && RoundGreedily(inside, ofStaying, x, risk))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Overwrites a point and its risk, as <see cref="GreedyRounding.Approach"/> rounds it.</summary>
    public void Approach(Row x, Row risk)
    {
        greedy.Approach(x);
        greedy.X.CopyTo(x);
        greedy.Risk.CopyTo(risk);
    }

    private bool RoundGreedily(Row unrounded, double toBeat, Row x, Row risk)
    {
        bool isFound = greedy.Round(unrounded) && program.Objective(greedy.X, greedy.Risk) < toBeat;
        if (isFound)
        {
            greedy.X.CopyTo(x);
            greedy.Risk.CopyTo(risk);
        }

        return isFound;
    }

    // Branching can lose its way in a corner between two rows. A few steps inside them, the nearest point of the lattice will do.
    private bool SolveInsideRows(double steps)
    {
        program.RowLower.CopyTo(rowLower);
        program.RowUpper.CopyTo(rowUpper);
        for (int row = 0; row < program.RowCount; row++)
        {
            double margin = Math.Min(steps * lattice.LargestStep<V>(program.Coefficients[row]), (rowUpper[row] - rowLower[row]) / 4);
            program.RowLower[row] += margin;
            program.RowUpper[row] -= margin;
        }

        bool isSolved = solver.Solve() == ProgramStatus.Solved;
        solver.Last.X.CopyTo(inside);
        rowLower.CopyTo(program.RowLower);
        rowUpper.CopyTo(program.RowUpper);
        return isSolved;
    }

    private double LargestMove()
    {
        double largest = 0;
        for (int i = 0; i < solution.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(solution[i] - program.Anchor[i]) * program.Roots[i]);
        }

        return largest;
    }
}
