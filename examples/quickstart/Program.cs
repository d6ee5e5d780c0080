using Semiclassical.Hpc;

var model = new SeparableModel(
    [new("gas", PriceProcess.Cir(speed: 2, level: 30, volatility: 1.1)),
     new("power", PriceProcess.ExponentialOu(speed: 3, level: 80, volatility: 0.25))],
    correlation: new[,] { { 1, 0.5 }, { 0.5, 1 } });
var solver = new Solver(model, Utility.Crra(gamma: 5), horizon: 0.5, rate: 0.02)
{
    Limits = new() { Volatility = 0.2 },
    Costs = new() { Proportional = 0.0005 },
};

Console.WriteLine(solver.Trade(new MarketState(time: 0, prices: [28.5, 82], wealth: 1e6) { Holdings = [5000, 0] }));
