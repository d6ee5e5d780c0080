using System.Text;

namespace Semiclassical.Hpc.Research;

/// <summary>A backtest's report: the warnings and the verdict, and then the evidence.</summary>
internal sealed class BacktestPage
{
    public const string Opening = "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>Backtest</title>";

    // Longer lists and tables start folded.
    private const int MostItemsOpen = 4;
    private const int MostRowsOpen = 25;

    // The best and the worst assets stand open even so.
    private const int ExtremesShown = 5;

    private const string Head = """
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <style>
        body { font: 15px/1.5 sans-serif; color: #222; background: #fff; max-width: 900px; margin: 1.5em auto; padding: 0 12px }
        h1 { font-size: 1.5em } h2 { font-size: 1.2em; margin: 1.6em 0 .4em } p, li { overflow-wrap: anywhere } ul { padding-left: 1.2em }
        summary { cursor: pointer } svg { max-width: 100%; height: auto } .narrow { display: none }
        .warnings { background: #fff6e5; border-left: 4px solid #b45309; padding: 1px 12px 8px } .warnings h2 { margin-top: .6em }
        .verdict { font-size: 1.1em; font-weight: bold } .note { color: #555; font-size: .9em }
        .table { overflow-x: auto; margin: .8em 0 } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: 3px 12px; text-align: right; border-bottom: 1px solid #e4e4e4 } td { white-space: nowrap }
        tr > :first-child { text-align: left; padding-left: 0 } tbody th { font-weight: normal } thead th { vertical-align: bottom }
        @media (max-width: 600px) { .wide { display: none } .narrow { display: block } th, td { padding: 3px 4px; font-size: 11.5px } }
        </style>
        """;

    private readonly StringBuilder page = new();
    private readonly BacktestResult result;
    private readonly BacktestSummary summary;
    private readonly BacktestCharts charts;

    public BacktestPage(BacktestResult result)
    {
        this.result = result;
        summary = new(result);
        charts = new(result);

        page.Append(Opening).Append('\n').Append(Head).Append("</head><body>\n");
        Write("h1", "Backtest");
        Write("p", $"{summary.Model}, {summary.Dates}");
        WriteWarnings();
        WriteVerdict();
        WriteAccounts();
        WriteForecasts();
        WriteCapacity();
        WriteHoldings();
        WriteHalfLives();
        WriteMethod();
        page.Append("</body></html>\n");
    }

    public override string ToString() => page.ToString();

    private static string Element(string tag, string text) => $"<{tag}>{Markup.Html(text)}</{tag}>";

    private static string Elements(string tag, IEnumerable<string> texts) => string.Concat(texts.Select(text => Element(tag, text)));

    private void WriteWarnings()
    {
        if (result.Warnings.Count == 0)
        {
            return;
        }

        page.Append("<section class=\"warnings\">");
        Write("h2", "Warnings");
        WriteList(result.ResultWarnings, foldedAs: null);
        WriteList(result.PriceWarnings, foldedAs: "faults in the prices");
        page.Append("</section>\n");
    }

    private void WriteVerdict()
    {
        Write("h2", "Verdict");
        WriteParagraph("verdict", result.Verdict.Text);
        WriteTable(summary.Promise());
        WriteParagraph("note", "The promise is what the fitted models expected of the holdings that the account had, less its costs.");
        Write("p", summary.Limits);
    }

    private void WriteAccounts()
    {
        Write("h2", "The four accounts");
        WriteTable(summary.Accounts());
        WriteParagraph(
            "note",
            "The recommended account weighs each trade against its cost. The dynamic one trades as if that were free, "
            + "and the myopic one also ignores how prospects will change. A row is one date of prices, and \"a row late\" reaches the same "
            + "holdings one row later. Turnover and leverage are multiples of wealth. A curve that another would hide is drawn wider.");
        foreach (StrategyResult account in result.Strategies.Where(charts.IsLeftOut))
        {
            WriteParagraph("note", $"The {account.Name} account lost nearly everything, so only the chart of drawdowns shows it.");
        }

        WriteChart(charts.Wealth());
        if (result.Options.Fit.HasBenchmark)
        {
            WriteChart(charts.OverBenchmark());
        }

        Array.ForEach([charts.Drawdown(), charts.GrossExposure(), charts.NetExposure()], WriteChart);
        Write("h2", "Yearly returns");
        WriteTable(summary.Years());
    }

