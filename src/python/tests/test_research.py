import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import PRICES, assert_near, assert_same_json, command

import semiclassical
from semiclassical import InputError, SemiclassicalWarning

pytestmark = pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")

#: The same options, as keywords and as the command's flags.
OPTIONS: list[tuple[dict[str, Any], str]] = [
    ({"model": "cir", "gamma": 4, "horizon": 0.5}, "--model cir --gamma 4 --horizon 0.5"),
    (
        {"model": "exponential-ou", "assets": ["power", "gas"], "from_": pd.Timestamp("2017-01-01"), "to": "2022-06-30", "as_is": True},
        "--model exponential-ou --assets power,gas --from 2017-01-01 --to 2022-06-30 --as-is",
    ),
    (
        {"model": "cir", "process": {"coal": "lognormal"}, "estimator": "least-squares", "yield_": {"gas": -0.03}, "rate": 0.02},
        "--model cir --process coal=lognormal --estimator least-squares --yield gas=-0.03 --rate 0.02",
    ),
    (
        {"model": "log-linear", "signals": "carbon", "rank": 1, "shrinkage": 0.2, "steps_per_year": 250, "wealth": 5e6},
        "--model log-linear --signals carbon --rank 1 --shrinkage 0.2 --steps-per-year 250 --wealth 5e6",
    ),
    (
        {"model": "linear", "group": [["gas", "power"], ["coal", "carbon"]], "invert": ["coal"], "resample": "1d", "rank": "auto"},
        "--model linear --group gas,power --group coal,carbon --invert coal --resample 1d",
    ),
    (
        {"model": "cir", "gross_leverage": 2, "min_weight": -0.5, "max_weight": pd.Series({"gas": 0.3}), "max_volatility": 0.1},
        "--model cir --gross-leverage 2 --min-weight -0.5 --max-weight gas=0.3 --max-volatility 0.1",
    ),
    (
        {"model": "cir", "min_net": 0, "max_net": 1, "group_limit": [{"name": "fuel", "loadings": {"gas": 1, "coal": 1}, "max": 0.4}]},
        "--model cir --min-net 0 --max-net 1 --group-limit fuel:gas,coal::0.4",
    ),
    (
        {"model": "cir", "cost": 0.001, "cost_per_unit": {"gas": 0.01}, "borrow": 0.02, "lot": 10, "interval": 0.004},
        "--model cir --cost 0.001 --cost-per-unit gas=0.01 --borrow 0.02 --lot 10 --interval 0.004",
    ),
]


@pytest.mark.parametrize(("options", "flags"), OPTIONS)
def test_a_fit_of_a_frame_agrees_with_the_command(frame: pd.DataFrame, tmp_path: Path, options: dict[str, Any], flags: str) -> None:
    report = command("fit", PRICES, *flags.split(), "-o", tmp_path / "problem.json")
    problem = semiclassical.fit(frame, **options)
    assert problem.report is not None
    assert_same_json(problem.to_dict(), json.loads((tmp_path / "problem.json").read_text()))
    assert_same_json(problem.report.data, report)


def test_every_form_of_the_same_prices_gives_the_same_problem(frame: pd.DataFrame) -> None:
    wanted = semiclassical.fit(PRICES, "cir").to_json()
    forms = [
        [Path(PRICES)],
        frame.iloc[::-1],
        frame.reset_index(),
        frame.tz_localize("Asia/Tokyo"),
        frame.set_axis(frame.tz_localize("Europe/Berlin").index.astype(str)),
        frame.to_period("D"),
        frame.set_axis(frame.index.date),
        frame.set_axis(frame.index.strftime("%Y-%m-%d")),
        frame.astype("Float64"),
        {name: frame[name].iloc[:: 1 if name == "gas" else -1] for name in frame},
    ]
    for prices in forms:
        assert semiclassical.fit(prices, "cir").to_json() == wanted
    assert semiclassical.fit(frame.to_numpy(), "cir", dates=frame.index.to_numpy(), names=frame.columns).to_json() == wanted


def test_prices_within_the_day_are_taken_in_utc_when_the_clocks_go_back(frame: pd.DataFrame) -> None:
    hours = pd.date_range("2023-10-01", periods=len(frame), freq="60min", tz="UTC")
    wanted = semiclassical.fit(frame.set_axis(hours.tz_localize(None)), "cir").to_json()
    local = hours.tz_convert("America/New_York")
    for index in (local, local.astype(str)):
        assert semiclassical.fit(frame.set_axis(index), "cir").to_json() == wanted


