using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc.Tests;

public class ResultTextTests
{
    // Merton's weight is 0.04 / (2 × 0.2²), or a half.
    private static readonly Solver Merton = new(new SeparableModel([new("gas", PriceProcess.Lognormal(0.04, 0.2))]), Utility.Crra(2), horizon: 1);

    [Fact]
    public void Results_print_their_holdings_by_name()
    {
        var state = new MarketState(0, [50], 1e5) { Holdings = [1400] };
        Solution solution = Merton.Solve(state);
        Assert.Matches(@"gas +1000\.00 +50\.0%", solution.ToString());
        Assert.Matches("gas +1400 +sell 400 +1000", Merton.Trade(state).ToString());
        Assert.StartsWith("converged (closed-form", solution.Summary.ToString());
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void Failures_print_their_reasons()
    {
        var state = new MarketState(0, [-50], 1e5);
        Assert.Contains("'gas'", Merton.Solve(state).ToString());
        Assert.Contains("'gas'", Merton.Trade(state).ToString());
        Assert.Equal("not-converged: nothing has been solved", default(SolveSummary).ToString());
    }

    [Fact]
    public void A_wide_table_goes_on_below_with_every_number_whole()
    {
        string[] numbers = [.. Enumerable.Range(0, 20).Select(column => $"-{column}234567.89")];
        var report = new TextReport();
        report.Table(["", .. numbers.Select(_ => "heading")], [[new string('株', 50), .. numbers], ["a\u001b[2J", .. numbers]]);
        string text = report.ToString();
        Assert.All(text.Split(Environment.NewLine), line => Assert.InRange(line.Length + line.Count(letter => letter == '株'), 0, 80));
        Assert.All(numbers, number => Assert.Equal(2, text.Split(number).Length - 1));
        Assert.DoesNotContain('\u001b', text);
    }

    [Theory]
    [InlineData(1234567.8, "1234568")]
    [InlineData(-0.012345, "-0.0123")]
    [InlineData(2.5, "2.50")]
    [InlineData(-0.0, "0")]
    [InlineData(1.2345e-7, "1.23e-7")]
    [InlineData(double.NaN, "none")]
    public void Numbers_have_the_digits_asked_for(double value, string expected) => Assert.Equal(expected, Digits.Significant(value, digits: 3));
}
