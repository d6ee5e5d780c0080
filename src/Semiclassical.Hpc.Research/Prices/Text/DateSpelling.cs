using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>Rewrites dates in the spelling that <see cref="DateReader"/> has formats for.</summary>
internal static partial class DateSpelling
{
    // Taiwan counts its years from 1912.
    private const int YearBeforeMinguo = 1911;

    // Danish, Dutch, English, French, German, Italian, Norwegian, Polish, Portuguese, Russian, Spanish, Swedish and Turkish.
    private static readonly string[] MonthsInOtherWords =
    [
        "januar januari janvier janv jänner jän gennaio gen enero ene janeiro stycznia sty января янв ocak oca",
        "februar februari février févr fév febbraio febrero fevereiro fev lutego lut февраля фев февр şubat şub",
        "märz mär mrz marts maart mrt mars marzo março marca марта мар mart",
        "avril avr aprile abril abr kwietnia kwi апреля апр nisan nis",
        "mai maj mei maggio mag mayo maio maja мая май mayıs",
        "juni juin giugno giu junio junho czerwca cze июня июн haziran haz",
        "juli juillet juil luglio lug julio julho lipca lip июля июл temmuz tem",
        "augustus augusti août agosto ago sierpnia sie августа авг ağustos ağu",
        "sept septembre settembre set septiembre setembro września wrz сентября сен сент eylül eyl",
        "oktober okt octobre ottobre ott octubre outubro out października paź октября окт ekim eki",
        "novembre noviembre novembro listopada lis ноября ноя нояб kasım kas",
        "dezember dez desember des décembre déc dicembre dic diciembre dezembro grudnia gru декабря дек aralık ara",
    ];

    private static readonly FrozenDictionary<string, string> Months = ListMonths().ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The text itself if there is nothing to rewrite.</summary>
    public static string Usual(string text)
    {
        text = ZoneName().Replace(text, "");
        text = QuarterFirst().Replace(text, "${year}${quarter}");
        text = MinguoYear().Replace(text, year => $"{int.Parse(year.Value, CultureInfo.InvariantCulture) + YearBeforeMinguo}");
        return DayMonthYear().Replace(text, InEnglish);
    }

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

    [GeneratedRegex(@"^(?<quarter>Q[1-4])[-/ ]?(?<year>[0-9]{4})$")]
    private static partial Regex QuarterFirst();

    [GeneratedRegex(@"^1[0-9]{2}(?=/[0-9]{2}/[0-9]{2}$)")]
    private static partial Regex MinguoYear();

    // As in 3. März 2021, 3 de marzo de 2021, 03-mar-21 and mars 2021.
    [GeneratedRegex(@"^((?<day>[0-9]{1,2})[-./ ]+(de )?)?(?<month>\p{L}+)[-./ ]+(de )?(?<year>[0-9]{4}|[0-9]{2})( г\.)?(?=$| [0-9]+:)")]
    private static partial Regex DayMonthYear();
}
