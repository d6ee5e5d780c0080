using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>Rewrites dates in the spelling that <see cref="DateReader"/> has formats for.</summary>
internal static partial class DateSpelling
{
    // Taiwan counts its years from 1912.
    private const int YearBeforeMinguo = 1911;

    // Czech, Danish, Dutch, English, French, German, Italian, Norwegian, Polish, Portuguese, Russian, Spanish, Swedish, Turkish and
    // Ukrainian. The Slavic languages name a month one way after a day, and another way alone.
    private static readonly string[] MonthsInOtherWords =
    [
        "januar januari janvier janv jänner jän gennaio gen enero ene janeiro ocak oca "
            + "stycznia styczeń sty ledna leden января январь янв січня січень",
        "februar februari février févr fév febbraio febrero fevereiro fev şubat şub "
            + "lutego luty lut února únor февраля февраль фев февр лютого лютий",
        "märz mär mrz marts maart mrt mars marzo março mart "
            + "marca marzec března březen марта март мар березня березень",
        "avril avr aprile abril abr nisan nis "
            + "kwietnia kwiecień kwi dubna duben апреля апрель апр квітня квітень",
        "mai maj mei maggio mag mayo maio mayıs "
            + "maja května květen мая май травня травень",
        "juni juin giugno giu junio junho haziran haz "
            + "czerwca czerwiec cze června červen июня июнь июн червня червень",
        "juli juillet juil luglio lug julio julho temmuz tem "
            + "lipca lipiec lip července červenec июля июль июл липня липень",
        "augustus augusti août agosto ago ağustos ağu "
            + "sierpnia sierpień sie srpna srpen августа август авг серпня серпень",
        "sept septembre settembre set septiembre setembro eylül eyl "
            + "września wrzesień wrz září сентября сентябрь сен сент вересня вересень",
        "oktober okt octobre ottobre ott octubre outubro out ekim eki "
            + "października październik paź října říjen октября октябрь окт жовтня жовтень",
        "novembre noviembre novembro kasım kas "
            + "listopada listopadu listopad lis ноября ноябрь ноя нояб листопада листопад",
        "dezember dez desember des décembre déc dicembre dic diciembre dezembro aralık ara "
            + "grudnia grudzień gru prosince prosinec декабря декабрь дек грудня грудень",
    ];

    private static readonly FrozenDictionary<string, string> Months = ListMonths().ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The text itself if there is nothing to rewrite.</summary>
    public static string Usual(string text)
    {
        text = ZoneName().Replace(text, "");
        text = Ordinal().Replace(text, "");
        text = ApostropheYear().Replace(text, year => $" {InFull(year.Groups["year"].Value)}");
        text = QuarterFirst().Replace(text, date => $"{InFull(date.Groups["year"].Value)}Q{date.Groups["quarter"]}");
        text = MinguoYear().Replace(text, year => $"{int.Parse(year.Value, CultureInfo.InvariantCulture) + YearBeforeMinguo}");
        return NamedMonth().Replace(text, InEnglish);
    }

    private static int InFull(string year) => CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(int.Parse(year, CultureInfo.InvariantCulture));

    private static string InEnglish(Match date) => Months.TryGetValue(date.Groups["month"].Value, out string? month)
        ? $"{date.Groups["day"]} {month} {date.Groups["year"]}".Trim()
        : date.Value;

    private static IEnumerable<KeyValuePair<string, string>> ListMonths()
    {
        DateTimeFormatInfo english = DateTimeFormatInfo.InvariantInfo;
        foreach ((int month, string words) in MonthsInOtherWords.Index())
        {
            string usual = english.AbbreviatedMonthNames[month];
            foreach (string word in words.Split(' ').Append(english.MonthNames[month]).Append(usual).Distinct(StringComparer.OrdinalIgnoreCase))
            {
                yield return new(word, usual);
            }
        }
    }

    // As in US/Eastern. The time is then taken as written, like any without an offset.
    [GeneratedRegex(@"(?<=:[0-9]{2}) [A-Za-z]+/[A-Za-z_]+$")]
    private static partial Regex ZoneName();

    // As in 1st and 1er.
    [GeneratedRegex(@"(?<=\b[0-9]{1,2})(st|nd|rd|th|er)\b")]
    private static partial Regex Ordinal();

    // As in Jan '16.
    [GeneratedRegex(@" ?['’‘](?<year>[0-9]{2})\b")]
    private static partial Regex ApostropheYear();

    // As in Q1 2016 and 1Q16.
    [GeneratedRegex(@"^(Q(?<quarter>[1-4])|(?<quarter>[1-4])Q)[-/ ]?(?<year>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex QuarterFirst();

    [GeneratedRegex(@"^1[0-9]{2}(?=/[0-9]{2}/[0-9]{2}$)")]
    private static partial Regex MinguoYear();

    // As in 3. März 2021, 3 de marzo de 2021, 03-mar-21 and mars 2021; Sept. 3, 2021 and Mar-03-2021; and 2021 mars.
    [GeneratedRegex(
        @"^(((?<day>[0-9]{1,2})[-./ ]+(de )?)?(?<month>\p{L}+)[-./ ]+(de )?(?<year>[0-9]{4}|[0-9]{2})"
        + @"|(?<month>\p{L}+)[-./ ]+(?<day>[0-9]{1,2})[-,/ ]+(?<year>[0-9]{4})"
        + @"|(?<year>[0-9]{4})[-./ ]+(?<month>\p{L}+)\.?)( ?[гр]\.?)?(?=$| [0-9]+:)")]
    private static partial Regex NamedMonth();
}
