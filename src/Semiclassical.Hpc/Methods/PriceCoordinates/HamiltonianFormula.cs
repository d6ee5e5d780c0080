using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Any model's Hamiltonian as one recorded formula, in the prices z = x/unit. It is the maximum over the holdings w of
/// <code>
///   (m/2) |Bᵀp|² + p·b + w·e − ½ |Bᵀv|²
/// </code>
/// so w is an input and no inverse is ever differentiated. A traded asset has b = k e + r z and v = w.
/// A signal has no w, and has b = a and v = −κp. Where all is traded, the last two terms come to ½ eᵀC⁻¹e.
/// </summary>
internal sealed class HamiltonianFormula
{
    public HamiltonianFormula(MarketModel model, Frame frame)
    {
        int n = model.Count;
        Symbol[] positions = Formula.Inputs(n);
        Symbol[] momenta = Formula.Inputs(n);
        Symbol[] holdings = Formula.Inputs(n);
        Symbol[] units = Formula.Inputs(n);
        Symbol[] inverseUnits = Formula.Inputs(n);
        Positions = positions[0].Node;
        Momenta = momenta[0].Node;
        Holdings = holdings[0].Node;
        Units = units[0].Node;
        InverseUnits = inverseUnits[0].Node;

        Symbol[] prices = [.. positions.Zip(units, (position, unit) => position * unit)];
        (Symbol[] drift, Symbol[][] diffusion) = model.Record(prices);
        Excess = [.. drift.Select((rate, i) => (rate * inverseUnits[i]) - (frame.FinancingRates[i] * positions[i]))];
        Diffusion = [.. diffusion.Select((row, i) => row.Select(entry => entry * inverseUnits[i]).ToArray())];
        ModelEnd = Formula.Instructions.Length;

        Investor investor = frame.Investor;
        Symbol linearTerms = 0;
        var exposures = new Symbol[n];
        for (int i = 0; i < n; i++)
        {
            if (model.IsTraded(i))
            {
                Symbol pull = (investor.K * Excess[i]) + (frame.FinancingRates[i] * positions[i]);
                linearTerms += (momenta[i] * pull) + (holdings[i] * Excess[i]);
                exposures[i] = holdings[i];
            }
            else
            {
                linearTerms += momenta[i] * Excess[i];
                exposures[i] = -investor.Kappa * momenta[i];
            }
        }

        Symbol kinetic = investor.Coupling == 0 ? 0 : investor.Coupling / 2 * Variance(momenta);
        Value = linearTerms + kinetic - (0.5 * Variance(exposures));
        Formula.Seal();
    }

    public Formula Formula { get; } = new();

    /// <summary>The first node of each block of inputs. The first three blocks follow one another.</summary>
    public int Positions { get; }

    public int Momenta { get; }

    public int Holdings { get; }

    public int Units { get; }

    public int InverseUnits { get; }

    /// <summary>The nodes before this depend on the positions alone.</summary>
    public int ModelEnd { get; }

    /// <summary>e, or a signal's whole drift.</summary>
    public Symbol[] Excess { get; }

    public Symbol[][] Diffusion { get; }

    /// <summary>The number of Brownian motions.</summary>
    public int Factors => Diffusion[0].Length;

    public Symbol Value { get; }

    private Symbol Variance(Symbol[] exposures)
    {
        Symbol variance = 0;
        for (int factor = 0; factor < Factors; factor++)
        {
            Symbol loading = 0;
            for (int i = 0; i < exposures.Length; i++)
            {
                loading += Diffusion[i][factor] * exposures[i];
            }

            variance += loading * loading;
        }

        return variance;
    }
}
