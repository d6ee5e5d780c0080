using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Finds the allowed holdings nearest to given ones, by the primal active-set method. Each weight is either fixed at a bound or
/// at zero, or free within a segment of one sign, where the gross limit is linear. The limits on weights do not move with
/// the state, so the last answer is always a feasible start. One thread uses it at a time.
/// </summary>
internal sealed class Projection
{
    private const int UpdatesBetweenFactorisations = 100_000;

    private readonly Arena arena = new();
    private readonly AllowedSet allowed;
    private readonly FreeSet free;
    private readonly int n;
    private readonly bool[] isFree;

    // Per asset. The exposure y = holding × σ has the frame's covariance, and weight = scale × y. An asset priced at zero has no cost and no bounds.
    private readonly Row weight, scale, cost, floor, ceiling, target, gap, gradient;

    // Per slot of the free set.
    private readonly Row move, normal;
    private bool warm, grossBinds;
    private int updates;

    public Projection(AllowedSet allowed)
    {
        (this.allowed, n) = (allowed, allowed.Lower.Length);
        (free, isFree) = (new(arena, n), new bool[n]);
        Matrix rows = arena.Matrix(10, n);
        weight = rows[0];
        scale = rows[1];
        cost = rows[2];
        floor = rows[3];
        ceiling = rows[4];
        target = rows[5];
        gap = rows[6];
        gradient = rows[7];
        move = rows[8];
        normal = rows[9];
    }

    public void Reset() => warm = false;

    /// <summary>Overwrites holdings with the nearest allowed ones. False, leaving them alone, if the iteration does not end.</summary>
    public bool Apply(Span<double> holdings, Point point, double wealth, Matrix covariance)
    {
        double gross = 0;
        bool inside = true, priced = true;
        for (int i = 0; i < n; i++)
        {
            double wanted = holdings[i] * point.Prices[i] / wealth;
            gross += Math.Abs(wanted);
            inside &= wanted >= allowed.Lower[i] && wanted <= allowed.Upper[i];
            priced &= point.Prices[i] != 0;
            (cost[i], scale[i]) = point.Prices[i] == 0 ? (0, 1 / wealth) : (1, point.InverseScale[i] * point.Prices[i] / wealth);
            target[i] = holdings[i] / point.InverseScale[i];
        }

        if (inside && gross <= allowed.Gross)
        {
            return true;
        }

        if (!warm || !priced || updates > UpdatesBetweenFactorisations)
        {
            StartCold();
        }

        bool solved = Iterate(covariance);
        for (int i = 0; i < n && solved; i++)
        {
            holdings[i] = weight[i] / scale[i] * point.InverseScale[i];
        }

        warm = solved && priced;
        return solved;
    }

    private void StartCold()
    {
        free.Clear();
        Array.Clear(isFree);
        (grossBinds, updates) = (false, 0);
        for (int i = 0; i < n; i++)
        {
            weight[i] = Math.Clamp(0, allowed.Lower[i], allowed.Upper[i]);
        }
    }

    private bool Iterate(Matrix covariance)
    {
        double size = 0;
        for (int i = 0; i < n; i++)
        {
            size = Math.Max(size, (Math.Abs(target[i]) + Math.Abs(weight[i] / scale[i])) * Math.Sqrt(covariance[i, i]));
        }

        UpdateGradient(covariance);
        for (int pass = 0; pass < 100 + (50 * n); pass++)
        {
            double price = FindMove();
            bool blocked = Advance();
            UpdateGradient(covariance);
            if (blocked)
            {
                continue;
            }

            if (price < 0)
            {
                grossBinds = false;
            }
            else if (!Release(price, 1e-12 * size, covariance))
            {
                return double.IsFinite(Rows<Lanes128>.Largest(gradient));
            }
        }

        return false;
    }

    private void UpdateGradient(Matrix covariance)
    {
        for (int i = 0; i < n; i++)
        {
            gap[i] = (weight[i] / scale[i]) - target[i];
        }

        Kernels.RowTimes(gap, covariance, gradient);
    }

    // The rate at which a free weight adds to the gross.
    private double Sign(int asset) => floor[asset] >= 0 ? cost[asset] : -cost[asset];