    private void WriteForecasts()
    {
        if (result.Forecasts.Count == 0)
        {
            return;
        }

        Write("h2", "Forecasts");
        WriteTable(summary.Forecasts());
        WriteParagraph(
            "note",
            "The returns are yearly and before costs, on each forecast's part of the recommended account's holdings. "
            + "\"Real\" is the probability that a score forecasts anything. The charts follow the best book on each forecast alone, "
            + "with no costs or limits, if it is reached some rows late.");
        foreach (ForecastResult forecast in result.Forecasts.Where(forecast => forecast.Decay.Count > 0))
        {
            WriteChart(BacktestCharts.Decay(forecast));
        }
    }

    private void WriteCapacity()
    {
        if (result.Capacity.Count == 0)
        {
            return;
        }

        Write("h2", "Capacity");
        WriteParagraph("note", "The recommended account was run again from other wealths. A larger one pays more impact, and so trades more slowly.");
        WriteChart(charts.Capacity());
        WriteTable(summary.Capacity());
    }

    private void WriteHoldings()
    {
        Write("h2", "The recommended account's holdings");
        WriteChart(charts.Holdings());
        Write("h2", "Its profit and costs by asset");
        TextTable all = summary.Assets();
        if (all.Rows.Length > MostRowsOpen)
        {
            string[] gap = [$"{all.Rows.Length - 1 - (2 * ExtremesShown)} others", .. all.Headings.Skip(1).Select(_ => "")];
            WriteTable(all with { Rows = [.. all.Rows[..ExtremesShown], gap, .. all.Rows[^(ExtremesShown + 1)..]] });
        }

        WriteTable(all);
    }

    private void WriteHalfLives()
    {
        if (!result.Assets.Any(result.Options.Fit.SeeksReversion))
        {
            return;
        }

        Write("h2", "Fitted half-lives");
        TextTable table = summary.HalfLives();
        if (table.Rows.Length == 0)
        {
            Write("p", "Nothing reverted in any fit.");
            return;
        }

        WriteParagraph("note", "A half-life is the time in which a price is expected to close half of its distance from its level.");
        WriteChart(charts.HalfLives());
        WriteTable(table);
    }

    private void WriteMethod()
    {
        Write("h2", "How it was run");
        Write("p", summary.Method);
        string[] assets = [.. result.Recommended.Assets.Select(asset => asset.Name)];
        WriteFolded(Element("p", $"Assets: {string.Join(", ", assets)}."), assets.Length > MostRowsOpen ? $"{assets.Length} assets" : null);
        if (result.Options.Fit.Signals is [_, ..] signals)
        {
            Write("p", $"Signals, which are never held: {string.Join(", ", signals)}.");
        }

        if (result.Journal.Events.Count > 0)
        {
            Write("h2", "Events");
            WriteList([.. result.Journal.Events.Select(entry => entry.ToString())], foldedAs: "events");
        }
    }

    private void Write(string tag, string text) => page.Append(Element(tag, text)).Append('\n');

    private void WriteParagraph(string style, string text) =>
        page.Append("<p class=\"").Append(style).Append("\">").Append(Markup.Html(text)).Append("</p>\n");

    private void WriteList(IReadOnlyList<string> items, string? foldedAs)
    {
        string list = items.Count > 0 ? $"<ul>{Elements("li", items)}</ul>" : "";
        WriteFolded(list, foldedAs is not null && items.Count > MostItemsOpen ? $"{items.Count} {foldedAs}" : null);
    }

    private void WriteTable(TextTable table)
    {
        string rows = string.Concat(table.Rows.Select(row => $"<tr>{Element("th", row[0])}{Elements("td", row[1..])}</tr>\n"));
        string html = $"<div class=\"table\"><table><thead><tr>{Elements("th", table.Headings)}</tr></thead><tbody>\n{rows}</tbody></table></div>";
        WriteFolded(html, table.Rows.Length > MostRowsOpen ? $"{table.Rows.Length} rows" : null);
    }

    // With no label it stands open.
    private void WriteFolded(string html, string? label) =>
        page.Append(label is null ? html : $"<details>{Element("summary", label)}{html}</details>").Append('\n');

    // Text in a picture shrinks with it, so a phone gets a picture of its own.
    private void WriteChart(Chart chart)
    {
        page.Append("<div class=\"wide\">").Append(Chart.Svg(columns: 1, width: 900, height: 280, chart)).Append("</div>\n");
        page.Append("<div class=\"narrow\">").Append(Chart.Svg(columns: 1, width: 380, height: 280, chart)).Append("</div>\n");
    }
}
