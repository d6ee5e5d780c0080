"""Prints examples/simulated-signals.csv: twenty years of a made-up weekly index, a score that forecasts it, and one that does not."""
import numpy as np

DRIFT, SLOPE, VOLATILITY = 0.05, 0.2, 0.18
SPEED, CORRELATION = 2.0, -0.6
STEP = 7 / 365.25


def main() -> None:
    generator = np.random.default_rng(1)
    memory = np.exp(-SPEED * STEP)
    spread = np.sqrt(1 - memory**2)
    price, cheapness, mood = 1000.0, 0.0, 0.0
    print("# Simulated values, not market data; made by examples/python/simulate_signals.py")
    print("date,index,cheapness,mood")
    for date in np.datetime64("2004-01-02") + 7 * np.arange(20 * 52):
        shock, own, other = generator.standard_normal(3)
        price *= np.exp((DRIFT + SLOPE * cheapness - VOLATILITY**2 / 2) * STEP + VOLATILITY * np.sqrt(STEP) * shock)
        cheapness = memory * cheapness + spread * (CORRELATION * shock + np.sqrt(1 - CORRELATION**2) * own)
        mood = memory * mood + spread * other
        print(f"{date},{price:.2f},{cheapness:.3f},{mood:.3f}")


if __name__ == "__main__":
    main()
