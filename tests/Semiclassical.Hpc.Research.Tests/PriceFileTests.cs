namespace Semiclassical.Hpc.Research.Tests;

public class PriceFileTests
{
    [Theory]
    [InlineData("Date,A\n2024-01-12,1200.5\n2024-01-15,9.25\n")]
    [InlineData("DATE,OPEN,HIGH,LOW,CLOSE\r\n2024-01-12,1,2,3,1200.5\r\n2024-01-15,1,2,3,9.25")]
    [InlineData("Date,Close,Adj Close\n2024-01-12,1,1200.5\n2024-01-13,null,null\n2024-01-15,1,9.25")]
    [InlineData("Prices\n\"Date\",\"A\",\n\"01/15/2024\",\"$9.25\",\n\"01/12/2024\",\"1,200.5\",\nEnd")]
    [InlineData("Date;A\n12.01.2024;1.200,5\n15.01.2024;9,25\n")]
    public void Each_layout_reads_as_its_clean_twin(string text)
    {
        PriceSeries series = Assert.Single(PriceFile.Read(text, "A", [], DateOrder.Auto));
        Assert.Equal("A", series.Name);
        Assert.Equal([new DateTime(2024, 1, 12), new DateTime(2024, 1, 15)], series.Dates);
        Assert.Equal([1200.5, 9.25], series.Prices);
    }

    [Theory]
    [InlineData("Date,A\n01/02/2024,1\n01/03/2024,2\n", "--date-order")]
    [InlineData("Date,A\n2024-01-02,1\n2024-01-03,x\n", "line 3")]
    [InlineData("Date,A\n2024-01-02,1\n2024-01-02,2\n", "same date")]
    [InlineData("Date,A,B\n2024-01-02,1,2\n2024-01-03,2\n", "line 3")]
    [InlineData("Date,A\n2024-01-02,1\n2024-02-30,2\n", "line 3")]
    [InlineData("Date;A\n2024-01-02;1,234\n", "decimals or thousands")]
    [InlineData("", "header")]
    public void What_cannot_be_read_is_named(string text, string named) =>
        Assert.Contains(named, Assert.Throws<InvalidProblemException>(() => PriceFile.Read(text, "A", [], DateOrder.Auto)).Message);
}
