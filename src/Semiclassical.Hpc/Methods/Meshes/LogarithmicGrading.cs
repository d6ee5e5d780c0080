namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The midpoint rule's steps. They start at a fraction of the fastest relaxation time 1/ω, and grow geometrically away from both ends.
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

    // The coarsest mesh has the larger of a multiple of √log(1 + ωτ) steps, and log(1 + ωτ) steps, up to a limit, to each unit of reach.
    private const double MildSteps = 3.2;
    private const double MostStepsPerReach = 3.6;
    private const int FewestSteps = 2;

    // A tighter tolerance than the usual one starts from more steps, and a looser one from fewer.
    private const double UsualTolerance = 1e-6;
    private const double TolerancePower = 0.06;

    // Below this k = 1/γ the drift damps P too little to smooth its turn near the horizon, which then needs up to this share more steps.
    private const double DampedK = 0.2;
    private const double UndampedShare = 0.3;

    private readonly double layers;
    private readonly double plateau;

    // y runs from minus this to plus this.
    private readonly double reach;

    public LogarithmicGrading(double stiffness)
    {
        layers = Math.Log(1 + stiffness);
        plateau = stiffness < LeastStiffnessWithPlateau ? 0 : Math.Min(PlateauGrowth * Math.Sqrt(stiffness), LongestPlateau);
        reach = layers + (plateau > 0 ? Math.Log(Math.Sinh(plateau) / plateau) : 0);
    }

    public double CoarsestSteps(double tolerance, double k)
    {
        double usual = Math.Max(MildSteps * Math.Sqrt(layers), Math.Min(layers, MostStepsPerReach) * reach);
        double forTolerance = Math.Pow(UsualTolerance / tolerance, TolerancePower);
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
