// An engine on simulated quotes, which refits each day. docs/engine.md explains it.
// Usage: Engine PROBLEM [DAYS]
using System.Globalization;
using System.Threading.Channels;
using EngineExample;
using Semiclassical.Hpc;

var problem = Problem.Load(args[0]);
int days = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 5;

// A real engine would fit a new model here, to the prices so far.
var engine = new TradingEngine(problem, fit: _ => problem.Model);

var quotes = Channel.CreateUnbounded<Quote>();
Task market = Task.Run(() => SimulatedMarket.RunAsync(problem.State, days, quotes.Writer));
await Task.WhenAll(market, engine.RunAsync(quotes.Reader));

string ending = engine.OwesDecision ? "a decision is still owed" : "no decision is owed";
Console.WriteLine($"{days * SimulatedMarket.QuotesPerDay} quotes in {days} days: {engine.Failures} failures, and {ending}");
return engine.Failures == 0 ? 0 : 1;
