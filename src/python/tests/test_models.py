from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near, case, expected

import semiclassical
from semiclassical import InputError, Problem, models


def test_lognormal_prices_give_mertons_weights() -> None:
    drift = np.array([0.08, 0.05, 0.06])
    volatility = np.array([0.3, 0.2, 0.25])
    paid = np.array([0, 0.02, 0])
    correlation = np.array([[1, 0.5, 0.1], [0.5, 1, -0.2], [0.1, -0.2, 1]])
    names = ["z", "a", "m"]
    model = models.separable(
        {name: models.lognormal(*parameters) for name, *parameters in zip(names, drift, volatility)},
        pd.DataFrame(correlation, index=names, columns=names).loc[["a", "m", "z"], ["m", "z", "a"]],
        yields={"a": 0.02},
    )
    solution = Problem(model, prices={"a": 10, "m": 20, "z": 30}, gamma=4, rate=0.01).solve()
    assert_near(solution.weights, np.linalg.solve(correlation * np.outer(volatility, volatility), drift + paid - 0.01) / 4)


@pytest.mark.parametrize(
    ("process", "drift", "volatility"),
    [
        (models.ornstein_uhlenbeck(speed=2, level=30, volatility=3), "2 * (30 - x)", "3"),
        (models.exponential_ou(speed=2, level=30, volatility=0.1), "2 * log(30 / x) * x", "0.1 * x"),
        (models.cir(speed=2, level=30, volatility=0.5), "2 * (30 - x)", "0.5 * sqrt(x)"),
        (models.cev(drift=0.05, volatility=0.3, elasticity=0.8), "0.05 * x", "0.3 * x^0.8"),
        (models.ckls(speed=2, level=30, volatility=0.3, elasticity=0.7), "2 * (30 - x)", "0.3 * x^0.7"),
    ],
)
def test_each_process_is_its_formula(process: dict[str, Any], drift: str, volatility: str) -> None:
    def holdings(model: dict[str, Any]) -> Any:
        return Problem(model, prices=[29], horizon=0.5).solve().holdings

    built_in = holdings(models.separable({"x": process}))
    assert_near(holdings(models.separable({"x": models.formula(drift, volatility, typical_price=30)})), built_in, 1e-5)
    assert_near(holdings(models.general({"x": drift}, {"x": [volatility]})), built_in, 1e-5)


@pytest.mark.parametrize("name", ["linear-signals-5", "log-linear-signals-5"])
def test_a_linear_model_from_shuffled_frames_matches_the_reference(name: str) -> None:
    problem = semiclassical.load(case(name))
    filed = problem.to_dict()["model"]
    names = problem.assets

    def shuffled(key: str) -> pd.DataFrame:
        return pd.DataFrame(filed[key], index=names, columns=names).iloc[[3, 1, 4, 0, 2], [2, 4, 0, 1, 3]]

    build = models.linear if filed["type"] == "linear" else models.log_linear
    model = build(
        pd.Series(filed["intercept"], index=names).iloc[::-1],
        shuffled("reversion"),
        shuffled("covariance"),
        signals=[asset["name"] for asset in filed["assets"] if asset.get("traded") is False],
        yields={asset["name"]: asset["yield"] for asset in filed["assets"] if "yield" in asset},
    )
    holdings = problem.replace(model=model).solve().holdings
    assert list(holdings.index) == names[::-1]
    assert_near(holdings[names], expected(name)["holdings"])


def test_a_bad_model_is_refused_by_name() -> None:
    with pytest.raises(InputError, match="'gas'.*volatility"):
        Problem(models.separable({"gas": models.cir(2, 30, -1)}), prices=[30])
    with pytest.raises(InputError, match="volatility.* must be finite"):
        Problem(models.separable({"gas": models.cir(2, 30, np.nan)}), prices=[30])
    with pytest.raises(InputError, match="'oil' is not an asset"):
        models.separable({"gas": models.cir(2, 30, 1)}, yields={"oil": 0.1})
    with pytest.raises(InputError, match="only one has 'a', 'b'"):
        models.general({"a": "0"}, {"b": ["1"]})
