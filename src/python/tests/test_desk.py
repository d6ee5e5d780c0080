"""A desk's own risk model, forecasts and volumes, as DataFrames."""
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import PRICES, assert_same_json, command

import semiclassical
from semiclassical import InputError

pytestmark = pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")

EXPOSURES = pd.DataFrame({"energy": [0.5, 0.8, 1.0, 1.2, 3.0], "size": [1, 0, -1, 2, 0]}, index=["carbon", "coal", "gas", "power", "oil"])
COVARIANCE = pd.DataFrame([[0.01, 0.002], [0.002, 0.04]], index=["size", "energy"], columns=["size", "energy"])
SPECIFIC = pd.Series({"gas": 0.2, "power": 0.2, "coal": 0.1, "carbon": 0.25, "oil": 0.3})


def test_a_vendors_frames_are_matched_by_name_as_its_files_are(frame: pd.DataFrame, tmp_path: Path) -> None:
    problem = semiclassical.fit(frame, "random-walk", exposures=EXPOSURES, factor_covariance=COVARIANCE, specific_risk=SPECIFIC)
    assert problem.report is not None
    wanted = np.sqrt(np.diag(EXPOSURES @ COVARIANCE @ EXPOSURES.T) + SPECIFIC[EXPOSURES.index] ** 2)
    np.testing.assert_allclose(problem.report.estimates["volatility"], wanted[frame.columns], rtol=1e-12)

    paths: dict[str, Any] = {name: tmp_path / f"{name}.csv" for name in ("exposures", "factor_covariance", "specific_risk")}
    for table, path in zip((EXPOSURES, COVARIANCE, SPECIFIC), paths.values()):
        table.to_csv(path)
    assert semiclassical.fit(frame, "random-walk", **paths).to_json() == problem.to_json()


def test_a_hole_in_the_exposures_names_its_asset_and_factor(frame: pd.DataFrame) -> None:
    with pytest.raises(InputError, match="'coal'.*'size'"):
        semiclassical.fit(frame, "random-walk", exposures=EXPOSURES.replace(0, np.nan), specific_risk=SPECIFIC)


def test_a_backtest_of_frames_agrees_with_the_command(frame: pd.DataFrame, tmp_path: Path) -> None:
    tables = {"value": 10 / frame, "reversal": -frame.pct_change(60), "volumes": 1e5 * frame}
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv")
    flags = ["--forecast", tmp_path / "value.csv", "--scores", tmp_path / "reversal.csv", "--volumes", tmp_path / "volumes.csv"]
    others = "--model random-walk --factors 1 --half-life value=40d --benchmark equal --to 2018-01-01".split()
    wanted = command("backtest", PRICES, *flags, *others, "-o", tmp_path / "run.html")

    backtest = semiclassical.backtest(
        frame,
        "random-walk",
        factors=1,
        forecast={"value": tables["value"]},
        scores={"reversal": tables["reversal"]},
        volumes=tables["volumes"],
        half_life={"value": "40d"},
        benchmark="equal",
        to="2018-01-01",
    )
    for key in ("strategies", "forecasts", "capacity"):
        assert_same_json(backtest.data[key], wanted[key])
    assert list(backtest.forecasts.index) == ["value", "reversal"]
    assert backtest.capacity.loc[1e6, "sharpe_ratio"] == backtest.strategies.loc["recommended", "information_ratio"]
    assert backtest.history()["impact"].sum() == pytest.approx(backtest.strategies.loc["recommended", "impact_costs"])


def test_a_lone_frame_is_named_after_its_keyword_and_a_bad_one_is_named_too(frame: pd.DataFrame) -> None:
    backtest = semiclassical.backtest(frame[:300], "random-walk", scores=-frame)
    assert list(backtest.forecasts.index) == ["scores"]
    assert backtest.capacity.empty
    with pytest.raises(InputError, match="volumes must be a DataFrame"):
        semiclassical.backtest(frame, "random-walk", volumes=frame.to_numpy())
    with pytest.raises(InputError, match=r"forecast\['value'\].*'gas' is infinite"):
        semiclassical.backtest(frame, "random-walk", forecast={"value": frame / 0})
