using System.Globalization;
using System.Text.Json;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>Reads the options of sc_fit and sc_backtest: the command's flags as JSON keys, with limits and costs as in a problem file.</summary>
internal sealed class ResearchOptions
{
    private const string Auto = "auto";

    private static readonly string[] FitKeys =
    [
        "model", "gamma", "horizon", "rate", "wealth", "limits", "costs", "assets", "signals", "estimator",
        "process", "rank", "group", "shrinkage", "yield", "stepsPerYear", "sessionHours", "asIs",
        "from", "to", "returns", "invert", "repeats", "resample",
        "priceColumn", "dividendColumn", "dividends", "dateOrder", "decimal", "encoding",
    ];

    private static readonly string[] BacktestKeys = [.. FitKeys, "window", "refit", "rebalance", "delay"];

    private readonly Field options;

    private ResearchOptions(string json, string[] keys)
    {
        try
        {
            options = new Field(JsonElement.Parse(json), "options").Only(keys);
        }
        catch (JsonException cause)
        {
            throw new InvalidProblemException($"options_json is not valid JSON: {cause.Message}", cause);
        }
    }

    public static ResearchOptions OfFit(string json) => new(json, FitKeys);

    public static ResearchOptions OfBacktest(string json) => new(json, BacktestKeys);

    public ReadOptions Reading() => new()
    {
        Assets = Names(options.Optional("assets")),
        Signals = Names(options.Optional("signals")),
        Invert = Names(options.Optional("invert")),
        From = Date(options.Optional("from")),
        To = Date(options.Optional("to")),
        Returns = Choice<ReturnKind>("returns"),
        Repeats = Choice<RepeatRule>("repeats"),
        Resample = Interval(options.Optional("resample")),
        PriceColumn = Column(options.Optional("priceColumn")),
        DividendColumn = Column(options.Optional("dividendColumn")),
        Dividends = Choice<DividendRule>("dividends"),
        DateOrder = Choice<DateOrder>("dateOrder"),
        DecimalMark = Choice<DecimalMark>("decimal"),
        Encoding = options.Optional("encoding")?.Text(),
    };

    /// <param name="names">The assets that numbers may be given for.</param>
    public FitOptions Fitting(IReadOnlyList<string> names)
    {
        var defaults = new FitOptions(options["model"].Text());
        (double? commonYield, Dictionary<string, double> yields) = TradingSections.ReadByAsset(options.Optional("yield"), names);
        FitOptions fit = defaults with
        {
            Estimator = options.Optional("estimator")?.Choice<Estimator>() ?? defaults.Estimator,
            Processes = Processes(options.Optional("process"), names),
            Rank = UnlessAuto(options.Optional("rank"))?.Integer(),
            Groups = [.. (options.Optional("group")?.Items() ?? []).Select(group => Names(group))],
            Yield = commonYield,
            Yields = yields,
            StepsPerYear = options.Optional("stepsPerYear")?.Number(),
            SessionHours = options.Optional("sessionHours")?.Number(),
            AsIs = IsTrue(options.Optional("asIs")),
            Gamma = options.Optional("gamma")?.Number() ?? defaults.Gamma,
            Horizon = options.Optional("horizon")?.Number() ?? defaults.Horizon,
            Rate = options.Optional("rate")?.Number() ?? defaults.Rate,
            Wealth = options.Optional("wealth")?.Number() ?? defaults.Wealth,
            Limits = options.Optional("limits") is { } limits ? TradingSections.ReadLimits(limits, names) : null,
            Costs = options.Optional("costs") is { } costs ? TradingSections.ReadCosts(costs, names) : null,
        };

        // Its default depends on the estimator, and applies only while it is not set.
        return options.Optional("shrinkage") is { } shrinkage ? fit with { Shrinkage = UnlessAuto(shrinkage)?.Number() } : fit;
    }

    /// <summary>As the command does, a backtest charges its default cost for each asset that is given none.</summary>
    public FitOptions FittingForBacktest(IReadOnlyList<string> names)
    {
        FitOptions fit = Fitting(names);
        bool hasCommonCost = options.Optional("costs")?.Optional("proportional") is { Value.ValueKind: JsonValueKind.Number };
        if (fit.Costs is not { } costs || hasCommonCost)
        {
            return fit;
        }

        var proportional = new AssetValues(costs.Proportional.Named, BacktestOptions.DefaultCost);
        return fit with { Costs = costs with { Proportional = proportional } };
    }

    public BacktestOptions Backtesting()
    {
        var defaults = new BacktestOptions();
        return new()
        {
            Window = options.Optional("window")?.Integer() ?? defaults.Window,
            Refit = options.Optional("refit")?.Integer() ?? defaults.Refit,
            Rebalance = options.Optional("rebalance")?.Integer() ?? defaults.Rebalance,
            Delay = options.Optional("delay")?.Integer() ?? defaults.Delay,
        };
    }

    private static string[] Names(Field? list) => [.. (list?.Items() ?? []).Select(name => name.Text())];

    private static Field? UnlessAuto(Field? field) =>
        field is { Value.ValueKind: JsonValueKind.String } word && word.Text() == Auto ? null : field;

    private static bool IsTrue(Field? field) => field?.Value.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw new InvalidProblemException($"{field.Value.Path} must be true or false"),
    };

    // A heading, or a place counted from 1.
    private static string? Column(Field? field) =>
        field is { Value.ValueKind: JsonValueKind.Number } place ? place.Integer().ToString(CultureInfo.InvariantCulture) : field?.Text();

    private static Dictionary<string, ProcessKind> Processes(Field? field, IReadOnlyList<string> names)
    {
        if (field is not { } byName)
        {
            return [];
        }

        IEnumerable<string> named = byName.Only(names).Value.EnumerateObject().Select(entry => entry.Name);
        return named.ToDictionary(name => name, name => byName[name].Choice<ProcessKind>());
    }

    private static DateOnly? Date(Field? field)
    {
        if (field is not { } given)
        {
            return null;
        }

        return DateOnly.TryParseExact(given.Text(), "yyyy-M-d", out DateOnly date)
            ? date
            : throw new InvalidProblemException($"{given.Path} must be a date such as 2024-01-31, not '{given.Text()}'");
    }

    private static TimeSpan? Interval(Field? field)
    {
        if (field is not { } given)
        {
            return null;
        }

        string text = given.Text();
        string digits = string.Concat(text.TakeWhile(char.IsAsciiDigit));
        TimeSpan? unit = text[digits.Length..] switch
        {
            "s" => TimeSpan.FromSeconds(1),
            "min" => TimeSpan.FromMinutes(1),
            "h" => TimeSpan.FromHours(1),
            "d" => TimeSpan.FromDays(1),
            _ => null,
        };
        return unit is not null && digits.Length is > 0 and <= 5
            ? unit * int.Parse(digits, CultureInfo.InvariantCulture)
            : throw new InvalidProblemException($"{given.Path} must be a whole number and a unit, such as 30s, 5min, 1h or 1d, not '{text}'");
    }

    // The first value of each of these enumerations is its default.
    private T Choice<T>(string key)
        where T : struct, Enum => options.Optional(key)?.Choice<T>() ?? default;
}
