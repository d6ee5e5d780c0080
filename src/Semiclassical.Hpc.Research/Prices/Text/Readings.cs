namespace Semiclassical.Hpc.Research;

/// <summary>
/// A file's dates and numbers can each be read two ways. One pass reads the whole file one way, so that no row differs
/// from its neighbours, and notes whether the other way is ruled out or would change anything.
/// </summary>
internal sealed class Readings(DateOrder order, DecimalMark mark, bool numericDates)
{
    private readonly DateReader dates = new(order, numericDates);
    private readonly DateReader otherDates = new(Other(order), numericDates);

    public DecimalMark Mark => mark;

    public Doubt DateDoubt { get; } = new();

    public Doubt NumberDoubt { get; } = new();

    public bool SawShortYear => dates.SawShortYear;

    private static DateOrder Other(DateOrder order) => order == DateOrder.DayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;

    private static DecimalMark Other(DecimalMark mark) => mark == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;

    public static string DescribeDoubtfulMark(string number) =>
        $"the mark in '{number}' could separate decimals or thousands; say which is the decimal mark with --decimal";

    public DateTimeOffset? Date(ReadOnlySpan<char> cell)
    {
        DateTimeOffset? date = dates.Read(cell);
        if (!DateDoubt.IsSettled && (date is null || !dates.LastWasPlain))
        {
            DateDoubt.Weigh(date, otherDates.Read(cell), cell);
        }

        return date;
    }

    public double? Number(ReadOnlySpan<char> cell)
    {
        double? number = NumberReader.Read(cell, mark);
        if (!NumberDoubt.IsSettled)
        {
            NumberDoubt.Weigh(number, NumberReader.Read(cell, Other(mark)), cell);
        }

        return number;
    }

    internal sealed class Doubt
    {
        /// <summary>Some cell can be read only this way.</summary>
        public bool IsSettled { get; private set; }

        /// <summary>Some cell can be read only the other way.</summary>
        public bool IsWrong { get; private set; }

        /// <summary>A cell whose two readings differ, unless the doubt is settled.</summary>
        public string? Example { get; private set; }

        public void Weigh<T>(T? value, T? other, ReadOnlySpan<char> cell)
            where T : struct
        {
            IsSettled = value is not null && other is null;
            IsWrong |= value is null && other is not null;
            Example = IsSettled ? null : Example ?? (Nullable.Equals(value, other) ? null : cell.ToString());
        }
    }
}
