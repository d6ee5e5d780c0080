using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>Turns a file's positions into units, and holds those to all else that is known of them.</summary>
/// <param name="problem">Gives the prices, the wealth and the lots. Without it, the file is held only to its own prices.</param>
internal sealed class UnitsHeld(MarketModel model, Problem? problem, StateFileOptions options, List<string> warnings)
{
    // A value in another currency, or of another day, may be off by this factor.
    private const double FairFactor = 1.4;

    // As multiples of wealth: a book of units that is larger may be one of money, and fractions that are smaller may be weights.
    private const double LargestBook = 10;
    private const double SmallestBook = 0.02;

    private readonly Dictionary<string, int> places = model.AssetNames.Index().ToDictionary(asset => asset.Item, asset => asset.Index);

    /// <summary>In the model's order.</summary>
    /// <exception cref="InvalidProblemException">It is in doubt what the numbers count; the message names the option that settles it.</exception>
    public double[] From(Position[] positions)
    {
        if (options.HoldingsIn == HoldingsMeasure.Auto)
        {
            Array.ForEach(positions, RefuseOtherMeasures);
            DoubtMeasure(Array.FindAll(positions, IsVague));
        }

        double[] held = new double[model.Count];
        foreach (Position position in positions)
        {
            double units = Signed(position, Convert(position));
            CheckWorth(position, units);
            held[places[position.Name]] += units;
        }

        return held;
    }

    private static void RefuseOtherMeasures(Position position)
    {
        HoldingsColumns columns = position.Columns;
        string heading = columns.SizeHeading;
        if (position.SizeText.Contains('%') || ListHeadings.IsOfWeights(heading))
        {
            throw NotUnits(position, "shares of wealth", HoldingsMeasure.Weights);
        }

        bool hasCurrency = NumberReader.IsNumber(position.SizeText) && NumberReader.CurrencyOf(position.SizeText) is not null;
        if (hasCurrency || ListHeadings.IsOfMoney(heading))
        {
            throw NotUnits(position, "money", HoldingsMeasure.Money);
        }

        if (ListHeadings.PriceRank(heading) >= 0 || Headings.Mentions(heading, "price") || ListHeadings.IsOfOtherFigures(heading))
        {
            throw new InvalidProblemException($"no column holds units, unless '{heading}' does; if so, use --holdings-in units");
        }
    }

    private static InvalidProblemException NotUnits(Position position, string what, HoldingsMeasure measure)
    {
        string under = position.Columns.SizeHeading is [_, ..] heading ? $" under '{heading}'" : "";
        return new($"no column holds units: numbers such as {Wording.Short(position.SizeText)}{under} look like {what}; "
            + $"convert them with --holdings-in {Spelling.Of(measure)}, or take them as they stand with --holdings-in units");
    }

    // Neither the heading nor a value says that the number counts units.
    private static bool IsVague(Position position) =>
        !position.Columns.SizeIs(ListHeadings.Units) && !position.Columns.SizeIs(ListHeadings.Contracts)
        && position.Values.Length == 0 && !position.IsBlank;

    private void DoubtMeasure(Position[] vague)
    {
        if (vague.Length == 0)
        {
            return;
        }

        if (problem is { State.Wealth: > 0 and var wealth })
        {
            double total = vague.Sum(position => Math.Abs(position.Size()));
            double book = vague.Sum(position => Math.Abs(position.Size() * PriceOf(position)!.Value)) / wealth;
            if (book > LargestBook && total < LargestBook * wealth)
            {
                throw NotUnits(vague[0], Invariant($"money, since as units they are worth {book:F0} times the wealth"), HoldingsMeasure.Money);
            }

            if (book < SmallestBook && total < LargestBook && vague.Any(position => !double.IsInteger(position.Size())))
            {
                throw NotUnits(vague[0], "shares of wealth", HoldingsMeasure.Weights);
            }
        }

        if (vague[0].Columns is { SizeHeading: [_, ..] heading } columns && !columns.SizeIs(ListHeadings.Positions))
        {
            warnings.Add($"the numbers under '{heading}' are taken as units; --holdings-in says what they are");
        }
    }

