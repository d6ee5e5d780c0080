using System.Globalization;
using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A backtest as a CSV table, and as one HTML page that needs no other file.</summary>
internal static class BacktestFiles
{
    private const string TableOpening = "date,strategy,wealth,drawdown,gross,net,turnover,costs,";
    private const string PageOpening = "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>Backtest</title>";

    /// <summary>Whether a file that opens with this text is a backtest's table or page.</summary>
    public static bool Wrote(string opening) =>
        opening.StartsWith(TableOpening, StringComparison.Ordinal) || opening.StartsWith(PageOpening, StringComparison.Ordinal);

    public static string Csv(Backtest backtest)
    {
        using SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        foreach ((Account account, Snapshot close) in backtest.Accounts.SelectMany(account => account.History.Select(close => (account, close))).OrderBy(entry => entry.close.Date))
        {
            using SepWriter.Row row = writer.NewRow();
            row["date"].Set(Wording.Date(close.Date));
            row["strategy"].Set(account.Name);
            row["wealth", "drawdown", "gross", "net", "turnover", "costs"].Format([close.Wealth, close.Drawdown, close.Gross, close.Net, close.Turnover, close.Costs]);
            for (int i = 0; i < close.Holdings.Length; i++)
            {
                // A heading that starts with a word is never taken for a formula, a date or a number.
                row[$"units of {backtest.AssetNames[i]}"].Format(close.Holdings[i]);
            }
        }

        return writer.ToString();
    }

    public static string Html(Backtest backtest)
    {
        BacktestOptions options = backtest.Options;
        IReadOnlyList<Snapshot> closes = backtest.Accounts[0].History;
        (string Key, double Value)[][] figures = [.. backtest.Accounts.Select(account => Performance.Of(account, options.Rate))];
        static string Cells(string tag, IEnumerable<string> texts) => string.Concat(texts.Select(text => $"<{tag}>{Markup.Html(text)}</{tag}>"));
        string Rows() => string.Concat(figures[0].Select((figure, row) => $"<tr>{Cells("th", [Label(figure.Key)])}{Cells("td", figures.Select(column => Format(column[row])))}</tr>\n"));
        string Plot(string title, Func<Snapshot, double> value) => Chart.Svg(1, 900, 280, new Chart(title, null, [.. backtest.Accounts.Select(account =>
            new Line(account.Name, [.. account.History.Select(close => (Chart.Position(close.Date), value(close)))]))]));
        string List(string title, string[] items) => items.Length == 0 ? "" : $"<h2>{title}</h2><ul>{Cells("li", items)}</ul>";

        return string.Create(CultureInfo.InvariantCulture, $$"""
            {{PageOpening}}
            <style>body{font:15px/1.5 sans-serif;max-width:900px;margin:2em auto}th,td{padding:2px 14px;text-align:right}tr>th:first-child{text-align:left}svg{max-width:100%;height:auto}</style>
            </head><body>
            <h1>Backtest, {{Wording.Date(closes[0].Date)}} to {{Wording.Date(closes[^1].Date)}}</h1>
            <p>{{Markup.Html(string.Join(", ", backtest.AssetNames))}}</p>
            <p>The {{Markup.Html(options.Fit.Model)}} model, refitted every {{options.Refit}} rows on the {{options.Window}} before, and traded every {{options.Rebalance}}.
            Risk aversion {{options.Utility.Gamma}}, horizon {{options.Horizon}}, cash rate {{options.Rate}}, cost {{options.Cost}} of the value traded, {{Markup.Html(Describe(options.Limits))}}.
            {{backtest.FailedRefits}} of {{backtest.Refits}} refits and {{backtest.FailedSolves}} solves failed.</p>
            <table><tr>{{Cells("th", ["", .. backtest.Accounts.Select(account => account.Name + (account.RuinedOn is null ? "" : " (ruined)"))])}}</tr>
            {{Rows()}}</table>
            {{Plot("Wealth", close => close.Wealth)}}
            {{Plot("Drawdown, %", close => -100 * close.Drawdown)}}
            {{Plot("Gross exposure", close => close.Gross)}}
            {{Plot("Net exposure", close => close.Net)}}
            {{List("Events", [.. backtest.Events])}}
            {{List("Warnings", [.. backtest.Warnings])}}
            </body></html>

            """);
    }

    private static string Describe(Limits? limits)
    {
        if (limits is null)
        {
            return "no limits";
        }

        (string Words, double? Value)[] bounds =
        [
            ("gross leverage to", limits.GrossLeverage),
            ("weights from", limits.MinWeight),
            ("weights to", limits.MaxWeight),
            .. limits.MinWeights.Select(bound => ($"the weight of {bound.Key} from", (double?)bound.Value)),
            .. limits.MaxWeights.Select(bound => ($"the weight of {bound.Key} to", (double?)bound.Value)),
        ];
        return string.Join(", ", bounds.Where(bound => bound.Value is not null).Select(bound => FormattableString.Invariant($"{bound.Words} {bound.Value}")));
    }

    private static string Label(string key) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(key).Replace('-', ' ').Replace("sharpe", "Sharpe", StringComparison.Ordinal);

    private static string Format((string Key, double Value) figure) => !double.IsFinite(figure.Value) ? "none"
        : figure.Value.ToString(figure.Key switch { "finalWealth" or "costs" => "N2", "annualReturn" or "volatility" or "maxDrawdown" => "0.0%", _ => "F2" }, CultureInfo.InvariantCulture);
}
