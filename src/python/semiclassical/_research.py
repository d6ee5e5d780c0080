"""Fitting and backtesting."""
from __future__ import annotations

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _library, _options, _prices, _structs, _table
from ._desk import Tables
from ._errors import bad_input, warn
from ._interrupts import interruptible
from ._library import Handle, c_text
from ._prices import History
from ._problem import Problem
from ._reports import Backtest, FitReport

_MOST_WARNINGS = 10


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
    options_json = _options_json({"model": model, **options}, _table.FIT, "fit", Tables())
    problem_json, report_json, summary = _run("sc_fit", _prices.describe(prices, dates, names), [options_json], _structs.FitResult())
    problem = Problem.from_json(problem_json)
    problem.report = FitReport(report_json, summary)
    _warn_of_some(problem.report.warnings, "the report's warnings")
    return problem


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
    options_json = _options_json({"model": model, **options}, _table.BACKTEST, "backtest", tables)
    arguments = [*tables.arguments(), options_json]
    result = Backtest(*_run("sc_backtest_with_tables", _prices.describe(prices, dates, names), arguments, _structs.BacktestResult()))
    _warn_of_some(result.warnings, "the backtest's warnings")
    _warn_of_some(result.events, "the backtest's events")
    return result


def _options_json(given: Mapping[str, Any], options: _options.Options, function: str, tables: Tables) -> bytes:
    values = _options.keyed(tables.take_from(given, options), options, function)
    if values.get("assets") == []:
        raise bad_input("assets names no asset; leave it out to fit them all")
    return c_text(_options.to_json(_options.place({}, values)), "an option")


def _run(function: str, prices: _structs.Prices, arguments: list[Any], result: ctypes.Structure) -> list[str]:
    """The texts of the result, in the struct's order."""
    library = _library.load()
    fields = [field[0] for field in result._fields_]
    cancellations: list[Handle] = []

    def call() -> int:
        # A request to cancel lasts, so a call that is made again needs a new one.
        cancellations.append(Handle(library, "sc_cancellation"))
        return int(getattr(library, function)(ctypes.byref(prices), *arguments, cancellations[-1], ctypes.byref(result)))

    def cancel() -> None:
        for cancellation in cancellations[-1:]:
            library.sc_cancellation_request(cancellation)

    try:
        library.check(interruptible(call, cancel))
        return [ctypes.string_at(getattr(result, field)).decode() for field in fields]
    finally:
        for field in fields:
            library.sc_text_free(getattr(result, field))


def _warn_of_some(texts: list[str], source: str) -> None:
    for text in texts[:_MOST_WARNINGS]:
        warn(text)
    if len(texts) > _MOST_WARNINGS:
        warn(f"and {len(texts) - _MOST_WARNINGS} more, in {source}")
