namespace Semiclassical.Hpc.Research;

/// <summary>Each policy's one name, in charts and reports.</summary>
internal static class PolicyNames
{
    /// <summary>The trading rule, which starts from what is held and knows the costs.</summary>
    public const string Recommended = "recommended";

    /// <summary>The holdings that are best if trading is free, with their hedge.</summary>
    public const string Dynamic = "dynamic";

    /// <summary>The same, without the first correction.</summary>
    public const string DynamicAtOrder0 = "dynamic, order 0";

    public const string Myopic = "myopic";

    public const string EqualWeights = "equal weights";

    /// <summary>Not a policy, but the book that a backtest's are measured from.</summary>
    public const string Benchmark = "benchmark";

    /// <summary>The name of the policy that a simulation's JSON calls by this key. Any other text stays as it is.</summary>
    public static string Of(string key) => key switch
    {
        "order 1" => Dynamic,
        "order 0" => DynamicAtOrder0,
        _ => key,
    };
}