    // The move in weights to the optimum over the free set; returns the gross limit's multiplier.
    private double FindMove()
    {
        for (int slot = 0; slot < free.Count; slot++)
        {
            (move[slot], normal[slot]) = (-gradient[free[slot]], Sign(free[slot]) * scale[free[slot]]);
        }

        free.Solve(move);
        double price = 0, excess = -Slack(), response = 0;
        if (grossBinds)
        {
            free.Solve(normal);
            for (int slot = 0; slot < free.Count; slot++)
            {
                double rate = Sign(free[slot]) * scale[free[slot]];
                (excess, response) = (excess + (rate * move[slot]), response + (rate * normal[slot]));
            }

            (grossBinds, price) = response > 0 ? (true, excess / response) : (false, 0);
        }

        for (int slot = 0; slot < free.Count; slot++)
        {
            // What is left when the two terms cancel is rounding, and must not block.
            double net = move[slot] - (price * normal[slot]);
            move[slot] = Math.Abs(net) > 1e-13 * Math.Abs(move[slot]) ? net * scale[free[slot]] : 0;
        }

        return price;
    }

    private double Slack()
    {
        double slack = allowed.Gross;
        for (int i = 0; i < n; i++)
        {
            slack -= cost[i] * Math.Abs(weight[i]);
        }

        return slack;
    }

    // Moves until a limit blocks, and makes that limit active.
    private bool Advance()
    {
        double fraction = 1, growth = 0;
        int blocker = -1, costly = 0;
        for (int slot = 0; slot < free.Count; slot++)
        {
            int i = free[slot];
            double room = move[slot] == 0 ? 1 : ((move[slot] > 0 ? ceiling[i] : floor[i]) - weight[i]) / move[slot];
            (fraction, blocker) = room < fraction ? (room, slot) : (fraction, blocker);
            (growth, costly) = (growth + (Sign(i) * move[slot]), costly + (int)cost[i]);
        }

        // The gross limit already pins a lone free weight.
        if (grossBinds && costly == 1 && blocker >= 0)
        {
            (fraction, blocker) = (1, -1);
        }

        double slack = Math.Max(Slack(), 0);
        bool reachesGross = !grossBinds && growth * fraction > slack;
        fraction = reachesGross ? slack / growth : fraction;
        for (int slot = 0; slot < free.Count; slot++)
        {
            int i = free[slot];
            weight[i] = slot == blocker && !reachesGross ? (move[slot] > 0 ? ceiling[i] : floor[i]) : Math.Clamp(weight[i] + (fraction * move[slot]), floor[i], ceiling[i]);
        }

        grossBinds |= reachesGross;
        if (blocker >= 0 && !reachesGross)
        {
            isFree[free[blocker]] = false;
            free.RemoveAt(blocker);
            updates++;
        }

        return reachesGross || blocker >= 0;
    }

    // Frees the fixed weight whose move would gain most. False if none would gain.
    private bool Release(double price, double tolerance, Matrix covariance)
    {
        (double best, int chosen, int way) = (tolerance, -1, 0);
        for (int i = 0; i < n; i++)
        {
            for (int direction = -1; direction <= 1 && !isFree[i]; direction += 2)
            {
                double slope = (direction * gradient[i] / scale[i]) + (price * cost[i] * (direction * weight[i] >= 0 ? 1 : -1));
                double gain = -slope * Math.Abs(scale[i]) / Math.Sqrt(covariance[i, i]);
                if (gain > best && (cost[i] == 0 || weight[i] != (direction > 0 ? allowed.Upper[i] : allowed.Lower[i])))
                {
                    (best, chosen, way) = (gain, i, direction);
                }
            }
        }

        if (chosen < 0)
        {
            return false;
        }

        (double lower, double upper) = (allowed.Lower[chosen], allowed.Upper[chosen]);
        (floor[chosen], ceiling[chosen]) = cost[chosen] == 0 ? (double.NegativeInfinity, double.PositiveInfinity)
            : weight[chosen] > 0 || (weight[chosen] == 0 && way > 0) ? (Math.Max(lower, 0), upper)
            : (lower, Math.Min(upper, 0));
        isFree[chosen] = true;
        free.Add(chosen, covariance);
        return true;
    }
}
