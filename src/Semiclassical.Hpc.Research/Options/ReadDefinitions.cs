using System.Globalization;
using System.Text.Json;

namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options that say what to take from price files.</summary>
internal sealed class ReadDefinitions : Definitions<ReadOptions>
{
    /// <summary>A heading, or a place counted from 1.</summary>
    public static ValueForm<string?> Column { get; } = new WordForm<string?>("column", ReadColumn);

    private static ValueForm<DateOnly?> Date { get; } = new WordForm<DateOnly?>("date", field => ReadDate(field));

    public static OptionDefinition<ReadOptions, string?> PriceColumn { get; } = Define("priceColumn", "--price-column", Column,
        "The heading of a quote's price, or its place counted from 1.",
        read => read.PriceColumn, (read, column) => read with { PriceColumn = column });

    public static OptionDefinition<ReadOptions, DateOrder> DateOrder { get; } = Define("dateOrder", "--date-order", Forms.Choice<DateOrder>(),
        "auto, day-first or month-first.",
        read => read.DateOrder, (read, order) => read with { DateOrder = order });

    public static OptionDefinition<ReadOptions, DecimalMark> Decimal { get; } = Define("decimal", "--decimal", Forms.Choice<DecimalMark>(),
        "The decimal mark: auto, point or comma.",
        read => read.DecimalMark, (read, mark) => read with { DecimalMark = mark });

    public static OptionDefinition<ReadOptions, string?> Encoding { get; } = Define("encoding", "--encoding", Forms.Text,
        "The files' encoding, such as windows-1250.",
        read => read.Encoding, (read, name) => read with { Encoding = name });

    public static OptionDefinition<ReadOptions, string?> Sheet { get; } = Define("sheet", "--sheet", Forms.Text,
        "The sheet to read of an Excel workbook.",
        read => read.Sheet, (read, name) => read with { Sheet = name });

    public static OptionTable<ReadOptions> Table { get; } = new("Reading prices", new(),
    [
        Define("assets", "--assets", Forms.Names,
            "The assets to keep.",
            read => read.Assets, (read, names) => read with { Assets = names }),

        Define("signals", "--signals", Forms.Names,
            "Columns that forecast the others and are not traded. For a linear or log-linear model.",
            read => read.Signals, (read, names) => read with { Signals = names }),

        Define("from", "--from", Date,
            "The first date to use, as 2024-01-31.",
            read => read.From, (read, date) => read with { From = date }),

        Define("to", "--to", Date,
            "The last date to use.",
            read => read.To, (read, date) => read with { To = date }),

        Define("returns", "--returns", Forms.Choice<ReturnKind>(),
            "Read the numbers as returns: none, simple, percent, gross or log.",
            read => read.Returns, (read, kind) => read with { Returns = kind }),

        Define("invert", "--invert", Forms.Names,
            "Exchange rates to turn upside down, or all.",
            read => read.Invert, (read, names) => read with { Invert = names }),

        Define("repeats", "--repeats", Forms.Choice<RepeatRule>(),
            "For several prices at one time: refuse, or keep the last.",
            read => read.Repeats, (read, rule) => read with { Repeats = rule }),

        Define("resample", "--resample", new WordForm<TimeSpan?>("length", field => ReadLength(field)),
            "Keep the last price of each interval, such as 30s, 5min, 1h or 1d.",
            read => read.Resample, (read, length) => read with { Resample = length }),

        PriceColumn,

        Define("dividendColumn", "--dividend-column", Column,
            "The same for its dividends.",
            read => read.DividendColumn, (read, column) => read with { DividendColumn = column }),

        Define("dividends", "--dividends", Forms.Choice<DividendRule>(),
            "Whether dividends are paid on top of the prices: auto, paid or included.",
            read => read.Dividends, (read, rule) => read with { Dividends = rule }),

        Define("splitColumn", "--split-column", Column,
            "The column of a quote's splits, where 2 means two shares for one.",
            read => read.SplitColumn, (read, column) => read with { SplitColumn = column }),

        Define("splits", "--splits", Forms.Choice<AdjustmentRule>(),
            "Whether to adjust the prices for that column: auto, apply or ignore.",
            read => read.Splits, (read, rule) => read with { Splits = rule }),

        Define("rolls", "--rolls", Forms.Choice<AdjustmentRule>(),
            "Whether to adjust a future's prices where its contract changes: auto, apply or ignore.",
            read => read.Rolls, (read, rule) => read with { Rolls = rule }),

        DateOrder,
        Decimal,
        Encoding,
        Sheet,
    ]);

    private static string ReadColumn(Field field) =>
        field.Value.ValueKind == JsonValueKind.Number ? field.Integer().ToString(CultureInfo.InvariantCulture) : field.Text();

    private static DateOnly ReadDate(Field field) => DateOnly.TryParseExact(field.Text(), "yyyy-M-d", out DateOnly date)
        ? date
        : throw Require.Invalid($"{field.Path} must be a date such as 2024-01-31, not '{field.Text()}'");

    private static TimeSpan ReadLength(Field field)
    {
        string text = field.Text();
        string digits = string.Concat(text.TakeWhile(char.IsAsciiDigit));
        TimeSpan? unit = text[digits.Length..] switch
        {
            "s" => TimeSpan.FromSeconds(1),
            "min" => TimeSpan.FromMinutes(1),
            "h" => TimeSpan.FromHours(1),
            "d" => TimeSpan.FromDays(1),
            _ => null,
        };
        return unit is { } length && digits.Length is > 0 and <= 5
            ? length * int.Parse(digits, CultureInfo.InvariantCulture)
            : throw Require.Invalid($"{field.Path} must be a whole number and a unit, such as 30s, 5min, 1h or 1d, not '{text}'");
    }
}
