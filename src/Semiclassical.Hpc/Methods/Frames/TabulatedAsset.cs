using System.Runtime.Intrinsics;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using static Semiclassical.Hpc.Problems.LampertiTable;

namespace Semiclassical.Hpc.Methods;

/// <summary>A user's process in a separable frame. It overwrites its own lane after the built-in formula has filled the rest.</summary>
internal sealed class TabulatedAsset(int index, CustomProcess process, double k, double financingRate)
{
    public int Index => index;

    public LampertiTable Table { get; } = process.Table;

    /// <summary>Fills the asset's entries of a point, and returns its θ.</summary>
    public double Locate(double price, Point point)
    {
        double position = point.Position[index] = Table.Position(price);
        Vector256<double> leading = Table.Evaluate(position, Group.Leading), change = Table.Evaluate(position, Group.Change);
        (point.InverseScale[index], point.Slope[index]) = (1 / change[3], change[0]);
        return leading[0] - (financingRate * leading[2]);
    }

    [MethodImpl(AggressiveOptimization)]
    public bool Evaluate(in Matrix path, Coefficients table, bool higherDerivatives)
    {
        for (int node = 0; node < path.Rows; node++)
        {
            double position = path[node, index];
            if (!(Table.Room(position) > 0))
            {
                return false;
            }

            (table.Sharpe[node, index], table.Sharpe1[node, index], table.Drift[node, index], table.Drift1[node, index]) = Combine(position, Group.Leading);
            if (higherDerivatives)
            {
                (table.Sharpe2[node, index], table.Sharpe3[node, index], table.Drift2[node, index], table.Drift3[node, index]) = Combine(position, Group.Higher);
                Vector256<double> change = Table.Evaluate(position, Group.Change);
                (table.Slope[node, index], table.Slope1[node, index]) = (change[0], change[1]);
            }
        }

        return true;
    }

    public void Evaluate(Matrix positions, (double Lower, double Upper) bounds, Bundle bundle)
    {
        for (int path = 0; path < Bundle.Paths; path++)
        {
            double position = Math.Clamp(positions[index, path], bounds.Lower, bounds.Upper), inside = position == positions[index, path] ? 1 : 0;
            Vector256<double> leading = Table.Evaluate(position, Group.Leading), change = Table.Evaluate(position, Group.Change);
            (bundle.Sharpe[index, path], bundle.Sharpe1[index, path]) = (leading[0] - (financingRate * leading[2]), inside * (leading[1] - (financingRate * leading[3])));
            (bundle.Financing[index, path], bundle.Financing1[index, path]) = ((financingRate * leading[2]) - (change[0] / 2), inside * ((financingRate * leading[3]) - (change[1] / 2)));
        }
    }

    /// <summary>θ′.</summary>
    public double SharpeSlope(double position) => Combine(position, Group.Leading).Sharpe1;

    public double Speed(double position) => Math.Abs(SharpeSlope(position));

    public double Nonlinearity(double position)
    {
        (double second, double third, _, _) = Combine(position, Group.Higher);
        Vector256<double> change = Table.Evaluate(position, Group.Change);
        double speed = Speed(position) + process.ResponseRate + 1e-9;
        return Math.Abs(change[0]) + Math.Sqrt(Math.Abs(change[1])) + (Math.Abs(second) / speed) + Math.Sqrt(Math.Abs(third) / speed);
    }

    // Two derivatives each of θ = u − r v and of b = kθ + r v.
    [MethodImpl(AggressiveInlining)]
    private (double Sharpe, double Sharpe1, double Drift, double Drift1) Combine(double position, Group group)
    {
        Vector256<double> values = Table.Evaluate(position, group);
        Vector128<double> financing = values.GetUpper() * financingRate, sharpe = values.GetLower() - financing, drift = (sharpe * k) + financing;
        return (sharpe[0], sharpe[1], drift[0], drift[1]);
    }
}
