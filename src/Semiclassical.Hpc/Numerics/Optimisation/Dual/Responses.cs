namespace Semiclassical.Hpc.Numerics;

/// <summary>Sums over the variables, at their best responses.</summary>
/// <param name="Lagrangian">Their part of the Lagrangian.</param>
/// <param name="AlongChange">x times the change of the charges.</param>
/// <param name="Absolute">The absolute row.</param>
/// <param name="Distance">The distance from the anchors.</param>
/// <param name="OwnVariance">The part of the variance that D gives.</param>
/// <param name="Size">The sizes of x and of the centre, in units of risk.</param>
/// <param name="Sensitivity">What x would move by, in those units, if every force on it changed by its own size. It sets the rounding.</param>
/// <param name="Magnitude">The sizes of the Lagrangian's terms.</param>
internal readonly record struct ResponseSums(
    double Lagrangian, double AlongChange, double Absolute, double Distance, double OwnVariance, double Size, double Sensitivity, double Magnitude);

/// <summary>
/// Each variable's best response to the prices of the factors and the limits. They leave it a problem of its own, whose answer is
/// a root of a quadratic in √|x − anchor|.
/// </summary>
internal sealed class Responses<V>(Arena arena, ConvexProgram program, SplitHessian hessian)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Keeps 0/0 away, where a variable has no power and no force on it.</summary>
    private const double Tiny = 1e-150;

    // √|anchor|, with the anchor's sign.
    private readonly Row anchorRoots = arena.Row(program.Count);

    /// <summary>What the factors and the linear rows charge for a unit of each variable.</summary>
    public Row Charges { get; } = arena.Row(program.Count);

    /// <summary>The change of the charges over a whole step.</summary>
    public Row Change { get; } = arena.Row(program.Count);

    public Row X { get; } = arena.Row(program.Count);

    /// <summary>How fast each response falls as its charge rises; 0 at a bound or a kink.</summary>
    public Row Slopes { get; } = arena.Row(program.Count);

    /// <summary>Takes the program as it is now.</summary>
    public void Update()
    {
        for (int i = 0; i < X.Length; i += V.Count)
        {
            V anchor = program.Anchor.Load<V>(i);
            anchorRoots.Store(i, WithSignOf(anchor, V.Sqrt(V.Abs(anchor))));
        }
    }

    /// <summary>Writes the responses and their slopes.</summary>
    /// <param name="fraction">The share of the change that is added to the charges.</param>
    /// <param name="absolutePrice">The multiplier of the absolute row.</param>
    /// <param name="distancePrice">The multiplier of the distance.</param>
    /// <param name="aversion">The weight of the variance: 1 and its multiplier.</param>
    [MethodImpl(AggressiveOptimization)]
    public ResponseSums Respond(double fraction, double absolutePrice, double distancePrice, double aversion)
    {
        ConvexProgram terms = program;
        Row absolutes = terms.Coefficients[ConvexProgram.AbsoluteRow];
        V share = V.All(terms.Share);
        V lagrangian = V.Zero, alongChange = V.Zero, absolute = V.Zero, distance = V.Zero;
        V ownVariance = V.Zero, size = V.Zero, sensitivity = V.Zero, magnitude = V.Zero;
        for (int i = 0; i < X.Length; i += V.Count)
        {
            V anchor = terms.Anchor.Load<V>(i);
            V centre = terms.Centre.Load<V>(i);
            V own = hessian.Own.Load<V>(i);
            V curvature = V.All(aversion) * own;
            V charge = V.MultiplyAdd(V.All(fraction), Change.Load<V>(i), Charges.Load<V>(i));
            V ownPull = share * terms.Pull.Load<V>(i);
            V pull = V.MultiplyAdd(curvature, centre, ownPull - charge);
            V width = V.MultiplyAdd(V.All(distancePrice), terms.DistanceWeights.Load<V>(i), share * terms.AnchorSlope.Load<V>(i));
            V power = share * terms.AnchorPower.Load<V>(i);
            V powerSlope = V.All(1.5) * power;
            V longSlope = V.All(absolutePrice) * absolutes.Load<V>(i);
            V shortSlope = V.MultiplyAdd(share, terms.ShortSlope.Load<V>(i), longSlope);

            // The forces at zero say on which side of it the response lies.
            V atZero = V.MultiplyAdd(powerSlope, anchorRoots.Load<V>(i), pull);
            V staysDown = V.Greater(longSlope + V.Select(V.Greater(anchor, V.Zero), -width, width), atZero);
            V goesShort = V.Greater(-(shortSlope + V.Select(V.Greater(V.Zero, anchor), -width, width)), atZero);
            V floor = V.Select(goesShort, V.All(double.NegativeInfinity), V.Zero);
            V ceiling = V.Select(staysDown, V.Zero, V.All(double.PositiveInfinity));

            V atAnchor = pull - (curvature * anchor) + V.Select(goesShort, shortSlope, -longSlope);
            V excess = V.Abs(atAnchor) - width;
            V force = V.Max(excess, V.Zero);
            V discriminant = V.MultiplyAdd(V.All(4) * curvature, force, powerSlope * powerSlope);
            V root = (force + force) / (powerSlope + V.Sqrt(discriminant) + V.All(Tiny));
            V free = anchor + WithSignOf(atAnchor, root * root);

            V lower = terms.Lower.Load<V>(i);
            V upper = terms.Upper.Load<V>(i);
            V x = V.Min(V.Max(V.Min(V.Max(free, floor), ceiling), lower), upper);
            V mayMove = V.Equal(x, free) & V.Equal(force, excess) & V.Greater(upper, lower) & V.Greater(ceiling, floor);
            root += V.All(Tiny);
            V slope = mayMove & (root / V.MultiplyAdd(curvature, root, V.All(0.75) * power));
            X.Store(i, x);
            Slopes.Store(i, slope);

            V move = V.Abs(x - anchor);
            V variance = own * (x - centre) * (x - centre);
            V paid = V.MultiplyAdd(V.MultiplyAdd(power, V.Sqrt(move), width), move, V.Select(V.Greater(x, V.Zero), longSlope, -shortSlope) * x);
            paid = V.MultiplyAdd(V.All(aversion / 2), variance, paid);
            V forces = V.Abs(charge) + V.Abs(ownPull);
            lagrangian += V.MultiplyAdd(charge - ownPull, x, paid);
            magnitude += V.MultiplyAdd(forces, V.Abs(x), paid);
            alongChange = V.MultiplyAdd(Change.Load<V>(i), x, alongChange);
            absolute = V.MultiplyAdd(absolutes.Load<V>(i), V.Abs(x), absolute);
            distance = V.MultiplyAdd(terms.DistanceWeights.Load<V>(i), move, distance);
            ownVariance += variance;
            size = V.MultiplyAdd(terms.Roots.Load<V>(i), V.Abs(x) + V.Abs(centre) + move, size);
            sensitivity = V.MultiplyAdd(terms.Roots.Load<V>(i) * slope, forces + width + shortSlope, sensitivity);
        }

        return new(lagrangian.Sum(), alongChange.Sum(), absolute.Sum(), distance.Sum(), ownVariance.Sum(), size.Sum(), sensitivity.Sum(), magnitude.Sum());
    }

    /// <summary>Moves the responses along their slopes, by the whole change and by changes of the other three prices, short of any kink.</summary>
    public void Shift(double absolutePrice, double distancePrice, double aversion)
    {
        Row absolutes = program.Coefficients[ConvexProgram.AbsoluteRow];
        for (int i = 0; i < X.Length; i += V.Count)
        {
            V x = X.Load<V>(i);
            V charge = V.MultiplyAdd(V.All(absolutePrice), WithSignOf(x, absolutes.Load<V>(i)), Change.Load<V>(i));
            charge = V.MultiplyAdd(V.All(distancePrice), WithSignOf(x - program.Anchor.Load<V>(i), program.DistanceWeights.Load<V>(i)), charge);
            charge = V.MultiplyAdd(V.All(aversion) * hessian.Own.Load<V>(i), x - program.Centre.Load<V>(i), charge);
            V toKink = V.Min(V.Abs(x), V.Abs(x - program.Anchor.Load<V>(i)));
            V room = V.All(0.5) * V.Min(toKink, V.Min(x - program.Lower.Load<V>(i), program.Upper.Load<V>(i) - x));
            X.Store(i, x - V.Min(V.Max(Slopes.Load<V>(i) * charge, -room), room));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V WithSignOf(V signed, V magnitude) => magnitude | (signed & V.All(-0.0));
}
