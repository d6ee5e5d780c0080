using System.Text;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Every file here is of one book: gas 15,000 at 28.5, power −2,000 at 84 and coal 500 at 109, with a wealth of a million.</summary>
public class HoldingsFileTests
{
    private static readonly Problem Example = Problem.Load(Tables.PathOf("trading.json"));

    [Theory]
    [InlineData("side_column", 500)]
    [InlineData("futures_multiplier", 500)]
    [InlineData("decimal_comma_thousands", 500)]
    [InlineData("decimal_comma_fraction", 12.345)]
    [InlineData("schwab", 500)]
    [InlineData("vanguard", 500)]
    [InlineData("ibkr_statement", 500)]
    [InlineData("fidelity", 500)]
    [InlineData("degiro", 500)]
    [InlineData("two_accounts", 500)]
    [InlineData("title_row", 512.5)]
    [InlineData("total_row", 512.5)]
    [InlineData("trailing_minus", 512.5)]
    public void Brokers_exports_give_the_true_book(string file, double coal)
    {
        Assert.Equal([15000, -2000, coal], Read(Export(file)).Problem.State.Holdings.ToArray());
        Assert.Equal([15000, -2000, coal], StateFile.ReadHoldings(Open(Export(file)), Example.Model));
    }

    [Theory]
    [InlineData("Symbol;B/S;Qty\ngas;B;15000\npower;S;2000\ncoal;B;500")]
    [InlineData("Symbol,Position,Shares\ngas,Long,15000\npower,Short,2000\ncoal,Long,500")]
    [InlineData("Symbol,Qty,Side\ngas,15000,LONG\npower,-2000,SHORT\ncoal,500,LONG")]
    [InlineData("Symbol,Qty,Type\ngas,15000,Margin\npower,2000,Short\ncoal,500,Cash")]
    [InlineData("Symbol,Qty,Term\ngas,15000,Short\npower,-2000,Long\ncoal,500,Short")]
    [InlineData("Symbol,Long,Short\ngas,15000,\npower,1000,3000\ncoal,500,0")]
    [InlineData("Symbol,Qty,Market Value\ngas,15000,427500\npower,2000,(168000)\ncoal,500,54500")]
    [InlineData("Symbol,Qty,Value in EUR\ngas,15000,393300\npower,-2000,154560\ncoal,500,50140")]
    [InlineData("Symbol,Qty,Mult,Value\ngas,150,100,427500\npower,-2000,1,-168000\ncoal,500,,54500")]
    [InlineData("Depot 123;\n\nWKN;Name;Stück;Kurs;Kurswert\nA1;gas;15.000;28,50 €;427.500,00 €\nA2;power;2.000-;84,00 €;168.000,00-\nA3;coal;500;109;54.500\n;Summe;13.500")]
    [InlineData("Symbol,Qty\nEquities\ngas,15000\npower,-2000\nFunds\ncoal,500\nUSD,686000\nSOLD,0\n,13500\nPrices are delayed")]
    [InlineData("Account 1\nSymbol,Qty\ngas,10000\npower,-2000\n\nAccount 2\nSymbol,Qty\ngas,5000\ncoal,500")]
    [InlineData("Account,Symbol,Qty\nA,gas,10000\nB,gas,5000\nTotal,gas,15000\nA,power,-2000\nA,coal,500")]
    [InlineData("Symbol,Acquired,Qty\ngas,2023-01-05,10000\ngas,2023-06-01,5000\npower,2023-01-05,-2000\ncoal,2023-01-05,500")]
    [InlineData("Level,Symbol,Position\nSummary,gas,15000\nLot,gas,9000\nLot,gas,6000\nSummary,power,-2000\nSummary,coal,500")]
    [InlineData("Trades,Header,Symbol,Date/Time,Quantity\nTrades,Data,gas,2024-03-01,70\nP/L,Header,Symbol,Realized\nP/L,Data,gas,9\n"
        + "Open Positions,Header,Symbol,Quantity\nOpen Positions,Data,gas,15000\nOpen Positions,Data,power,-2000\nOpen Positions,Data,coal,500")]
    [InlineData("Positions\ndate,gas,power,coal\n2024-03-28,15000,-2000,500")]
    [InlineData(",0\ngas,15000.0\npower,-2000.0\ncoal,500.0")]
    [InlineData("15000\tgas\n-2000\tpower\n500\tcoal")]
    public void Other_layouts_of_the_same_kinds_give_the_true_book(string text) => Assert.Equal([15000, -2000, 500], Read(text).Problem.State.Holdings.ToArray());

