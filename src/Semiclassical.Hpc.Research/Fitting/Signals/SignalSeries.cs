namespace Semiclassical.Hpc.Research;

/// <summary>Lines signals up with the prices. A signal is taken as it stands, and holds its value until the next is given.</summary>
internal static class SignalSeries
{
    // A signal is coarser than the prices if it gives a value on less than this share of their dates.
    private const double CoarseShare = 0.5;

    /// <summary>Those of the dates on which every signal is known.</summary>
    public static DateTime[] Covered(DateTime[] dates, IEnumerable<PriceSeries> signals)
    {
        DateTime[] covered = dates;
        foreach (PriceSeries signal in signals)
        {
            DateTime[] known = KnownFrom(signal, dates);
            covered = known.Length == 0 ? [] : Array.FindAll(covered, date => date >= known[0]);
            if (covered.Length <= Screening.FewestSteps && dates.Length > Screening.FewestSteps)
            {
                throw new InvalidProblemException(
                    $"the signal '{signal.Name}' is known on only {covered.Length} of the prices' dates; give it earlier values, or leave it out");
            }
        }

        return covered;
    }

    /// <summary>The latest value known on each of some covered dates.</summary>
    public static PriceSeries AsOf(PriceSeries signal, DateTime[] dates)
    {
        DateTime[] known = KnownFrom(signal, dates);
        double Latest(DateTime date)
        {
            int found = Array.BinarySearch(known, date);
            return signal.Prices[found >= 0 ? found : ~found - 1];
        }

        return new(signal.Name, dates, Array.ConvertAll(dates, Latest));
    }

    public static void WarnIfCarried(PriceSeries signal, DateTime[] dates, List<string> warnings)
    {
        DateTime last = signal.Dates[^1];
        TimeSpan usualStep = (last - signal.Dates[0]) / Math.Max(1, signal.Dates.Length - 1);
        if (dates[^1] - last > Screening.MostStepsBehind * usualStep)
        {
            warnings.Add($"the signal '{signal.Name}' stops on {Wording.Date(last)}, so the holdings rest on an old value; end earlier with --to");
        }
        else if (signal.Dates.Count(date => date >= dates[0]) < CoarseShare * dates.Length)
        {
            warnings.Add(
                $"the signal '{signal.Name}' has fewer dates than the prices, so each value holds until the next; "
                + "date each by when it was published, or it will seem to forecast");
        }
    }

    // Beside intraday prices, a day's value may be its close, which is not known until the day is over.
    private static DateTime[] KnownFrom(PriceSeries signal, DateTime[] dates)
    {
        static bool IsWholeDay(DateTime date) => date.TimeOfDay == TimeSpan.Zero;
        bool waitsADay = Array.TrueForAll(signal.Dates, IsWholeDay) && !Array.TrueForAll(dates, IsWholeDay);
        return waitsADay ? Array.ConvertAll(signal.Dates, date => date.AddDays(1)) : signal.Dates;
    }
}
