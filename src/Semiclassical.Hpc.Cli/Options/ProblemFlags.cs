using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A problem file, with the flags that change it and bring its state up to date.</summary>
internal sealed class ProblemFlags
{
    // Of one file, which may have one for each asset.
    private const int MostWarnings = 5;

    private readonly Argument<string> file = new("PROBLEM") { Description = "The problem file, or - for standard input." };

    private readonly Option<string> prices = new("--prices")
    {
        Description = "A CSV file or workbook of each asset's price now, or a price history whose last row counts; - for standard input.",
    };

    private readonly Option<string> holdings = new("--holdings") { Description = "A CSV file or workbook of what is held now; - for standard input." };
    private readonly Terminal terminal;
    private readonly ProblemUse use;

    public ProblemFlags(Command command, Terminal terminal, ProblemUse use)
    {
        this.terminal = terminal;
        this.use = use;
        command.Add(file);
        command.Add(prices);
        if (use == ProblemUse.Trade)
        {
            command.Add(holdings);
        }

        bool IsWanted(OptionDefinition option) => use == ProblemUse.Trade || !option.IsForTrades;
        foreach (OptionTable table in ProblemDefinitions.Tables.Where(table => Suits(table, use)))
        {
            command.AddFlags(table, changesFile: true, IsWanted);
        }

        command.AddFlags(StateFileDefinitions.Table, suits: IsWanted);
    }

    public string FileName(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>All the files that the command reads.</summary>
    public IEnumerable<string> Paths(ParseResult parsed) =>
        new[] { FileName(parsed), parsed.GetValue(prices), parsed.GetValue(holdings) }.OfType<string>().Concat(FileValues.Paths(parsed));

    /// <summary>The problem as the flags leave it. Its warnings are printed.</summary>
    public Problem Load(ParseResult parsed)
    {
        if (Paths(parsed).Count(path => path == InputFiles.StandardInput) > 1)
        {
            throw new InvalidProblemException("only one file can be read from standard input");
        }

        Problem filed = InputFiles.Read(FileName(parsed), terminal, Problem.Read);
        Field options = parsed.Options();
        Problem problem = ProblemDefinitions.Change(ProblemDraft.Of(filed), options).Build(filed.Model);
        Report.Warn(parsed, problem.Warnings);

        // The holdings are converted and checked at the fresh prices.
        StateFileOptions reading = StateFileDefinitions.Table.Change(null, options);
        problem = Update(parsed, prices, problem, (stream, name) => StateFile.UpdatePrices(problem, stream, name, use == ProblemUse.Trade, reading));
        return Update(parsed, holdings, problem, (stream, _) => StateFile.UpdateHoldings(problem, stream, reading));
    }

    private static bool Suits(OptionTable table, ProblemUse use) => use switch
    {
        ProblemUse.Unconstrained => table != CostDefinitions.Table && table != LimitDefinitions.Table,
        ProblemUse.Solve => table != CostDefinitions.Table,
        _ => true,
    };

    private Problem Update(ParseResult parsed, Option<string> flag, Problem problem, Func<Stream, string, StateReading> read)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return problem;
        }

        try
        {
            StateReading reading = InputFiles.Read(path, terminal, stream => read(stream, Path.GetFileNameWithoutExtension(path)));
            Report.Warn(parsed, Report.Some(reading.Warnings, MostWarnings, $"warnings about {path}"));
            return reading.Problem;
        }
        catch (ArgumentException cause)
        {
            throw new InvalidProblemException($"{flag.Name}: {path}: {cause.Message}", cause);
        }
    }
}