    [Theory]
    [InlineData("money_amounts", HoldingsMeasure.Money, "--holdings-in money")]
    [InlineData("dollar_positions", HoldingsMeasure.Money, "--holdings-in money")]
    [InlineData("allocation", HoldingsMeasure.Weights, "--holdings-in weights")]
    [InlineData("gas,427500\npower,-168000\ncoal,54500", HoldingsMeasure.Money, "--holdings-in money")]
    [InlineData("Symbol,Position\ngas,0.4275\npower,-0.168\ncoal,0.0545", HoldingsMeasure.Weights, "--holdings-in weights")]
    [InlineData("Symbol,Position\ngas,42.75%\npower,-16.8%\ncoal,5.45%", HoldingsMeasure.Weights, "--holdings-in weights")]
    [InlineData("Symbol,Sector,Weight (%)\ngas,x,42.75\npower,x,-16.8\ncoal,x,5.45", HoldingsMeasure.Weights, "--holdings-in")]
    [InlineData("Symbol,Side,Market Value\ngas,long,427500\npower,short,168000\ncoal,long,54500", HoldingsMeasure.Money, "--holdings-in")]
    public void Money_and_weights_are_refused_with_the_option_that_converts_them(string file, HoldingsMeasure measure, string remedy)
    {
        string text = file.Contains('\n') ? file : Export(file);
        Assert.Contains(remedy, Refusal(text));
        Assert.Equal([15000, -2000, 500], Read(text, new() { HoldingsIn = measure }).Problem.State.Holdings.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Lots_need_their_size()
    {
        Assert.Contains("--lot", Refusal(Export("lots")));
        var lots = new Costs { Lot = new(new Dictionary<string, double> { ["coal"] = 100 }, others: 1000) };
        var problem = new Problem(Example.Model, Example.Utility, Example.Horizon, Example.State) { Costs = lots };
        Assert.Equal([15000, -2000, 500], StateFile.UpdateHoldings(problem, Open(Export("lots"))).Problem.State.Holdings.ToArray());
    }

    [Theory]
    [InlineData("Symbol,Quantity,Price,Value\ngas,15,28.5,427500", "15 of 'gas' at 28.5 are worth 427.5, but 'Value' is 427500")]
    [InlineData("Symbol,Quantity,Price\npower,-4000,42", "'power' is priced at 42 here, and at 84")]
    [InlineData("Symbol,Quantity,Side\ngas,-5,long", "marked 'long', but its holding is negative")]
    [InlineData("Symbol,Quantity,Side\ngas,5,2", "must be long or short")]
    [InlineData("Symbol,Quantity,Side,Value\ngas,10,long,-285", "its value is negative")]
    [InlineData("Date,Account,Symbol,Quantity\n2024-03-27,A,gas,1\n2024-03-28,B,gas,2", "given twice")]
    [InlineData("Account,Symbol,Quantity\nA,gas,1\nA,gas,1", "given twice")]
    [InlineData("Symbol,Strike,Quantity\ngas,,100\ngas,30,2", "'gas option' is not an asset")]
    [InlineData("Symbol,Quantity\nGAS,100", "it has 'gas'")]
    [InlineData("Symbol,Quantity\ngas,100\n,7", "line 3 has a holding of 7, but no asset's name")]
    [InlineData("Symbol,Quantity\ngas,100\nTotal World Fund,7", "line 3: 'Total World Fund'")]
    [InlineData("Symbol,Quantity\n**gas**,100", "it has 'gas'")]
    [InlineData("Symbol,Quantity,Price\nCASH,100,52.1", "'CASH' is not an asset")]
    [InlineData("Symbol,Quantity\ngas,1\noil,15K", "'oil' is not an asset")]
    [InlineData("units\n15000\n-2000", "no column holds units")]
    [InlineData("Symbol,Quantity\ngas,#DIV/0!", "must be a finite number")]
    [InlineData("Symbol,Quantity\ngas,15K", "must be a finite number")]
    [InlineData("Symbol;Quantity\ngas;15.000", "--decimal")]
    [InlineData("Symbol,Last Price\ngas,28.5", "no column holds units")]
    [InlineData("Kod,Ad,Adet\nx,gas,5", "--holdings-column")]
    public void What_is_in_doubt_is_refused_with_its_cause(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void Options_name_the_columns_and_settle_the_doubts()
    {
        Assert.Equal(5, Read("Kod,Ad,Adet\nx,gas,5", new() { HoldingsColumn = "adet" }).Problem.State.Holdings[0]);
        Assert.Equal(5, Read("power,gas,5", new() { AssetColumn = "2", HoldingsColumn = "3" }).Problem.State.Holdings[0]);
        Assert.Equal(15000, Read("Symbol;Quantity\ngas;15.000", new() { DecimalMark = DecimalMark.Comma }).Problem.State.Holdings[0]);
        StateReading insisted = Read("Symbol,Quantity,Value\ngas,15,427500", new() { HoldingsIn = HoldingsMeasure.Units });
        Assert.Equal(15, insisted.Problem.State.Holdings[0]);
        Assert.Contains("'Value' is 427500", Assert.Single(insisted.Warnings));
    }

    [Theory]
    [InlineData("OLDCO.ESC")]
    [InlineData("all")]
    public void A_position_outside_the_model_is_passed_over_only_when_asked(string ignored)
    {
        Assert.Contains("--ignore-assets", Refusal(Export("untradable_extra")));
        StateReading reading = Read(Export("untradable_extra"), new() { IgnoreAssets = [ignored] });
        Assert.Equal([15000, -2000, 500], reading.Problem.State.Holdings.ToArray());
        Assert.Contains("'OLDCO.ESC'", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void An_asset_that_only_another_table_names_is_warned_of() =>
        Assert.Contains("name 'coal'", Assert.Single(Read("Symbol,Qty,Note\ngas,1,\nSymbol,Realised,Note\ncoal,5,").Warnings));

    [Fact]
    public void Headings_alone_are_a_book_that_holds_nothing() => Assert.Equal([0, 0, 0], Read("asset,units\n").Problem.State.Holdings.ToArray());

    [Fact]
    public void A_workbook_of_several_sheets_needs_one_named()
    {
        StateReading From(string? sheet) =>
            StateFile.UpdateHoldings(Example, new MemoryStream(File.ReadAllBytes(Tables.PathOf("workbook.xlsx"))), new() { Sheet = sheet });
        Assert.Contains("--sheet", Assert.Throws<InvalidProblemException>(() => From(null)).Message);
        Assert.Equal([15000, -2000, 500], From("held").Problem.State.Holdings.ToArray());
    }

    private static MemoryStream Open(string text) => new(Encoding.UTF8.GetBytes(text));

    private static string Export(string name) => File.ReadAllText(Tables.PathOf($"holdings/held_{name}.csv"));

    private static StateReading Read(string text, StateFileOptions? options = null) => StateFile.UpdateHoldings(Example, Open(text), options);

    private static string Refusal(string text) => Assert.Throws<InvalidProblemException>(() => Read(text)).Message;
}
