using System.Runtime.Intrinsics;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using static Semiclassical.Hpc.Problems.LampertiTable;

namespace Semiclassical.Hpc.Methods;

/// <summary>A user's process in a separable frame. It overwrites its own lane after the built-in formula has filled the rest.</summary>
internal sealed class TabulatedAsset(int index, CustomProcess process, double k, double financingRate)
{
    /// <summary>Keeps the nonlinearity finite for a process that does not revert.</summary>
    private const double SmallestSpeed = 1e-9;

    public int Index => index;

    public LampertiTable Table { get; } = process.Table;

    /// <summary>Fills the asset's entries of a point, and returns its θ.</summary>
    public double Locate(double price, Point point)
    {
        double position = Table.Position(price);
        Vector256<double> change = Table.Evaluate(position, Group.Change);
        point.Position[index] = position;
        point.InverseScale[index] = 1 / change[ScaleLane];
        point.Slope[index] = change[SlopeLane];
        return Split(position, Group.Leading).Sharpe[0];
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

            (Vector128<double> sharpe, Vector128<double> financing) = Split(position, Group.Leading);
            Write(sharpe, table.Sharpe, table.Sharpe1, node);
            Write((sharpe * k) + financing, table.Drift, table.Drift1, node);
            if (higherDerivatives)
            {
                (sharpe, financing) = Split(position, Group.Higher);
                Write(sharpe, table.Sharpe2, table.Sharpe3, node);
                Write((sharpe * k) + financing, table.Drift2, table.Drift3, node);
                Write(Table.Evaluate(position, Group.Change).GetLower(), table.Slope, table.Slope1, node);
            }
        }

        return true;
    }

    public void Evaluate(Matrix positions, (double Lower, double Upper) bounds, Bundle bundle)
    {
        for (int path = 0; path < Bundle.Paths; path++)
        {
            double position = Math.Clamp(positions[index, path], bounds.Lower, bounds.Upper);
            double inside = position == positions[index, path] ? 1 : 0;
            (Vector128<double> sharpe, Vector128<double> financing) = Split(position, Group.Leading);
            Vector128<double> withIto = financing - (Table.Evaluate(position, Group.Change).GetLower() / 2);
            bundle.Sharpe[index, path] = sharpe[0];
            bundle.Sharpe1[index, path] = inside * sharpe[1];
            bundle.Financing[index, path] = withIto[0];
            bundle.Financing1[index, path] = inside * withIto[1];
        }
    }

    /// <summary>θ′.</summary>
    public double SharpeSlope(double position) => Split(position, Group.Leading).Sharpe[1];

    public double Speed(double position) => Math.Abs(SharpeSlope(position));

    public double Nonlinearity(double position)
    {
        Vector128<double> higher = Vector128.Abs(Split(position, Group.Higher).Sharpe);
        Vector256<double> change = Vector256.Abs(Table.Evaluate(position, Group.Change));
        double speed = Speed(position) + process.ResponseRate + SmallestSpeed;
        double ofVolatility = change[SlopeLane] + Math.Sqrt(change[Slope1Lane]);
        return ofVolatility + (higher[0] / speed) + Math.Sqrt(higher[1] / speed);
    }

    [MethodImpl(AggressiveInlining)]
    private void Write(Vector128<double> pair, in Matrix function, in Matrix derivative, int node)
    {
        function[node, index] = pair[0];
        derivative[node, index] = pair[1];
    }

    // Two successive derivatives each of θ = u − r v and of the financing r v.
    [MethodImpl(AggressiveInlining)]
    private (Vector128<double> Sharpe, Vector128<double> Financing) Split(double position, Group group)
    {
        Vector256<double> values = Table.Evaluate(position, group);
        Vector128<double> financing = values.GetUpper() * financingRate;
        return (values.GetLower() - financing, financing);
    }
}
