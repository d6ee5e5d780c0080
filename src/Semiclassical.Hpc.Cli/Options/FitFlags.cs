using System.CommandLine;
using System.Globalization;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say which model to fit, and how.</summary>
internal sealed class FitFlags
{
    private const string Auto = "auto";

    private readonly Option<string> model = new("--model")
    {
        Description = "lognormal, ornstein-uhlenbeck, exponential-ou, cir, cev, ckls, linear or log-linear.",
        Required = true,
    };

    private readonly Option<string> estimator = new("--estimator")
    {
        Description = "pooled, which stays small on noise, or least-squares.",
        DefaultValueFactory = _ => "pooled",
    };

    private readonly Option<string> rank = new("--rank")
    {
        Description = "The number of cointegrating relations, or auto to test for it.",
        DefaultValueFactory = _ => Auto,
    };

    private readonly Option<string> shrinkage = new("--shrinkage")
    {
        Description = "The identity's weight in the correlation, from 0 to 1, or auto. By default auto, or 0 with least-squares.",
    };

    private readonly Option<string> processes = new("--process") { Description = "Assets with another process, as A=cir,B=lognormal." };

    private readonly Option<string[]> groups = new("--group")
    {
        Description = "Assets to test for relations apart from the rest, as A,B. Repeat it for each group.",
    };

    private readonly Option<ByAsset> yields = ByAsset.Option("--yield", "What holding an asset pays, as a yearly share of its price.");

    private readonly Option<double?> stepsPerYear = new("--steps-per-year")
    {
        Description = "Overrides the sampling interval inferred from the dates.",
    };

    private readonly Option<double?> sessionHours = new("--session-hours")
    {
        Description = "The length of the trading day, for intraday prices.",
    };

    private readonly Option<bool> asIs = new("--as-is")
    {
        Description = "Name bad prints, stale runs and bounce, but fit the prices as they stand.",
    };

    public FitFlags(Command command) => Array.ForEach<Option>(
        [model, estimator, processes, rank, groups, shrinkage, yields, stepsPerYear, sessionHours, asIs],
        command.Add);

    public FitOptions Read(ParseResult parsed)
    {
        ByAsset paid = parsed.GetValue(yields) ?? ByAsset.None;
        var options = new FitOptions(parsed.GetRequiredValue(model))
        {
            Estimator = Spelling.Parse<Estimator>(parsed.GetRequiredValue(estimator), estimator.Name),
            Processes = ReadProcesses(parsed.GetValue(processes)),
            Rank = ReadRank(parsed.GetRequiredValue(rank)),
            Groups = [.. (parsed.GetValue(groups) ?? []).Select(PriceFlags.Items)],
            Yields = paid.Named,
            Yield = paid.Common,
            StepsPerYear = parsed.GetValue(stepsPerYear),
            SessionHours = parsed.GetValue(sessionHours),
            AsIs = parsed.GetValue(asIs),
        };
        return parsed.GetValue(shrinkage) is { } weight ? options with { Shrinkage = ReadShrinkage(weight) } : options;
    }

    private static int? ReadRank(string text)
    {
        if (text == Auto)
        {
            return null;
        }

        return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw new InvalidProblemException($"--rank must be auto or a whole number, not '{text}'");
    }

    private static double? ReadShrinkage(string text)
    {
        if (text == Auto)
        {
            return null;
        }

        return Numbers.TryParse(text, out double weight)
            ? weight
            : throw new InvalidProblemException($"--shrinkage must be auto or a number such as 0.5, not '{text}'");
    }

    private static Dictionary<string, ProcessKind> ReadProcesses(string? list)
    {
        var chosen = new Dictionary<string, ProcessKind>();
        foreach (string pair in PriceFlags.Items(list))
        {
            int sign = pair.LastIndexOf('=');
            if (sign < 0 || !chosen.TryAdd(pair[..sign], Spelling.Parse<ProcessKind>(pair[(sign + 1)..], "--process")))
            {
                throw new InvalidProblemException($"--process must name each asset once, as A=cir, not '{pair}'");
            }
        }

        return chosen;
    }
}