    private double Convert(Position position)
    {
        double size = position.Size();
        return size == 0 ? 0 : options.HoldingsIn switch
        {
            HoldingsMeasure.Units => size,
            HoldingsMeasure.Money => size / PriceToConvertAt(position, position.Price),
            HoldingsMeasure.Weights => WeightOf(position) * problem!.State.Wealth / PriceToConvertAt(position, ownPrice: null),
            HoldingsMeasure.Contracts => size * ContractSize(position),
            _ => size * (position.Columns.SizeIs(ListHeadings.Contracts) ? ContractSize(position) : position.Multiplier ?? 1),
        };
    }

    private static double WeightOf(Position position)
    {
        string heading = position.Columns.SizeHeading;
        bool isPercent = position.SizeText.Contains('%') || heading.Contains('%') || Headings.Mentions(heading, "percent", "pct");
        double weight = position.Size() / (isPercent ? 100 : 1);
        return Math.Abs(weight) <= LargestBook
            ? weight
            : throw Require.Invalid($"line {position.Line}: the weight of '{position.Name}' is {weight} times the wealth; write a percentage with %");
    }

    // A file's own price is the one at which it valued the position.
    private double PriceToConvertAt(Position position, double? ownPrice) => (ownPrice ?? PriceOf(position)) is > 0 and var price
        ? price
        : throw Require.Invalid($"line {position.Line}: the price of '{position.Name}' is not positive, so give its holding in units");

    private double ContractSize(Position position) => (position.Multiplier ?? problem?.Costs?.Lot[position.Name]) is > 0 and var size
        ? size
        : throw new InvalidProblemException(
            $"line {position.Line}: '{position.Name}' is held in contracts or lots of unknown size; give the units in one with --lot "
            + "or a column 'multiplier', or take the numbers as they stand with --holdings-in units");

    // Some brokers write every quantity without its sign, and show a short only by its value.
    private double Signed(Position position, double units)
    {
        bool isWorthLessThanNothing = position.Values is [{ Value: < 0 }, ..] && (position.Price ?? PriceOf(position)) > 0;
        if (units <= 0 || !isWorthLessThanNothing || options.HoldingsIn == HoldingsMeasure.Units)
        {
            return units;
        }

        if (position.HasSide)
        {
            throw Require.Invalid($"line {position.Line}: '{position.Name}' is marked as long, but its value is negative");
        }

        warnings.Add($"'{position.Name}' is taken to be short, since its value is negative");
        return -units;
    }

    private void CheckWorth(Position position, double units)
    {
        if (units == 0 || Disagreement(position, units) is not { } found)
        {
            return;
        }

        string doubt = $"line {position.Line}: {found}";
        if (options.HoldingsIn == HoldingsMeasure.Units)
        {
            warnings.Add(doubt);
            return;
        }

        throw new InvalidProblemException(
            $"{doubt}; if it has split or moved, give --prices; if these are contracts, use --holdings-in contracts with --lot; "
            + "or take the numbers as they stand with --holdings-in units");
    }

    private string? Disagreement(Position position, double units)
    {
        if ((PriceOf(position) ?? position.Price) is not { } price)
        {
            return null;
        }

        if (position.Values is [var (heading, value), ..])
        {
            return position.Values.Any(one => Agree(position, Math.CopySign(one.Value / units, price), price))
                ? null
                : Invariant($"{units:G10} of '{position.Name}' at {price:G10} are worth {units * price:G10}, but '{heading}' is {value:G10}");
        }

        return position.Price is { } own && !Agree(position, own, price)
            ? Invariant($"'{position.Name}' is priced at {own:G10} here, and at {price:G10} in the problem")
            : null;
    }

    // A spread near zero can move by any factor, so the model has its say too.
    private bool Agree(Position position, double implied, double price) =>
        (implied / price is > 1 / FairFactor and < FairFactor)
        || (problem is not null && !new PriceSurprises(problem.Investment, problem.State).IsImpossible(places[position.Name], implied));

    private double? PriceOf(Position position) => problem?.State.Prices[places[position.Name]];
}
