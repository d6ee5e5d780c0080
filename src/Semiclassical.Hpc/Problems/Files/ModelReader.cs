using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads the model of a problem file.</summary>
internal static class ModelReader
{
    private static readonly string[] AssetKeys = ["name", "process", "yield"];

    public static MarketModel Read(Field model)
    {
        model.Only("type", "assets", "correlation", "factors", "intercept", "reversion", "covariance", "drift", "diffusion");
        string type = model["type"].Text();
        Field[] assets = model["assets"].Items();
        MarketModel.CheckCount(assets.Length, model.Optional("factors") is null ? Capacity.DenseAssets : Capacity.Assets);
        MarketModel dynamics = type switch
        {
            "separable" => ReadSeparable(model, assets),
            "linear" => ReadLinear(model, assets, isLogarithmic: false),
            "log-linear" => ReadLinear(model, assets, isLogarithmic: true),
            "general" => ReadGeneral(model, assets),
            _ => throw Require.Invalid($"model.type must be one of separable, linear, log-linear, general, not '{type}'"),
        };
        return dynamics.WithYields(assets.Select(asset => asset.Optional("yield")?.Number() ?? 0));
    }

    private static SeparableModel ReadSeparable(Field model, Field[] assets)
    {
        model.Only("type", "assets", "correlation", "factors");
        Asset[] read = [.. assets.Select(ReadAsset)];
        if (model.Optional("factors") is not { } factors)
        {
            return new(read, model.Optional("correlation")?.Square(assets.Length));
        }

        return model.Optional("correlation") is null
            ? SeparableModel.FromFactors(read, FactorsSection.Read(factors, read))
            : throw Require.Invalid($"model.factors gives the correlation, so model.correlation must be left out");
    }

    private static LinearModel ReadLinear(Field model, Field[] assets, bool isLogarithmic)
    {
        model.Only("type", "assets", "intercept", "reversion", "covariance");
        string[] names = ReadNames(assets);
        string[] signals = ReadSignals(assets);
        double[] intercept = model["intercept"].Numbers(assets.Length);
        double[,] reversion = model["reversion"].Square(assets.Length);
        double[,] covariance = model["covariance"].Square(assets.Length);
        return isLogarithmic
            ? LinearModel.InLogPrices(names, intercept, reversion, covariance, signals)
            : LinearModel.InPrices(names, intercept, reversion, covariance, signals);
    }

    private static GeneralModel ReadGeneral(Field model, Field[] assets)
    {
        model.Only("type", "assets", "drift", "diffusion");
        string[] names = ReadNames(assets);
        IEnumerable<string> drift = model["drift"].Items(assets.Length).Select(ReadFormula);
        IEnumerable<IEnumerable<string>> diffusion = model["diffusion"].Items(assets.Length).Select(row => row.Items().Select(ReadFormula));
        return GeneralModel.FromFormulas(names, drift, diffusion, ReadSignals(assets));
    }

    private static string[] ReadNames(Field[] assets) => [.. assets.Select(asset => asset.Only("name", "yield", "traded")["name"].Text())];

    private static string[] ReadSignals(Field[] assets) => [.. assets.Where(asset => !IsTraded(asset)).Select(asset => asset["name"].Text())];

    private static bool IsTraded(Field asset) => asset.Optional("traded")?.Value.ValueKind switch
    {
        null or JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Require.Invalid($"{asset["traded"].Path} must be true or false"),
    };

    // A bare number is the simplest formula.
    private static string ReadFormula(Field formula) =>
        formula.Value.ValueKind == JsonValueKind.Number ? formula.Value.GetRawText() : formula.Text();

    private static Asset ReadAsset(Field asset)
    {
        string? name = asset.Optional("name")?.Text();
        try
        {
            PriceProcess process = ReadProcess(asset);
            return new Asset(asset["name"].Text(), process);
        }
        catch (InvalidProblemException cause) when (name is not null)
        {
            throw new InvalidProblemException($"asset '{name}': {cause.Message}", cause);
        }
    }

    private static PriceProcess ReadProcess(Field asset)
    {
        if (asset.Optional("traded") is { } traded)
        {
            throw Require.Invalid($"{traded.Path}: a separable model has no signals; use a linear, log-linear or general one");
        }

        asset.Only([.. AssetKeys, "drift", "speed", "level", "volatility", "elasticity", "typicalPrice"]);
        ProcessKind kind = Spelling.ParseProcess(asset["process"].Text(), asset["process"].Path);
        asset.Only([.. AssetKeys, .. Spelling.Parameters(kind)]);

        double Number(string key) => asset[key].Number();
        double? Stated(string key) => asset.Optional(key)?.Number();
        return kind switch
        {
            ProcessKind.Lognormal => PriceProcess.Lognormal(Stated("drift"), Stated("volatility")),
            ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(Number("speed"), Number("level"), Number("volatility")),
            ProcessKind.ExponentialOu when Stated("volatility") is null => PriceProcess.ExponentialOu(Number("speed"), Number("level")),
            ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(Number("speed"), Number("level"), Number("volatility")),
            ProcessKind.Cir => PriceProcess.Cir(Number("speed"), Number("level"), Number("volatility")),
            ProcessKind.Cev => PriceProcess.Cev(Number("drift"), Number("volatility"), Number("elasticity")),
            ProcessKind.Ckls => PriceProcess.Ckls(Number("speed"), Number("level"), Number("volatility"), Number("elasticity")),
            _ => CustomProcess.Parse(
                ReadFormula(asset["drift"]), ReadFormula(asset["volatility"]), asset.Optional("typicalPrice")?.Number(), $"{asset.Path}."),
        };
    }
}
