"""Fitting, backtesting, and describing the machine."""
from __future__ import annotations

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _calls, _library, _options, _prices, _structs, _table
from ._desk import Tables
from ._errors import bad_input
from ._prices import History
from ._problem import Problem
from ._reports import Backtest, FitReport, Report


def fit(prices: History, model: str, *, dates: ArrayLike | None = None, names: Iterable[str] | None = None, **options: Any) -> Problem:
    """Fits a model to a history of prices. The problem is ready to solve at the last of them, and its `report` says what was found.

    Args:
        prices: A DataFrame with a row for each date and a column for each asset, NaN where a price is missing.
            Or the path of a price file, or a list of paths. Or a matrix, with its `dates` and `names`.
        model: "lognormal", "ornstein-uhlenbeck", "exponential-ou", "cir", "cev", "ckls", "linear" or "log-linear";
            or "random-walk", which fits risk alone.
        options: Those of the command, with its defaults, such as `gamma=4, horizon=0.5, max_weight=0.2, cost=0.001`.
            Write `from_` and `yield_` for the two that are Python keywords. `factors` is a count or "auto". A vendor's risk model is
            `exposures` and `factor_covariance` as DataFrames, with `specific_risk` or `specific_variance` as a Series; or their paths.
    """
    values = _by_key({"model": model, **options}, _table.FIT, "fit", Tables())
    source = _prices.describe(prices, dates, names)
    problem_json, report_json, summary = _calls.run("sc_fit", [ctypes.byref(source.struct)], values, _structs.FitResult())
    return Problem._opened(problem_json, FitReport(report_json, summary, source.labels)._warned(), source.labels)


def backtest(
    prices: History, model: str, *, dates: ArrayLike | None = None, names: Iterable[str] | None = None, **options: Any
) -> Backtest:
    """Walks forward through a history of prices, refitting and trading, and judges what the model promised.

    It takes the arguments of `fit`, and four more that count rows: the `window` of each fit, the rows between each `refit` and each
    `rebalance`, and the `delay` from a decision to its trade.

    `forecast` (yearly returns), `scores` (in any unit) and `volumes` are DataFrames by date and asset, or paths. Give several
    forecasts by name, as in `scores={"reversal": reversal, "momentum": momentum}`.
    """
    tables = Tables()
    values = _by_key({"model": model, **options}, _table.BACKTEST, "backtest", tables)
    source = _prices.describe(prices, dates, names)
    inputs = [ctypes.byref(source.struct), *tables.arguments()]
    report_json, summary, csv, page = _calls.run("sc_backtest_with_tables", inputs, values, _structs.BacktestResult(), ctypes.c_void_p())
    return Backtest(report_json, summary, csv, page, source.labels, source.clock)._warned()


def info() -> Report:
    """The version, the vector width, and the providers of linear algebra that can be loaded."""
    library = _library.load()
    result = _structs.Report()
    library.check(library.sc_info(ctypes.byref(result)))
    report_json, summary, _ = _calls.take_texts(result)
    return Report(report_json, summary)


def _by_key(given: Mapping[str, Any], options: _options.Options, function: str, tables: Tables) -> dict[str, Any]:
    values = _options.keyed(tables.take_from(given, options), options, function)
    if values.get("assets") == []:
        raise bad_input("assets names no asset; leave it out to fit them all")
    return values
