using System.CommandLine;
using System.Globalization;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say which prices to read and which model to fit to them.</summary>
internal sealed class PriceFlags
{
    private readonly Argument<string[]> files = new("PRICES") { Description = "Price files, joined by date.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> model = new("--model") { Description = "lognormal, ornstein-uhlenbeck, exponential-ou, cir, cev, ckls, linear or log-linear.", Required = true };
    private readonly Option<string> assets = new("--assets") { Description = "The assets to keep, separated by commas." };
    private readonly Option<string> processes = new("--process") { Description = "Assets with another process, as A=cir,B=lognormal." };
    private readonly Option<string> rank = new("--rank") { Description = "The number of cointegrating relations, or auto to test for it.", DefaultValueFactory = _ => "auto" };
    private readonly Option<string> shrinkage = new("--shrinkage") { Description = "The identity's weight in the correlation, from 0 to 1, or auto.", DefaultValueFactory = _ => "0" };
    private readonly Option<string> from = new("--from") { Description = "The first date to use, as 2024-01-31." };
    private readonly Option<string> to = new("--to") { Description = "The last date to use." };
    private readonly Option<double?> stepsPerYear = new("--steps-per-year") { Description = "Overrides the sampling interval inferred from the dates." };
    private readonly Option<string> dateOrder = new("--date-order") { Description = "auto, day-first or month-first.", DefaultValueFactory = _ => "auto" };
    private readonly Option<string> decimalMark = new("--decimal") { Description = "The decimal mark: auto, point or comma.", DefaultValueFactory = _ => "auto" };
    private readonly Option<string> encoding = new("--encoding") { Description = "The files' encoding, such as windows-1250." };

    public PriceFlags(Command command)
    {
        command.Add(files);
        Array.ForEach<Option>([model, assets, processes, rank, shrinkage, from, to, stepsPerYear, dateOrder, decimalMark, encoding], command.Add);
    }

    public static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public PriceHistory Load(ParseResult parsed, CancellationToken cancellation)
    {
        DateOnly? Date(Option<string> flag) => parsed.GetValue(flag) is not { } text ? null
            : DateOnly.TryParseExact(text, "yyyy-M-d", out DateOnly date) ? date : throw new InvalidProblemException($"{flag.Name} must be a date such as 2024-01-31, not '{text}'");
        var options = new ReadOptions
        {
            Assets = Items(parsed.GetValue(assets)),
            DateOrder = Spelling.Parse<DateOrder>(parsed.GetRequiredValue(dateOrder), dateOrder.Name),
            DecimalMark = Spelling.Parse<DecimalMark>(parsed.GetRequiredValue(decimalMark), decimalMark.Name),
            Encoding = parsed.GetValue(encoding),
            From = Date(from) ?? DateOnly.MinValue,
            To = Date(to) ?? DateOnly.MaxValue,
        };
        var history = PriceHistory.Load(Paths(parsed), options, cancellation);
        Report.Warn(parsed, history.Warnings);
        return history;
    }

    public FitOptions Fit(ParseResult parsed)
    {
        T? UnlessAuto<T>(Option<string> flag)
            where T : struct, IParsable<T> => parsed.GetRequiredValue(flag) is var text && text == "auto" ? null
            : T.TryParse(text, CultureInfo.InvariantCulture, out T value) ? value : throw new InvalidProblemException($"{flag.Name} must be auto or a number, not '{text}'");
        var chosen = new Dictionary<string, ProcessKind>();
        foreach (string pair in Items(parsed.GetValue(processes)))
        {
            if (pair.LastIndexOf('=') is var mark && (mark < 0 || !chosen.TryAdd(pair[..mark], Spelling.Parse<ProcessKind>(pair[(mark + 1)..], processes.Name))))
            {
                throw new InvalidProblemException($"--process must name each asset once, as A=cir, not '{pair}'");
            }
        }

        return new(parsed.GetRequiredValue(model))
        {
            Processes = chosen,
            Rank = UnlessAuto<int>(rank),
            Shrinkage = UnlessAuto<double>(shrinkage),
            StepsPerYear = parsed.GetValue(stepsPerYear),
            MayLeaveOut = parsed.GetValue(assets) is null,
        };
    }
}
