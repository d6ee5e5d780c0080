"""The tests run from the repository's root, on the installed wheel, and hold it against the command in SEMICLASSICAL_COMMAND."""
import pandas as pd
import pytest
from support import PRICES

import semiclassical


@pytest.fixture
def pair() -> semiclassical.Problem:
    return semiclassical.load("examples/pair.json")


@pytest.fixture
def book() -> semiclassical.Problem:
    """Three assets that are not in alphabetical order, with costs, limits and holdings."""
    return semiclassical.load("examples/trading.json")


@pytest.fixture
def frame() -> pd.DataFrame:
    return pd.read_csv(PRICES, comment="#", index_col="date", parse_dates=True, float_precision="round_trip")
