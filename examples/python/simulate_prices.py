"""Prints examples/simulated-prices.csv: eight years of four made-up prices, each an exponential Ornstein-Uhlenbeck process."""
import numpy as np

NAMES = ("gas", "power", "coal", "carbon")
SPEED, LEVEL, VOLATILITY = np.array([3, 4, 2, 2.5]), np.array([30, 80, 110, 60]), np.array([0.3, 0.35, 0.2, 0.25])
STEP = 1 / 252


def main() -> None:
    generator = np.random.default_rng(1)
    root = np.linalg.cholesky(0.5 + 0.5 * np.eye(len(NAMES)))
    memory, mean = np.exp(-SPEED * STEP), np.log(LEVEL) - VOLATILITY**2 / (2 * SPEED)
    logs = mean
    print("# Simulated prices, not market data; made by examples/python/simulate_prices.py")
    print("date", *NAMES, sep=",")
    for date in np.busday_offset(np.datetime64("2016-01-04"), np.arange(8 * 252)):
        noise = VOLATILITY * np.sqrt((1 - memory**2) / (2 * SPEED)) * (root @ generator.standard_normal(len(NAMES)))
        logs = mean + memory * (logs - mean) + noise
        print(date, *(f"{price:.2f}" for price in np.exp(logs)), sep=",")


if __name__ == "__main__":
    main()
