namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The part of one asset's domain that the optimally steered paths visit, and a coordinate z across it in which a grid is even.
/// Near an edge z is the logarithm of the room left, in which the value stays smooth. All of it moves continuously with the start.
/// </summary>
internal sealed class AxisRange
{
    // The chance that a path leaves the range is accuracy^RarityPower / e^BaseRarity.
    // The stress project's `accuracy` command checks the constants here.
    private const double BaseRarity = 8;
    private const double RarityPower = 1.8;

    // The range stops a share of the way from an edge to the start, or to the level: this many times the accuracy, within bounds.
    private const double MarginPerAccuracy = 0.02;
    private const double LeastMargin = 1e-7;
    private const double MostMargin = 1e-4;

    /// <summary>The span of z that is spread evenly in ξ; the logarithms add theirs.</summary>
    private const double EvenSpan = 4;

    /// <summary>The range on one side of the start is at least this share of that on the other.</summary>
    private const double LeastBalance = 0.4;

    // The march outward steps by these shares of the noise over the time left, of the stationary spread, and of the room left.
    private const double NoiseShare = 0.125;
    private const double SpreadShare = 0.25;
    private const double RoomShare = 0.2;
    private const int MostIterations = 10_000;

    private readonly AssetFunctions functions;
    private readonly (double Lower, double Upper) domain;
    private readonly double start;
    private readonly double timeLeft;
    private readonly double evenSlope;

    /// <param name="functions">The model.</param>
    /// <param name="asset">The asset.</param>
    /// <param name="start">Its position in ξ.</param>
    /// <param name="timeLeft">The time to the horizon.</param>
    /// <param name="accuracy">The distance asked for. The smaller it is, the wider the range.</param>
    public AxisRange(AssetFunctions functions, int asset, double start, double timeLeft, double accuracy)
    {
        this.functions = functions;
        this.start = start;
        this.timeLeft = timeLeft;
        Asset = asset;
        domain = functions.Frame.Domain(asset);
        (double lower, MeetsLowerEdge) = March(domain.Lower, direction: -1, accuracy);
        (double upper, MeetsUpperEdge) = March(domain.Upper, direction: 1, accuracy);
        evenSlope = EvenSpan / (upper - lower);
        Centre = Coordinate(start);
        double below = Centre - Coordinate(lower);
        double above = Coordinate(upper) - Centre;
        First = Centre - Math.Max(below, LeastBalance * above);
        Last = Centre + Math.Max(above, LeastBalance * below);
    }

    public int Asset { get; }

    /// <summary>z at the lower end.</summary>
    public double First { get; }

    /// <summary>z at the start.</summary>
    public double Centre { get; }

    /// <summary>z at the upper end.</summary>
    public double Last { get; }

    public bool MeetsLowerEdge { get; }

    public bool MeetsUpperEdge { get; }

    /// <summary>z at a position in ξ.</summary>
    public double Coordinate(double position)
    {
        double lower = double.IsFinite(domain.Lower) ? Math.Log(position - domain.Lower) : 0;
        double upper = double.IsFinite(domain.Upper) ? Math.Log(domain.Upper - position) : 0;
        return (evenSlope * (position - start)) + lower - upper;
    }

    /// <summary>dz/dξ.</summary>
    public double Stretch(double position) => evenSlope + (1 / (position - domain.Lower)) + (1 / (domain.Upper - position));

    /// <summary>d²z/dξ².</summary>
    public double StretchSlope(double position) => Math.Pow(domain.Upper - position, -2) - Math.Pow(position - domain.Lower, -2);

    /// <summary>ξ at a value of z, by Newton's steps that go at most half way to an edge.</summary>
    public double Position(double coordinate)
    {
        double position = start;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double gap = coordinate - Coordinate(position);
            position = Math.Clamp(position + (gap / Stretch(position)), (position + domain.Lower) / 2, (position + domain.Upper) / 2);
            if (!(Math.Abs(gap) > 1e-8))
            {
                break;
            }
        }

        return position;
    }

    // Goes outward until a path is too unlikely to get further, either against the drift or beyond where the drift carries it in time.
    private (double End, bool MeetsEdge) March(double edge, int direction, double accuracy)
    {
        // Far from the horizon, steering turns the drift kθ into about √k θ.
        double pull = Math.Sqrt(functions.Frame.Investor.K);
        double rarity = BaseRarity - (RarityPower * Math.Log(accuracy));
        double margin = Math.Clamp(MarginPerAccuracy * accuracy, LeastMargin, MostMargin);
        double leastRoom = margin * Math.Min(Math.Abs(edge - start), Math.Abs(edge));
        double position = start;
        double driftTime = timeLeft;
        double unaided = 0;
        double barrier = 0;
        double cost = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double sharpe, double slope, double financing) = functions.At(Asset, position);
            double room = Math.Abs(edge - position);
            double step = Math.Min(NoiseShare * Math.Sqrt(timeLeft), SpreadShare / Math.Sqrt(pull * Math.Abs(slope)));
            step = Math.Min(step, RoomShare * room);
            bool isLast = room - step < leastRoom;
            step = isLast ? room - leastRoom : step;

            double outward = direction * ((pull * sharpe) + financing);
            double carried = Math.Min(Math.Max(outward, 0) * Math.Max(driftTime, 0), step);
            driftTime -= carried > 0 ? carried / outward : 0;
            unaided += step - carried;
            barrier += 2 * Math.Max(-outward, 0) * step;
            double nextCost = Math.Max(unaided * unaided / (2 * timeLeft), barrier);
            if (!(nextCost < rarity))
            {
                return (position + (direction * step * (rarity - cost) / (nextCost - cost)), false);
            }

            position += direction * step;
            cost = nextCost;
            if (isLast)
            {
                return (position, true);
            }
        }

        return (position, false);
    }
}
