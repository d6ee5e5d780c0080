"""Writes prices.csv, value.csv, mood.csv and volumes.csv to a folder: six years of 40 made-up stocks that share a market.

`value` is each stock's true yearly return, with a half-life of 20 days. `mood` is a score from 0 to 100 that forecasts nothing.
"""
import datetime
import math
import random
import sys
from pathlib import Path

STOCKS, ROWS, DAY = 40, 6 * 252, 1 / 252
MARKET_VOLATILITY, OWN_VOLATILITY, VALUE_SIZE, KEPT = 0.16, 0.25, 0.06, 0.5 ** (1 / 20)


def fade(values: list[float]) -> list[float]:
    return [KEPT * value + math.sqrt(1 - KEPT**2) * random.gauss(0, 1) for value in values]


def move(price: float, value: float, market: float) -> float:
    drift = VALUE_SIZE * value - (MARKET_VOLATILITY**2 + OWN_VOLATILITY**2) / 2
    noise = MARKET_VOLATILITY * market + OWN_VOLATILITY * random.gauss(0, 1)
    return price * math.exp(drift * DAY + noise * math.sqrt(DAY))


random.seed(1)
header = ",".join(["date", *(f"S{stock + 1}" for stock in range(STOCKS))])
tables = {name: [header] for name in ("prices", "value", "mood", "volumes")}
prices = [100.0] * STOCKS
values, moods = ([random.gauss(0, 1) for _ in prices] for _ in range(2))
for row in range(ROWS):
    date = datetime.date(2018, 1, 1) + datetime.timedelta(days=row + 2 * (row // 5))
    numbers = {
        "prices": prices,
        "value": [VALUE_SIZE * value for value in values],
        "mood": [50 + 15 * mood for mood in moods],
        "volumes": [2e7 * random.lognormvariate(0, 0.3) for _ in prices],
    }
    for name, lines in tables.items():
        lines.append(",".join([str(date), *(f"{number:.6g}" for number in numbers[name])]))
    market = random.gauss(0, 1)
    prices = [move(price, value, market) for price, value in zip(prices, values)]
    values, moods = fade(values), fade(moods)

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for name, lines in tables.items():
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
