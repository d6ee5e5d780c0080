using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A problem file, with the flags that bring its state up to date.</summary>
internal sealed class StateFlags
{
    private readonly Option<double?> wealth = new("--wealth") { Description = "The value of cash and holdings together." };

    private readonly Option<string> prices = new("--prices")
    {
        Description = "A CSV file of each asset's price now, or a price history whose last row counts; - for standard input.",
    };

    private readonly Option<string> holdings = new("--holdings") { Description = "A CSV file of the units held now; - for standard input." };
    private readonly ProblemArgument problem;
    private readonly Terminal terminal;

    public StateFlags(Command command, Terminal terminal, bool takesHoldings)
    {
        this.terminal = terminal;
        problem = new(command, terminal);
        command.Add(prices);
        command.Add(wealth);
        if (takesHoldings)
        {
            command.Add(holdings);
        }
    }

    /// <summary>The problem at the state that the flags give, with its costs changed if the command has flags for them.</summary>
    public Problem Load(ParseResult parsed, CostFlags? costs = null)
    {
        string?[] paths = [problem.Path(parsed), parsed.GetValue(prices), parsed.GetValue(holdings)];
        if (paths.Count(path => path == InputFiles.StandardInput) > 1)
        {
            throw new InvalidProblemException("only one file can be read from standard input");
        }

        Problem filed = problem.Load(parsed);
        MarketModel model = filed.Model;
        double[]? freshPrices = Read(parsed, prices, (stream, path) => StateFile.ReadPrices(stream, Path.GetFileNameWithoutExtension(path), model));
        double[]? held = Read(parsed, holdings, (stream, _) => StateFile.ReadHoldings(stream, model));
        var state = new MarketState(filed.State.Time, freshPrices ?? filed.State.Prices, parsed.GetValue(wealth) ?? filed.State.Wealth)
        {
            Holdings = held ?? filed.State.Holdings,
        };
        return new(model, filed.Utility, filed.Horizon, filed.RollingHorizon, state, filed.Rate, filed.Options)
        {
            Limits = filed.Limits,
            Costs = costs?.Read(parsed, filed.Costs) ?? filed.Costs,
        };
    }

    private double[]? Read(ParseResult parsed, Option<string> flag, Func<Stream, string, double[]> read)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return null;
        }

        try
        {
            return InputFiles.Read(path, terminal, stream => read(stream, path));
        }
        catch (ArgumentException cause)
        {
            throw new InvalidProblemException($"{flag.Name}: {path}: {cause.Message}", cause);
        }
    }
}
