namespace Semiclassical.Hpc.Numerics;

/// <summary>Rounds a program's solution to a point of a lattice that meets its limits. It tries the quick way first, and then searches ever further.</summary>
internal sealed class LatticeRounding<V>(Arena arena, ConvexProgram program, Lattice lattice, SolverPair<V> solver)
    where V : unmanaged, ILanes<V>
{
    private readonly GreedyRounding greedy = new(arena, program, lattice);
    private readonly BranchingSearch<V> search = new(arena, program, lattice, solver);
    private readonly Row solution = arena.Row(program.Count);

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
        if (greedy.Round(solution) && program.Objective(greedy.X, greedy.Risk) < ofStaying)
        {
            greedy.X.CopyTo(x);
            greedy.Risk.CopyTo(risk);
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

        return false;
    }

    /// <summary>Overwrites a point and its risk, as <see cref="GreedyRounding.Approach"/> rounds it.</summary>
    public void Approach(Row x, Row risk)
    {
        greedy.Approach(x);
        greedy.X.CopyTo(x);
        greedy.Risk.CopyTo(risk);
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
