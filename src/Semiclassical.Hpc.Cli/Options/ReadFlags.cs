using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say what to take from price files.</summary>
internal sealed partial class ReadFlags
{
    private readonly Option<string> assets = new("--assets") { Description = "The assets to keep, separated by commas." };

    private readonly Option<string> signals = new("--signals")
    {
        Description = "Columns that forecast the others and are not traded, as A,B. For a linear or log-linear model.",
    };

    private readonly Option<string> from = new("--from") { Description = "The first date to use, as 2024-01-31." };
    private readonly Option<string> to = new("--to") { Description = "The last date to use." };

    private readonly Option<string> priceColumn = new("--price-column")
    {
        Description = "The heading of a quote's price, or its place counted from 1.",
    };

    private readonly Option<string> dividendColumn = new("--dividend-column") { Description = "The same for its dividends." };
    private readonly Option<string> dividends =
        Choice("--dividends", "auto", "Whether dividends are paid on top of the prices: auto, paid or included.");
    private readonly Option<string> returns = Choice("--returns", "none", "Read the numbers as returns: none, simple, percent, gross or log.");

    private readonly Option<string> invert = new("--invert")
    {
        Description = "Exchange rates to turn upside down, separated by commas, or all.",
    };

    private readonly Option<string> repeats = Choice("--repeats", "refuse", "For several prices at one time: refuse, or keep the last.");

    private readonly Option<string> resample = new("--resample")
    {
        Description = "Keep the last price of each interval, such as 30s, 5min, 1h or 1d.",
    };

    private readonly Option<string> dateOrder = Choice("--date-order", "auto", "auto, day-first or month-first.");
    private readonly Option<string> decimalMark = Choice("--decimal", "auto", "The decimal mark: auto, point or comma.");
    private readonly Option<string> encoding = new("--encoding") { Description = "The files' encoding, such as windows-1250." };

    public ReadFlags(Command command) => Array.ForEach<Option>(
        [assets, signals, from, to, priceColumn, dividendColumn, dividends, returns, invert, repeats, resample, dateOrder, decimalMark, encoding],
        command.Add);

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Assets = PriceFlags.Items(parsed.GetValue(assets)),
        Signals = PriceFlags.Items(parsed.GetValue(signals)),
        From = ReadDate(parsed, from),
        To = ReadDate(parsed, to),
        PriceColumn = parsed.GetValue(priceColumn),
        DividendColumn = parsed.GetValue(dividendColumn),
        Dividends = ReadChoice<DividendRule>(parsed, dividends),
        Returns = ReadChoice<ReturnKind>(parsed, returns),
        Invert = PriceFlags.Items(parsed.GetValue(invert)),
        Repeats = ReadChoice<RepeatRule>(parsed, repeats),
        Resample = parsed.GetValue(resample) is { } interval ? ReadInterval(interval) : null,
        DateOrder = ReadChoice<DateOrder>(parsed, dateOrder),
        DecimalMark = ReadChoice<DecimalMark>(parsed, decimalMark),
        Encoding = parsed.GetValue(encoding),
    };

    private static Option<string> Choice(string name, string usual, string description) =>
        new(name) { Description = description, DefaultValueFactory = _ => usual };

    private static T ReadChoice<T>(ParseResult parsed, Option<string> flag)
        where T : struct, Enum => Spelling.Parse<T>(parsed.GetRequiredValue(flag), flag.Name);

    private static DateOnly? ReadDate(ParseResult parsed, Option<string> flag)
    {
        if (parsed.GetValue(flag) is not { } text)
        {
            return null;
        }

        return DateOnly.TryParseExact(text, "yyyy-M-d", out DateOnly date)
            ? date
            : throw new InvalidProblemException($"{flag.Name} must be a date such as 2024-01-31, not '{text}'");
    }

    private static TimeSpan ReadInterval(string text)
    {
        Match match = CountAndUnit().Match(text);
        if (!match.Success)
        {
            throw new InvalidProblemException($"--resample must be a whole number and a unit, such as 30s, 5min, 1h or 1d, not '{text}'");
        }

        int count = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        return match.Groups[2].Value switch
        {
            "s" => TimeSpan.FromSeconds(count),
            "min" => TimeSpan.FromMinutes(count),
            "h" => TimeSpan.FromHours(count),
            _ => TimeSpan.FromDays(count),
        };
    }

    [GeneratedRegex("^([0-9]{1,5})(s|min|h|d)$")]
    private static partial Regex CountAndUnit();
}
