namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The midpoint rule's steps. They start at a fraction of a layer, one or two relaxation times 1/ω, and grow geometrically away from both ends.
/// On a stiff problem they level off in the middle, because after steps of h a fast asset's P and Σ lag about h²ω/8 behind the slow
/// assets' moves. The nodes are evenly spaced in y, with time in proportion to log((1 + e^(y + plateau)) / (1 + e^(y − plateau))).
/// </summary>
internal readonly struct LogarithmicGrading
{
    // These needed about the fewest steps over the problems of the stress project's `random` command.
    // The plateau grows as the root of ωτ, which holds the lag to a fixed share of the horizon, until it reaches its limit.
    private const double PlateauGrowth = 0.08;
    private const double LeastStiffnessWithPlateau = 50;
    private const double LongestPlateau = 40;

    // In a short family, and up to this ωτ in any, the layers are two relaxation times. They narrow to one at twice that. With one
    // throughout, a mild problem's middle steps are so long that an estimate is often further from the truth than from the one before it.
    private const double MostStiffnessWithWideLayers = 10;

    // The coarsest mesh has the larger of a multiple of √log(1 + ωτ) steps, and log(1 + ωτ) steps, up to a limit, to each unit of reach.
    private const double MildSteps = 3.2;
    private const double MostStepsPerReach = 3.6;
    private const int FewestSteps = 2;

    // A short family starts from the larger of a multiple of that root, and a multiple of a power of the logarithm.
    private const double ShortMildSteps = 2.45;
    private const double ShortStiffSteps = 1.3;
    private const double ShortStiffPower = 1.35;

    // A tighter tolerance than the usual one starts from more steps, and a looser one from fewer, unless the family is short.
    private const double UsualTolerance = 1e-6;
    private const double TolerancePower = 0.06;

    // Below this k = 1/γ the drift damps P too little to smooth its turn near the horizon, which then needs up to this share more steps.
    private const double DampedK = 0.2;
    private const double UndampedShare = 0.3;

    private readonly bool isShort;
    private readonly double layers;
    private readonly double plateau;
    private readonly double flatReach;

    // y runs from minus this to plus this.
    private readonly double reach;

    public LogarithmicGrading(double stiffness, bool isShort)
    {
        this.isShort = isShort;
        layers = Math.Log(1 + stiffness);
        plateau = stiffness < LeastStiffnessWithPlateau ? 0 : Math.Min(PlateauGrowth * Math.Sqrt(stiffness), LongestPlateau);
        double width = isShort ? 2 : Math.Clamp(3 - (stiffness / MostStiffnessWithWideLayers), 1, 2);
        flatReach = plateau > 0 ? Math.Log(Math.Sinh(plateau) / plateau) : 0;
        reach = Math.Log(1 + (stiffness / width)) + flatReach;
    }

    public double CoarsestSteps(double tolerance, double k)
    {
        double usual = isShort
            ? Math.Max(ShortMildSteps * Math.Sqrt(layers), ShortStiffSteps * Math.Pow(layers, ShortStiffPower))
            : Math.Max(MildSteps * Math.Sqrt(layers), Math.Min(layers, MostStepsPerReach) * (layers + flatReach));
        double forTolerance = Math.Pow(UsualTolerance / (isShort ? Math.Min(tolerance, UsualTolerance) : tolerance), TolerancePower);
        double forDamping = 1 + (UndampedShare * Math.Max(0, 1 - (k / DampedK)) * Math.Min(layers, 1));
        return Math.Max(FewestSteps, Math.Round(usual * forTolerance * forDamping));
    }

    [MethodImpl(AggressiveOptimization)]
    public void WriteSteps(double timeLeft, Span<double> steps)
    {
        double growth = Math.Exp(2 * reach / steps.Length);
        double spread = Math.Exp(plateau);
        double odds = Math.Exp(-reach);
        for (int j = 0; j < (steps.Length + 1) / 2; j++, odds *= growth)
        {
            // The step is worked out as a whole, since a difference of nodes would cancel. With no plateau it is the logistic curve's.
            double logistic = odds / ((1 + (odds * spread)) * (1 + (odds * growth / spread)));
            steps[j] = plateau > 0 ? Math.Log(1 + (logistic * (spread - (1 / spread)) * (growth - 1))) : logistic;
            steps[^(j + 1)] = steps[j];
        }

        double sum = 0;
        foreach (double step in steps)
        {
            sum += step;
        }

        foreach (ref double step in steps)
        {
            step *= timeLeft / sum;
        }
    }
}
