using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads the model of a problem file.</summary>
internal static class ModelReader
{
    public static MarketModel Read(Field model) =>
        ReadDynamics(model).WithYields(model["assets"].Items().Select(asset => asset.Optional("yield")?.Number() ?? 0));

    private static MarketModel ReadDynamics(Field model)
    {
        string type = model.Only("type", "assets", "correlation", "intercept", "reversion", "covariance")["type"].Text();
        Field[] assets = model["assets"].Items();
        int n = assets.Length;
        if (type == "separable")
        {
            return new SeparableModel([.. assets.Select(ReadAsset)], model.Only("type", "assets", "correlation").Optional("correlation")?.Square(n));
        }

        if (type is not ("linear" or "log-linear"))
        {
            throw Require.Invalid($"model.type must be one of separable, linear, log-linear, not '{type}'");
        }

        model.Only("type", "assets", "intercept", "reversion", "covariance");
        Func<string[], double[], double[,], double[,], LinearModel> create = type == "linear" ? LinearModel.InPrices : LinearModel.InLogPrices;
        return create([.. assets.Select(asset => asset.Only("name", "yield")["name"].Text())], model["intercept"].Numbers(n), model["reversion"].Square(n), model["covariance"].Square(n));
    }

    private static Asset ReadAsset(Field asset)
    {
        string? name = asset.Optional("name")?.Text();
        try
        {
            ProcessKind kind = asset.Only("name", "process", "yield", "drift", "speed", "level", "volatility", "elasticity")["process"].Choice<ProcessKind>();
            asset.Only(["name", "process", "yield", .. Spelling.Parameters(kind)]);
            double[] p = [.. Spelling.Parameters(kind).Select(key => asset[key].Number())];
            return new Asset(asset["name"].Text(), kind switch
            {
                ProcessKind.Lognormal => PriceProcess.Lognormal(p[0], p[1]),
                ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(p[0], p[1], p[2]),
                ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(p[0], p[1], p[2]),
                ProcessKind.Cir => PriceProcess.Cir(p[0], p[1], p[2]),
                ProcessKind.Cev => PriceProcess.Cev(p[0], p[1], p[2]),
                _ => PriceProcess.Ckls(p[0], p[1], p[2], p[3]),
            });
        }
        catch (InvalidProblemException cause) when (name is not null)
        {
            throw new InvalidProblemException($"asset '{name}': {cause.Message}", cause);
        }
    }
}
