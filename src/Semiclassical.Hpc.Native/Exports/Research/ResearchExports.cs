using System.Runtime.InteropServices;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that fit and backtest. No exception may cross the boundary.</summary>
internal static unsafe class ResearchExports
{
    private delegate Code Work(PriceSource prices, TableSources tables, string json, ref ResultTexts result, byte** html, CancellationToken token);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_fit")]
    public static Code Fit(PriceSource* prices, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunFit, prices, tables: default, json, cancellation, result, "sc_fit_result", html: null);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_backtest")]
    public static Code Backtest(PriceSource* prices, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunBacktest, prices, tables: default, json, cancellation, result, "sc_backtest_result", html: null);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_backtest_with_tables")]
    public static Code BacktestWithTables(
        PriceSource* prices, byte** names, PriceSource** tables, nuint count, byte* json, nint cancellation, ResultTexts* result, byte** html) =>
        Run(RunBacktest, prices, new(names, tables, count), json, cancellation, result, "sc_backtest_result", html);

    private static Code RunFit(PriceSource prices, TableSources tables, string json, ref ResultTexts result, byte** html, CancellationToken token)
    {
        Field options = ResearchOptions.Parse(json, FitDefinitions.Tables);
        PriceHistory history = prices.Read(ReadDefinitions.Table.Change(null, options), token);
        FitResult fit = history.Fit(FitDefinitions.Read(options, history.Names.ToHashSet()), token);
        result.Set(fit.Problem.ToJson(), fit.ToJson(), fit.ToString());
        return Code.Ok;
    }

    private static Code RunBacktest(PriceSource prices, TableSources tables, string json, ref ResultTexts result, byte** html, CancellationToken token)
    {
        Field options = ResearchOptions.Parse(json, BacktestDefinitions.Tables);
        PriceHistory history = prices.Read(ReadDefinitions.Table.Change(null, options), token);
        FitOptions fit = BacktestDefinitions.ReadFit(options, history.Names.ToHashSet());
        BacktestResult backtest = history.Backtest(fit, BacktestDefinitions.Read(options, tables.Read(), token), token);
        if (backtest.Reason is { } reason)
        {
            return Errors.Fail(Code.NotConverged, string.Join('\n', [reason, .. backtest.Events.Take(1)]));
        }

        byte* page = result.Set(backtest.ToJson(), backtest.ToString(), backtest.ToCsv(), html == null ? null : backtest.ToHtml());
        if (html != null)
        {
            *html = page;
        }

        return Code.Ok;
    }

    private static Code Run(
        Work work, PriceSource* prices, TableSources tables, byte* json, nint cancellation, ResultTexts* result, string resultType, byte** html)
    {
        try
        {
            if (!Argument.IsGiven(prices) || !Argument.IsSized(prices, "sc_prices") || !prices->IsUsable() || !tables.AreUsable())
            {
                return Code.Argument;
            }

            return ResearchCall.Refusal(json, result, resultType)
                ?? work(*prices, tables, ResearchCall.Text(json), ref *result, html, ResearchCall.Start(cancellation));
        }
        catch (Exception fault)
        {
            return ResearchCall.CodeOf(fault);
        }
    }
}
