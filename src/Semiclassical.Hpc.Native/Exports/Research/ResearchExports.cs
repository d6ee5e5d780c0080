using System.Runtime.InteropServices;
using System.Text;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that fit and backtest. No exception may cross the boundary.</summary>
internal static unsafe class ResearchExports
{
    private const int StackBytes = 96 << 10;

    private delegate Code Work(PriceSource prices, TableSources tables, string json, ref ResultTexts result, CancellationToken token);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_fit")]
    public static Code Fit(PriceSource* prices, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunFit, prices, tables: default, json, cancellation, result, "sc_fit_result");

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_backtest")]
    public static Code Backtest(PriceSource* prices, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunBacktest, prices, tables: default, json, cancellation, result, "sc_backtest_result");

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_backtest_with_tables")]
    public static Code BacktestWithTables(
        PriceSource* prices, byte** names, PriceSource** tables, nuint count, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunBacktest, prices, new(names, tables, count), json, cancellation, result, "sc_backtest_result");

    private static Code RunFit(PriceSource prices, TableSources tables, string json, ref ResultTexts result, CancellationToken token)
    {
        Field options = ResearchOptions.Parse(json, FitDefinitions.Tables);
        PriceHistory history = prices.Read(ReadDefinitions.Table.Change(null, options), token);
        FitResult fit = history.Fit(FitDefinitions.Read(options, history.Names.ToHashSet()), token);
        result.Set(fit.Problem.ToJson(), fit.ToJson(), fit.ToString());
        return Code.Ok;
    }

    private static Code RunBacktest(PriceSource prices, TableSources tables, string json, ref ResultTexts result, CancellationToken token)
    {
        Field options = ResearchOptions.Parse(json, BacktestDefinitions.Tables);
        PriceHistory history = prices.Read(ReadDefinitions.Table.Change(null, options), token);
        FitOptions fit = BacktestDefinitions.ReadFit(options, history.Names.ToHashSet());
        BacktestResult backtest = history.Backtest(fit, BacktestDefinitions.Read(options, tables.Read(), token), token);
        if (backtest.Reason is { } reason)
        {
            return Errors.Fail(Code.NotConverged, string.Join('\n', [reason, .. backtest.Events.Take(1)]));
        }

        result.Set(backtest.ToJson(), backtest.ToString(), backtest.ToCsv());
        return Code.Ok;
    }

    private static Code Run(
        Work work, PriceSource* prices, TableSources tables, byte* json, nint cancellation, ResultTexts* result, string resultType)
    {
        try
        {
            if (Refusal(prices, tables, json, result, resultType) is { } refusal)
            {
                return refusal;
            }

            CancellationToken token = CancellationExports.TokenOf(cancellation);
            token.ThrowIfCancellationRequested();
            return work(*prices, tables, Marshal.PtrToStringUTF8((nint)json)!, ref *result, token);
        }
        catch (Exception fault)
        {
            return CodeOf(fault);
        }
    }

    private static Code? Refusal(PriceSource* prices, TableSources tables, byte* json, ResultTexts* result, string resultType)
    {
        bool areUsable = Argument.IsGiven(prices)
            && Argument.IsSized(prices, "sc_prices")
            && prices->IsUsable()
            && tables.AreUsable()
            && Argument.IsGiven(json, "options_json")
            && Argument.IsGiven(result)
            && Argument.IsSized(result, resultType);
        if (!areUsable)
        {
            return Code.Argument;
        }

        return Stack.Has(StackBytes) ? null : Code.Host;
    }

    private static Code CodeOf(Exception fault) => fault switch
    {
        OperationCanceledException => Errors.Fail(Code.Cancelled, "the call was cancelled"),
        IOException or UnauthorizedAccessException => Errors.Fail(Code.Argument, $"prices->paths, or a file in the options: {fault.Message}"),
        _ => Errors.Of(fault),
    };

    /// <summary>The layout of sc_fit_result and of sc_backtest_result: a size, and three texts.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct ResultTexts
    {
        private const int Count = 3;

        private readonly nuint size;
        private byte* first;
        private byte* second;
        private byte* third;

        /// <summary>Copies all the texts to memory from malloc, or else none.</summary>
        public void Set(params ReadOnlySpan<string> texts)
        {
            byte** copies = stackalloc byte*[Count] { null, null, null };
            try
            {
                for (int i = 0; i < Count; i++)
                {
                    copies[i] = Copy(texts[i]);
                }
            }
            catch (OutOfMemoryException)
            {
                NativeMemory.Free(copies[0]);
                NativeMemory.Free(copies[1]);
                throw;
            }

            first = copies[0];
            second = copies[1];
            third = copies[2];
        }

        private static byte* Copy(string text)
        {
            int length = Encoding.UTF8.GetByteCount(text);
            byte* copy = (byte*)NativeMemory.Alloc((nuint)length + 1);
            Encoding.UTF8.GetBytes(text, new Span<byte>(copy, length));
            copy[length] = 0;
            return copy;
        }
    }
}
