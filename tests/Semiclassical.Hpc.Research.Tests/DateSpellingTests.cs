namespace Semiclassical.Hpc.Research.Tests;

public class DateSpellingTests
{
    [Theory]
    [InlineData("Year", "1950", "1951", "1951-01-01")]
    [InlineData("Date", "1950.09", "1950.1", "1950-10-01")]
    [InlineData("Year;Month", "1950;11", "1950;12", "1950-12-01")]
    [InlineData("Day;Month;Year", "1;2;1950", "2;March;1950", "1950-03-02")]
    [InlineData("Datum", "1. Februar 2021", "3. März 2021", "2021-03-03")]
    [InlineData("Date", "4 janv. 2021", "5 août 2021", "2021-08-05")]
    [InlineData("Fecha", "04-ene-21", "5 de diciembre de 2021", "2021-12-05")]
    [InlineData("Дата", "4 мая 2021 г.", "5 июня 2021 г.", "2021-06-05")]
    [InlineData("Дата", "Январь 2016", "Февраль 2016 г.", "2016-02-01")]
    [InlineData("Data", "styczeń 2016", "2016 październik", "2016-10-01")]
    [InlineData("Date", "Dec '15", "Jan '16", "2016-01-01")]
    [InlineData("Date", "Dec’99", "Jan’00", "2000-01-01")]
    [InlineData("Date", "Jan 4 '16", "5 Jan '16", "2016-01-05")]
    [InlineData("Date", "1st March 2021", "March 22nd, 2021", "2021-03-22")]
    [InlineData("Date", "Aug. 31, 2021", "Sept. 1, 2021", "2021-09-01")]
    [InlineData("Date", "Mar-27-2024", "Mar-28-2024", "2024-03-28")]
    [InlineData("Period", "4Q15", "Q1 '16", "2016-01-01")]
    [InlineData("日期", "110/01/04", "110/02/05", "2021-02-05")]
    [InlineData("Month", "Dec-99", "Jan-00", "2000-01-01")]
    [InlineData("Title", "1999 DEC", "2000 FEB", "2000-02-01")]
    [InlineData("Period", "Q1 2020", "Q2 2020", "2020-04-01")]
    [InlineData("Date", "Mon Jan 04 2021", "Tue Jan 05 2021", "2021-01-05")]
    [InlineData("date", "20210104 16:00:00 US/Eastern", "20210105 16:00:00 US/Eastern", "2021-01-05")]
    public void Dates_are_read_as_their_publishers_spell_them(string heading, string first, string second, string expected)
    {
        PriceSeries series = Assert.Single(Tables.Read($"{heading};Gold\n{first};10\n{second};12\n").Series);
        Assert.Equal((expected, 12), (Wording.Date(series.Dates[1]), series.Prices[1]));
    }

    [Fact]
    public void A_row_of_dashes_above_the_dates_names_no_asset() =>
        Assert.Equal("A", Assert.Single(Tables.Read("Date,Open,Close\n,-,-\n2024-01-30,9,10\n2024-01-31,10,11\n").Series).Name);

    [Fact]
    public void A_total_of_compact_dates_is_not_taken_for_a_Unix_time() =>
        Assert.Throws<InvalidProblemException>(() => Tables.Read("Date,Gold\n20240130,10\n20240131,11\n808805000,21\n"));

    [Fact]
    public void A_fraction_of_a_year_is_not_taken_for_a_month() =>
        Assert.Throws<InvalidProblemException>(() => Tables.Read("Date,Gold\n1950.00,10\n1950.08,11\n1950.17,12\n1950.25,11\n"));
}
