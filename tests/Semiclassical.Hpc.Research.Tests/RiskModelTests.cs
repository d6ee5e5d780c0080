namespace Semiclassical.Hpc.Research.Tests;

public sealed class RiskModelTests : IDisposable
{
    // In another order than the prices, with an asset that has none and a covariance in another order than the exposures.
    private const string Exposures = "ticker,market,size\ncoal,0.8,-1\noil,1,1\ngas,1.2,0.5\ncarbon,1,0\npower,1.1,2\n";
    private const string Covariance = ",size,spare,market\nsize,0.01,0,0.002\nspare,0,1,0\nmarket,0.002,0,0.04\n";
    private const string Specific = "asset,risk\ngas,0.2\npower,0.1\ncoal,0.15\ncarbon,0.25\noil,0.3\n";

    private const string ExposureList =
        "asset,factor,exposure\ncoal,market,0.8\ncoal,size,-1\ngas,market,1.2\ngas,size,0.5\ncarbon,market,1\npower,market,1.1\npower,size,2\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(Exposures, Covariance, Specific)]
    [InlineData(ExposureList, "factor 1,factor 2,covariance\nmarket,market,0.04\nmarket,size,0.002\nsize,size,0.01", Specific)]
    [InlineData(Exposures, "factor;market;size\nmarket;0,04;\nsize;0,002;0,01", "gas,20%\npower,10%\ncoal,15%\ncarbon,25%")]
    [InlineData(Exposures, Covariance, ",0\ngas,0.2\npower,0.1\ncoal,0.15\ncarbon,0.25")]
    public void A_vendors_files_are_matched_by_name_in_any_layout(string exposures, string covariance, string specific)
    {
        FitResult fit = Fit(exposures, covariance, specific);
        var model = (SeparableModel)Problem.Parse(fit.Problem.ToJson()).Model;
        const double Gas = (1.2 * 1.2 * 0.04) + (2 * 1.2 * 0.5 * 0.002) + (0.5 * 0.5 * 0.01) + (0.2 * 0.2);
        const double Coal = (0.8 * 0.8 * 0.04) - (2 * 0.8 * 0.002) + 0.01 + (0.15 * 0.15);
        const double Both = (1.2 * 0.8 * 0.04) + ((0.4 - 1.2) * 0.002) - (0.5 * 0.01);
        Assert.Equal(["gas", "power", "coal", "carbon"], model.AssetNames);
        Assert.Equal(["market", "size"], model.Factors!.Names);
        Assert.Equal(Math.Sqrt(Gas), model.Assets[0].Process.VolatilityAt(1), 1e-12);
        Assert.Equal(Both / Math.Sqrt(Gas * Coal), model.Correlation(0, 2), 1e-12);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void An_asset_that_the_vendor_lacks_is_left_out_aloud_and_other_units_are_noticed()
    {
        FitResult fit = Fit(Exposures, Covariance, "asset,risk\ngas,20\npower,10\ncoal,15");
        Assert.Equal(["gas", "power", "coal"], fit.Problem.Model.AssetNames);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("left out 'carbon'", StringComparison.Ordinal));
        Assert.Contains(fit.Warnings, warning => warning.Contains("must be yearly, and shares"));
    }

    [Theory]
    [InlineData("asset,market,size\ngas,1,\ncoal,1,1", Covariance, Specific, "'gas' has no exposure to 'size'")]
    [InlineData("asset,market,size\ngas,1,high\ncoal,1,1", Covariance, Specific, "line 2, under 'size': 'high' is not a number")]
    [InlineData("asset,market,size\ngas,1,1\ngas,1,2", Covariance, Specific, "'gas' has two numbers under 'market'")]
    [InlineData("asset,market,value\ngas,1,1", Covariance, Specific, "no variance of the factor 'value'")]
    [InlineData(Exposures, ",market,size\nmarket,0.04,0.1\nsize,0.1,0.01", Specific, "factor 'size' contradicts")]
    [InlineData(Exposures, Covariance, "asset,risk\ngas,-0.2", "the specific risk of 'gas' must be positive")]
    [InlineData(Exposures, Covariance, "asset,variance\ngas,0.04", "give them as --specific-variance")]
    [InlineData(Exposures, Covariance, "asset,risk\nGAS,0.2", "none of its assets, such as 'coal'")]
    [InlineData("", Covariance, Specific, "each row must have a name")]
    public void A_fault_names_its_asset_or_factor(string exposures, string covariance, string specific, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => Fit(exposures, covariance, specific)).Message);

    private FitResult Fit(string exposures, string covariance, string specific)
    {
        string Written(string name, string text)
        {
            string path = Path.Combine(folder.FullName, name);
            File.WriteAllText(path, text);
            return path;
        }

        var risk = RiskModel.Load(Written("exposures.csv", exposures), Written("covariance.csv", covariance), Written("specific.csv", specific));
        return new PriceHistory(Paths.Sample, new()).Fit(new("random-walk") { RiskModel = risk });
    }
}
