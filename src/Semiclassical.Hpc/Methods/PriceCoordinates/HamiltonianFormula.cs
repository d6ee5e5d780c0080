using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Any model's Hamiltonian as one recorded formula, in the prices z = x/unit. Its potential ½ eᵀC⁻¹e is the maximum over w of
/// w·e − ½ |Bᵀw|², so w is an input and no inverse is ever differentiated.
/// </summary>
internal sealed class HamiltonianFormula
{
    public HamiltonianFormula(MarketModel model, Frame frame)
    {
        Investor investor = frame.Investor;
        int n = model.Count;
        Symbol[] positions = Formula.Inputs(n), momenta = Formula.Inputs(n), myopic = Formula.Inputs(n), units = Formula.Inputs(n), inverseUnits = Formula.Inputs(n);
        (Positions, Momenta, Myopic, Units, InverseUnits) = (positions[0].Node, momenta[0].Node, myopic[0].Node, units[0].Node, inverseUnits[0].Node);
        (Symbol[] drift, Symbol[][] diffusion) = model.Record([.. positions.Zip(units, (position, unit) => position * unit)]);
        Excess = [.. drift.Select((a, i) => (a * inverseUnits[i]) - (frame.FinancingRates[i] * positions[i]))];
        Diffusion = [.. diffusion.Select((row, i) => row.Select(entry => entry * inverseUnits[i]).ToArray())];
        ModelEnd = Formula.Instructions.Length;

        Symbol Sum(int count, Func<int, Symbol> term) => Enumerable.Range(0, count).Select(term).Aggregate((left, right) => left + right);
        Symbol Variance(Symbol[] exposure) => Sum(Diffusion[0].Length, j => Symbol.Pow(Sum(n, i => Diffusion[i][j] * exposure[i]), 2));
        Value = Sum(n, i => (momenta[i] * ((investor.K * Excess[i]) + (frame.FinancingRates[i] * positions[i]))) + (myopic[i] * Excess[i]))
            + (investor.Coupling == 0 ? 0 : investor.Coupling / 2 * Variance(momenta)) - (0.5 * Variance(myopic));
        Formula.Seal();
    }

    public Formula Formula { get; } = new();

    /// <summary>The first node of each block of inputs.</summary>
    public int Positions { get; }

    public int Momenta { get; }

    public int Myopic { get; }

    public int Units { get; }

    public int InverseUnits { get; }

    /// <summary>The nodes before this depend on the positions alone.</summary>
    public int ModelEnd { get; }

    public Symbol[] Excess { get; }

    public Symbol[][] Diffusion { get; }

    public Symbol Value { get; }
}
