using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("1 + 2 * x - 4 / x", 3)]
    [InlineData("8 - x - 1", 5)]
    [InlineData("8 / x / 2", 2)]
    [InlineData("-x^2", -4)]
    [InlineData("x^-1", 0.5)]
    [InlineData("x^3^2", 512)]
    [InlineData("(-x)^3", -8)]
    [InlineData("(-x)^(98/49)", 4)]
    [InlineData("3^x * x^x", 36)]
    [InlineData("2 * -x - -1 + +1", -2)]
    [InlineData(" .5e1 + 2. + 25E-2 +\n1e+1\t", 17.25)]
    [InlineData("exp(log(x)) + sqrt (8 * x) + sin(x)^2 + cos(x)^2", 7)]
    [InlineData("tanh(log(x))", 0.6)]
    public void Formulas_follow_the_usual_rules(string formula, double atTwo) =>
        Assert.Equal(atTwo, Value(formula, ["x"], 2), 1e-13 * Math.Abs(atTwo));

    [Theory]
    [InlineData("", 1, "the formula ends")]
    [InlineData("2 * ", 5, "the formula ends")]
    [InlineData("2x", 2, "expected an operator, not 'x'")]
    [InlineData("2 (x)", 3, "expected an operator, not '('")]
    [InlineData("(x + 1", 7, "expected an operator or ')'")]
    [InlineData("x + 1)", 6, "not ')'")]
    [InlineData("x ** 2", 4, "not '*'")]
    [InlineData("0,5 * x", 2, "not ','")]
    [InlineData("1.2.3", 4, "not '.'")]
    [InlineData("1 − x", 3, "U+2212")]
    [InlineData("1 + X", 5, "'X' is not a variable")]
    [InlineData("x2", 1, "'x2' is not a variable")]
    [InlineData("NaN", 1, "'NaN' is not a variable")]
    [InlineData("sqrt x", 1, "goes in brackets")]
    [InlineData("1 + abs(x)", 5, "'abs' is not a function")]
    [InlineData("x + 1e999", 5, "not a finite number")]
    [InlineData("x / (1 - 1)", 3, "not a finite number")]
    [InlineData("0 * log(-1)", 5, "not a finite number")]
    [InlineData("(-2)^x", 5, "not a finite number")]
    public void An_error_gives_the_key_and_the_position(string formula, int position, string complaint)
    {
        string message = Refusal(() => Value(formula, ["x"], 2));
        Assert.StartsWith($"model.drift[0], position {position}: ", message);
        Assert.Contains(complaint, message);
    }

    [Theory]
    [InlineData("formulas-3", "x^0.75", "y^0.75", "asset 'A002': model.assets[1].volatility, position 11: 'y' is not a variable; the price is x")]
    [InlineData("formulas-3", "\"1.2573 * sqrt(x)\"", "\"-1\"", "asset 'A001': the process needs a finite drift and a positive volatility")]
    [InlineData("formulas-3", "\"1.2573 * sqrt(x)\"", "\"1\", \"speed\": 1", "model.assets[0].speed is not a known key")]
    [InlineData("heston", "-0.7 * 0.4", "-0.7 0.4", "model.diffusion[1][0], position 6")]
    [InlineData("heston", ", \"0\"", "", "model.diffusion[1] has 2 entries, but the first row has 1")]
    [InlineData("heston", "\"0\"", "null", "model.diffusion[0][1] must be text")]
    [InlineData("heston", ", \"3 * (0.04 - v)\"", "", "model.drift has 1 entries")]
    public void A_file_names_its_bad_formula(string name, string good, string bad, string message) =>
        Assert.Contains(message, Refusal(() => Problem.Parse(File.ReadAllText(Cases.PathOf(name)).Replace(good, bad))));

    [Theory]
    [InlineData("exp(exp) + x2", "exp", "log", Math.E + 10)]
    [InlineData("Öl * _a1", "Öl", "_a1", 10)]
    [InlineData("x1 - x2", "EUR/USD", "S&P 500", -9)]
    [InlineData("x1 + x2", "x1", "x2", 11)]
    [InlineData("x7 + x", "x7", "x", 11)]
    [InlineData("a - x2 + a - 1", "a", "a-1", -9)]
    [InlineData("2 * x2 + 10 + 1.5", "1", "2", 31.5)]
    [InlineData("e1 + 1e1", "e1", "e", 11)]
    public void Assets_go_by_name_or_by_place(string formula, string first, string second, double expected) =>
        Assert.Equal(expected, Value(formula, [first, second], 1, 10), 1e-13);

    [Theory]
    [InlineData("x1 + 1", "gas", "x1", "'x1' is the name of asset 2 and the place of 'gas'")]
    [InlineData("2 * a-1", "a", "a-1", "position 5: the name 'a-1' cannot stand in a formula; write x2")]
    [InlineData("BRK.B", "BRK", "BRK.B", "write x2")]
    [InlineData("2 * ^VIX", "^VIX", "b", "write x1")]
    [InlineData("0.1 * 7203", "a", "7203", "position 7: '7203' is an asset's name; write x2")]
    public void A_name_that_could_be_misread_is_refused(string formula, string first, string second, string message) =>
        Assert.Contains(message, Refusal(() => Value(formula, [first, second], 1, 10)));

    [Fact]
    public void Length_and_nesting_are_limited()
    {
        static string Nested(int depth) => new string('(', depth) + "x" + new string(')', depth);
        Assert.Equal(2, Value(Nested(64), ["x"], 2));
        Assert.Equal(100_000, Value(string.Join('+', Enumerable.Repeat("x", 50_000)), ["x"], 2));
        string[] tooDeep = [Nested(65), new string('(', 99_000), new string('-', 99_000), string.Join('^', Enumerable.Repeat("x", 40_000))];
        Assert.All(tooDeep, formula => Assert.Contains("at most 64 deep", Refusal(() => Value(formula, ["x"], 2))));
        Assert.Contains("at most 100000 characters", Refusal(() => Value("x".PadRight(100_001), ["x"], 2)));
        Assert.Contains("at most 2000 characters", Refusal(() => PriceProcess.FromFormulas("x".PadRight(2001), "1")));
    }

    [Fact]
    public void Text_records_the_same_program_as_code_and_so_runs_as_fast()
    {
        static Instruction[] Program(MarketModel model)
        {
            Frame frame = Frame.For(model, new Investor(Utility.Crra(3), 0.02), LinearAlgebra.Managed);
            return new HamiltonianFormula(model, frame).Formula.Instructions.ToArray();
        }

        var text = GeneralModel.FromFormulas(["s", "v"], ["s * (0.02 + 2 * v)", "3 * (0.04 - v)"], [["s * sqrt(v)", "0"], ["v^2", "tanh(v) / s"]]);
        Assert.Equal(Program(new GeneralModel(["s", "v"], new InCode())), Program(text));
    }

    [Theory]
    [InlineData("formulas-3")]
    [InlineData("heston")]
    [InlineData("log-linear-signals-5")]
    public void A_file_is_written_back_unchanged(string name)
    {
        JsonNode original = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)))!;
        JsonNode written = JsonNode.Parse(Cases.Load(name).ToJson())!;
        Assert.True(JsonNode.DeepEquals(original["model"], written["model"]), written.ToJsonString());
    }

    [Fact]
    public void A_typical_price_finds_a_narrow_domain_and_survives_the_file()
    {
        PriceProcess process = PriceProcess.FromFormulas("2 * (11 - x)", "0.3 * sqrt((x - 10.5) * (11.5 - x))", typicalPrice: 11);
        var problem = new Problem(new SeparableModel([new("band", process)]), Utility.Log, 0.1, new MarketState(0, [10.9], 1));
        Problem read = Problem.Parse(problem.ToJson());
        Assert.Equal(ProcessKind.Formula, ((SeparableModel)read.Model).Assets[0].Process.Kind);
        Measure.Close([2 * 0.1 / (0.09 * 0.4 * 0.6)], read.CreateSolver().Solve(read.State).Holdings, 1e-10);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(9e9)]
    public void A_process_with_no_level_takes_prices_of_any_usual_size(double price)
    {
        var model = new SeparableModel([new("coin", PriceProcess.FromFormulas("0.06 * x", "0.2 * x"))]);
        Measure.Close([0.06 / (3 * 0.04)], new Solver(model, Utility.Crra(3), 1).Solve(new MarketState(0, [price], 1)).Weights, 1e-9);
    }

    [Fact]
    public void Random_formulas_have_the_values_that_plain_arithmetic_gives()
    {
        var random = new Random(1);
        for (int run = 0; run < 3000; run++)
        {
            (string text, double value, _) = Draw(random, depth: 4);
            Assert.Equal(value, Value(text, ["x", "y"], 0.7, -1.3), 1e-9 * (1 + Math.Abs(value)));
        }
    }

    [Theory]
    [InlineData("0.8 * (31 - x) / (1 + tanh(x / 50)^2)")]
    [InlineData("1.2e-1 * sqrt(x)^1.5 + exp(-x) * cos(log(x))")]
    public void A_damaged_formula_is_solved_or_refused_with_its_position(string sample)
    {
        int parsed = 0;
        foreach (string text in Mutations.Of(Encoding.UTF8.GetBytes(sample)).Select(Encoding.UTF8.GetString))
        {
            MarketModel general;
            try
            {
                general = GeneralModel.FromFormulas(["x"], [text], [["1"]]);
            }
            catch (InvalidProblemException error)
            {
                Assert.Matches(@"^model\.drift\[0\], position \d+: ", error.Message);
                continue;
            }

            Solution solution = new Solver(general, Utility.Crra(2), 1e-3, options: new() { Tolerance = 1e-3 }).Solve(new MarketState(0, [30], 1));
            Assert.All(solution.Holdings, held => Assert.True(double.IsFinite(held), text));
            if (++parsed % 10 == 0)
            {
                // A process's table takes milliseconds, so only some are built.
                Exception? asProcess = Record.Exception(() => PriceProcess.FromFormulas("1", text));
                Assert.True(asProcess is null or InvalidProblemException, text);
            }
        }

        Assert.InRange(parsed, 10, int.MaxValue);
    }

    private static string Refusal(Func<object> create) => Assert.Throws<InvalidProblemException>(create).Message;

    // A formula's value, as the first drift of a general model.
    private static double Value(string formula, string[] names, params double[] prices)
    {
        string[] zeros = [.. names.Select(_ => "0")];
        var model = GeneralModel.FromFormulas(names, [formula, .. zeros[1..]], names.Select(_ => zeros));
        return model.Record([.. prices.Select(price => (Symbol)price)]).Drift[0].Factor;
    }

    // A formula with only the brackets that it needs, its value at x = 0.7 and y = −1.3, and how tightly its last operation binds.
    private static (string Text, double Value, int Binding) Draw(Random random, int depth)
    {
        const int Sum = 0, Product = 1, Sign = 2, Power = 3, Operand = 4;
        if (depth == 0)
        {
            double number = Math.Round(0.1 + (3 * random.NextDouble()), 2);
            string digits = number.ToString(CultureInfo.InvariantCulture);
            (string, double, int)[] operands = [("x", 0.7, Operand), ("x2", -1.3, Operand), (digits, number, Operand)];
            return operands[random.Next(operands.Length)];
        }

        var left = Draw(random, depth - 1);
        var right = Draw(random, random.Next(depth));
        string Left(int binding) => left.Binding >= binding ? left.Text : $"({left.Text})";
        string Right(int binding) => right.Binding >= binding ? right.Text : $"({right.Text})";
        return random.Next(9) switch
        {
            0 => ($"{Left(Sum)} + {Right(Product)}", left.Value + right.Value, Sum),
            1 => ($"{Left(Sum)}-{Right(Product)}", left.Value - right.Value, Sum),
            2 => ($"{Left(Product)}*{Right(Sign)}", left.Value * right.Value, Product),
            3 when Math.Abs(right.Value) > 0.1 => ($"{Left(Product)} / {Right(Sign)}", left.Value / right.Value, Product),
            4 => ($"-{Left(Sign)}", -left.Value, Sign),
            5 when left.Value is > 0.1 and < 5 && Math.Abs(right.Value) < 3 =>
                ($"{Left(Operand)}^{Right(Sign)}", Math.Pow(left.Value, right.Value), Power),
            6 when left.Value > 0.1 => ($"log({left.Text})", Math.Log(left.Value), Operand),
            7 => ($"sin({left.Text})", Math.Sin(left.Value), Operand),
            _ => ($"tanh({left.Text})", Math.Tanh(left.Value), Operand),
        };
    }

    private sealed class InCode : IMarketDynamics
    {
        public int Factors => 2;

        public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
            where T : IScalar<T>
        {
            drift[0] = prices[0] * (0.02 + (2 * prices[1]));
            drift[1] = 3 * (0.04 - prices[1]);
        }

        public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
            where T : IScalar<T>
        {
            diffusion[0, 0] = prices[0] * T.Sqrt(prices[1]);
            diffusion[1, 0] = T.Pow(prices[1], 2);
            diffusion[1, 1] = T.Tanh(prices[1]) / prices[0];
        }
    }
}
