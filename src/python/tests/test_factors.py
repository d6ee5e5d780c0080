from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import assert_near, case, expected

import semiclassical
from semiclassical import InputError, Problem, Solver, models

FACTORS = ["market", "size", "value"]


def vendor(seed: int, count: int = 60) -> tuple[pd.DataFrame, Any, pd.DataFrame]:
    """Exposures, specific variances and a singular covariance, each in an order of its own."""
    random = np.random.default_rng(seed)
    names = [f"S{place}" for place in range(count)]
    root = random.normal(size=(3, 2)) / 10
    exposures = pd.DataFrame(random.normal(size=(count, 3)), index=names, columns=FACTORS)
    covariance = pd.DataFrame(root @ root.T, index=FACTORS, columns=FACTORS).iloc[[2, 0, 1], [1, 2, 0]]
    return exposures, pd.Series(random.uniform(0.03, 0.1, count), index=names).iloc[::-1], covariance


def merton(risk: tuple[pd.DataFrame, Any, pd.DataFrame], drift: Any, gamma: float) -> Any:
    exposures, specific, covariance = risk
    rows = exposures.loc[drift.index, FACTORS].to_numpy()
    return np.linalg.solve(rows @ covariance.loc[FACTORS, FACTORS].to_numpy() @ rows.T + np.diag(specific[drift.index]), drift) / gamma


@pytest.fixture
def drift() -> Any:
    """Fewer assets than the vendor covers."""
    return pd.Series(np.linspace(-0.02, 0.08, 40), index=[f"S{place}" for place in range(50, 10, -1)])


def book(drift: Any) -> Problem:
    model = models.factor_model(*vendor(1), processes={name: models.lognormal(own) for name, own in drift.items()})
    return Problem(model, prices=np.full(len(drift), 50.0), wealth=50, gamma=4)


def test_a_vendors_tables_are_matched_by_name(drift: Any) -> None:
    assert_near(book(drift).solve().weights, merton(vendor(1), drift, 4))


def test_assets_with_no_process_earn_cash() -> None:
    problem = Problem(models.factor_model(*vendor(1)), prices=np.full(60, 50.0), rate=0.04)
    assert not problem.solve().holdings.any()
    assert problem.to_dict()["model"]["assets"][0] == {"name": "S0", "process": "lognormal"}


def test_a_risk_model_is_swapped_in_whole_or_in_parts(drift: Any) -> None:
    solver = Solver(book(drift))
    prices = pd.Series(50.0, index=drift.index)
    exposures, specific, covariance = vendor(2)
    held = solver.swap_separable(0, prices, 50, exposures=exposures[FACTORS[::-1]], specific_variance=specific)
    assert_near(held, merton((exposures, specific, vendor(1)[2]), drift, 4))

    assert_near(solver.swap_separable(0, prices, 50, covariance=covariance, drift=-drift.iloc[::-1]), merton(vendor(2), -drift, 4))
    with pytest.raises(InputError, match="'value'"):
        solver.swap_separable(0, prices, 50, exposures=exposures.rename(columns={"value": "growth"}))
    with pytest.raises(InputError, match="S20"):
        solver.swap_separable(0, prices, 50, specific_variance=specific.mask(specific.index == "S20"))
    assert_near(solver.tick(0, prices, 50), merton(vendor(2), -drift, 4))

    market = solver.swap_separable(0, prices, 50, exposures=np.ones((40, 1)), covariance=[[0.04]])
    assert_near(market, np.linalg.solve(0.04 + np.diag(specific[drift.index]), -drift) / 4)


def test_a_linear_model_is_swapped_from_arrays() -> None:
    problem = semiclassical.load(case("linear-4"))
    model = problem.to_dict()["model"]
    solver = Solver(problem.replace(model={**model, "reversion": np.eye(4).tolist(), "intercept": [0] * 4}))
    held = solver.swap_linear(problem.time, problem.prices, problem.wealth, intercept=model["intercept"], reversion=model["reversion"])
    assert_near(held, expected("linear-4")["holdings"])


def test_a_missing_asset_or_factor_is_named(drift: Any) -> None:
    exposures, specific, covariance = vendor(1)
    processes = {name: models.lognormal() for name in drift.index}
    with pytest.raises(InputError, match="exposures has no value for 'S20'"):
        models.factor_model(exposures.drop("S20"), specific, covariance, processes=processes)
    with pytest.raises(InputError, match="covariance has no value for 'size'"):
        models.factor_model(exposures, specific, covariance.drop(index="size", columns="size"))