def test_least_squares_finds_a_lognormal_prices_volatility(frame: pd.DataFrame) -> None:
    problem = semiclassical.fit(frame["gas"], "lognormal", estimator="least-squares", steps_per_year=252)
    assert problem.report is not None
    assert problem.report.estimates.loc["gas", "volatility"] == pytest.approx(np.log(frame["gas"]).diff().std() * 252**0.5, rel=1e-3)
    assert 0 < problem.report.standard_errors.loc["gas", "volatility"] < 0.01
    assert repr(pickle.loads(pickle.dumps(problem)).report) == repr(problem.report)


def test_names_may_hold_any_sign_or_be_numbers(frame: pd.DataFrame) -> None:
    frame.columns = ["Gas, Inc.", "ES=F", 10107, "炭素"]
    problem = semiclassical.fit(frame, "cir", max_weight={"Gas, Inc.": 0.1, 10107: 0.2})
    assert problem.assets == ["Gas, Inc.", "ES=F", "10107", "炭素"]
    assert list(problem.replace(prices=frame.iloc[0, ::-1]).prices) == list(frame.iloc[0])


def test_a_missing_price_is_skipped_and_a_bad_print_is_a_warning(frame: pd.DataFrame) -> None:
    frame.iloc[100, 0] = np.nan
    frame.iloc[500, 1] *= 10
    with pytest.warns(SemiclassicalWarning, match="power") as caught:
        problem = semiclassical.fit(frame, "cir")
    assert caught[0].filename == __file__
    assert problem.report is not None and problem.report.data["incompleteRows"] >= 1


def test_bad_prices_and_options_are_named(frame: pd.DataFrame) -> None:
    faults: list[tuple[Any, dict[str, Any], str]] = [
        (frame.reset_index(drop=True), {}, "must be a list of dates"),
        (frame.set_axis(frame.index.strftime("%d/%m/%Y")), {}, "text such as 2024-01-31"),
        (frame.set_axis(frame.index.strftime("%Y%m%d")), {}, "the date of row 0 is 20160104"),
        (frame.set_axis([pd.NaT, *frame.index[1:]]), {}, "the date of row 0"),
        (frame.set_axis(["a", "a", "b", "c"], axis=1), {}, "'a' more than once"),
        (frame.assign(note="text"), {}, "the column 'note'"),
        (pd.concat([frame, 2 * frame.iloc[:1]]), {}, "rows 0 and 2016 have the same date"),
        (frame.iloc[:0], {}, "no prices"),
        (frame.to_numpy(), {}, "needs its dates"),
        (frame.to_numpy(), {"dates": frame.index[1:]}, "has the shape"),
        (frame[[]], {}, "no column"),
        (frame, {"assets": []}, "names no asset"),
        (frame, {"assets": ["oil"]}, "'oil'"),
        (frame, {"max_weight": {"oil": 0.1}}, "oil"),
        (frame, {"gamma": -1}, "gamma"),
        (frame, {"model": "garch"}, "'garch'"),
    ]
    for prices, options, message in faults:
        with pytest.raises(InputError, match=message):
            semiclassical.fit(prices, **{"model": "cir", **options})
    with pytest.raises(FileNotFoundError):
        semiclassical.fit("no-such-prices.csv", "cir")
    with pytest.raises(TypeError, match="no option 'window'"):
        semiclassical.fit(frame, "cir", window=100)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"cost": {"gas": 0.002}, "delay": 1, "max_volatility": 0.1}, "--cost gas=0.002 --delay 1 --max-volatility 0.1"),
        ({"cost": 0, "rebalance": 10}, "--cost 0 --rebalance 10"),
    ],
)
def test_a_backtest_agrees_with_the_command(frame: pd.DataFrame, tmp_path: Path, options: dict[str, Any], flags: str) -> None:
    common = "--model exponential-ou --to 2019-12-31 --window 750 --refit 125"
    printed = command("backtest", PRICES, *common.split(), *flags.split(), "-o", tmp_path / "report.html")
    result = semiclassical.backtest(frame[frame.index.year < 2020], "exponential-ou", window=750, refit=125, **options)
    assert_same_json(result.data, {key: value for key, value in printed.items() if key not in ("report", "csv")}, 1e-4)

    rows = pd.read_csv(tmp_path / "report.csv", index_col="date", parse_dates=True).query("strategy == 'myopic'")
    assert result.wealth.index.equals(rows.index)
    assert_near(result.wealth["myopic"], rows["wealth"])
    assert_near(result.history("myopic")["drawdown"], rows["drawdown"], 1e-4)
    assert_near(result.holdings("myopic")["coal"], rows["units of coal"], 1e-4)
    assert_near(result.strategies["final_wealth"], result.wealth.iloc[-1])
    assert result.verdict == printed["verdict"]["text"]
