namespace Semiclassical.Hpc.Problems;

/// <summary>
/// How an evaluation ended. The reason is a constant, so that a failure allocates nothing; the field, asset, price and elapsed
/// time say where it failed, if known.
/// </summary>
internal readonly record struct Outcome(
    SolveStatus Status,
    double Error = 0,
    int Iterations = 0,
    int Steps = 0,
    string? Reason = null,
    int Asset = -1,
    double Price = double.NaN,
    double Elapsed = double.NaN)
{
    private const string ConjugatePoint = "there is a conjugate point before the horizon, so expected utility has no finite maximum";

    /// <summary>The input at fault, by its key in a problem file or its name in C#. The reason then reads on from its name.</summary>
    public string? Field { get; init; }

    /// <summary>What stands between the field's name and the reason, which is a clause of its own where it is about one asset.</summary>
    public string Joint => Field is null ? "" : Asset < 0 ? " " : ": ";

    /// <summary>How near the true optimum it came, where the options ask for an accuracy.</summary>
    public Approach Approach { get; init; }

    /// <summary>The method that gave it, where that is not the engine's own.</summary>
    public SolveMethod? Method { get; init; }

    public static Outcome Cancelled => new(SolveStatus.Cancelled, double.PositiveInfinity, Reason: "the solve was cancelled");

    public static Outcome Busy =>
        new(SolveStatus.Busy, double.PositiveInfinity, Reason: "another thread is using this object, which is for one at a time");

    public static Outcome TooStiff => Failed("the horizon holds too many relaxation times for the limits on steps and memory");

    public static Outcome NoPath => Failed("no characteristic was found");

    public static Outcome Invalid(string reason, int asset = -1) =>
        new(SolveStatus.InvalidInput, double.PositiveInfinity, Reason: reason, Asset: asset);

    public static Outcome Invalid(string field, string reason, int asset = -1) => Invalid(reason, asset) with { Field = field };

    public static Outcome Failed(string reason, int asset = -1) =>
        new(SolveStatus.NotConverged, double.PositiveInfinity, Reason: reason, Asset: asset);

    /// <summary>A failed factorisation along the path. With γ above 1 utility is bounded, so it marks only a saddle.</summary>
    public static Outcome Indefinite(Investor investor) => investor.Coupling > 0
        ? new(SolveStatus.Unbounded, double.PositiveInfinity, Reason: ConjugatePoint)
        : Failed("the characteristic found is not an optimum");

    /// <summary>A mesh's result that has this error estimate.</summary>
    public static Outcome Estimated(double error, double tolerance) => error <= tolerance
        ? new(SolveStatus.Converged, error)
        : Failed("the finest mesh allowed does not meet the tolerance") with { Error = double.IsNaN(error) ? double.PositiveInfinity : error };

    /// <summary>The same fault, for a caller that throws.</summary>
    public InvalidProblemException ToException(MarketModel model) =>
        new(Describe(model)) { Field = Field, Asset = Asset < 0 ? null : model.AssetNames[Asset] };

    /// <summary>The reason, with the place at which it arose.</summary>
    public string Describe(MarketModel model)
    {
        string asset = Asset < 0 ? "" : $"asset '{model.AssetNames[Asset]}'";
        string price = double.IsNaN(Price) ? "" : FormattableString.Invariant($"near a price of {Price:G5}");
        string time = double.IsNaN(Elapsed) ? "" : FormattableString.Invariant($"{Elapsed:G3} after the state's time");
        string place = string.Join(", ", new[] { asset, price, time }.Where(part => part.Length > 0));
        string reason = Field + Joint + Reason + (place.Length == 0 ? "" : $" ({place})");
        bool cameNear = Approach.Method != OptimumMethod.None && double.IsFinite(Approach.Distance);
        return cameNear ? FormattableString.Invariant($"{reason}; the distance reached was {Approach.Distance:G2}") : reason;
    }
}
