using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A problem file, with the flags that change it and bring its state up to date.</summary>
internal sealed class ProblemFlags
{
    private readonly Argument<string> file = new("PROBLEM") { Description = "The problem file, or - for standard input." };

    private readonly Option<string> prices = new("--prices")
    {
        Description = "A CSV file of each asset's price now, or a price history whose last row counts; - for standard input.",
    };

    private readonly Option<string> holdings = new("--holdings") { Description = "A CSV file of the units held now; - for standard input." };
    private readonly Terminal terminal;

    public ProblemFlags(Command command, Terminal terminal, ProblemUse use)
    {
        this.terminal = terminal;
        command.Add(file);
        command.Add(prices);
        if (use == ProblemUse.Trade)
        {
            command.Add(holdings);
        }

        foreach (OptionTable table in ProblemDefinitions.Tables.Where(table => Suits(table, use)))
        {
            command.AddFlags(table, changesFile: true, option => use == ProblemUse.Trade || !option.IsForTrades);
        }
    }

    public string FileName(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>The problem as the flags leave it. Its warnings are printed.</summary>
    public Problem Load(ParseResult parsed)
    {
        string?[] paths = [FileName(parsed), parsed.GetValue(prices), parsed.GetValue(holdings)];
        if (paths.Count(path => path == InputFiles.StandardInput) > 1)
        {
            throw new InvalidProblemException("only one file can be read from standard input");
        }

        Problem filed = InputFiles.Read(FileName(parsed), terminal, Problem.Read);
        MarketModel model = filed.Model;
        double[]? freshPrices = Read(parsed, prices, (stream, path) => StateFile.ReadPrices(stream, Path.GetFileNameWithoutExtension(path), model));
        double[]? held = Read(parsed, holdings, (stream, _) => StateFile.ReadHoldings(stream, model));

        ProblemDraft draft = ProblemDefinitions.Change(ProblemDraft.Of(filed), parsed.Options());
        Problem problem = (draft with { Prices = freshPrices ?? draft.Prices, Holdings = held ?? draft.Holdings }).Build(model);
        Report.Warn(parsed, problem.Warnings);
        return problem;
    }

    private static bool Suits(OptionTable table, ProblemUse use) => use switch
    {
        ProblemUse.Unconstrained => table != CostDefinitions.Table && table != LimitDefinitions.Table,
        ProblemUse.Solve => table != CostDefinitions.Table,
        _ => true,
    };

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
