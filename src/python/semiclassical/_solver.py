"""The engine's view: holdings alone, at the state given."""
from __future__ import annotations

import os
from typing import Any

from numpy.typing import ArrayLike

from . import _structs, _swaps
from ._batches import Errors, solve_batch
from ._errors import bad_input
from ._feed import Feed
from ._files import FilePath, read_problem
from ._inputs import Frozen, with_last_known
from ._labels import Array, ByAsset, Table, is_series, labels_of, optional_pandas
from ._library import load
from ._problem import Problem
from ._session import Session, output
from ._trades import read_summary


class Solver:
    """One problem's solver, for loops and threads. Its calls are those of the C library, and give holdings alone.

    Prices with labels give a Series, and a plain array gives an array. A contiguous array of float64 is read in place, and `out` is
    written in place. One thread at a time may solve, swap or reset, while any number tick, trade and batch.
    """

    def __init__(self, problem: Problem | FilePath, library: FilePath | None = None) -> None:
        """Takes a `Problem`, or a problem file's path. `library` is the path of a build to use in place of the package's own."""
        text = problem.to_json() if isinstance(problem, Problem) else read_problem(problem)
        session = Session(load(None if library is None else os.fspath(library)), text)
        session.assets = session.assets.labelled(problem._labels if isinstance(problem, Problem) else None)
        self._open: Session | None = session

    def __repr__(self) -> str:
        return "<Solver, closed>" if self._open is None else f"<Solver of {len(self._open.assets)} assets>"

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def assets(self) -> list[str]:
        """The names, in the order of plain arrays."""
        return list(self._session.assets.names)

    def solve(self, time: float, prices: ByAsset, wealth: float, *, out: Array | None = None) -> Any:
        """Holdings to the problem's tolerance, starting from the last solution."""
        session = self._session
        prices = _without_row_numbers(prices, session)
        given = session.assets.prices(prices)
        holdings = output(out, given.shape)
        session.solve((time, given, wealth), holdings)
        return _like(prices, holdings, session)

    def tick(self, time: float, prices: ByAsset, wealth: float, *, out: Array | None = None) -> Any:
        """Holdings updated from the last solve. It raises `TooFarError`, with the code TOO_FAR, when it is time for another."""
        session = self._session
        prices = _without_row_numbers(prices, session)
        given = session.assets.prices(prices)
        holdings = output(out, given.shape)
        session.tick((time, given, wealth), holdings)
        return _like(prices, holdings, session)

    def trade(
        self,
        time: float,
        prices: ByAsset,
        wealth: float,
        held: ByAsset,
        *,
        forecasts: Any = None,
        volumes: ByAsset | None = None,
        frozen: Frozen | None = None,
        risk_scale: float = 1,
        out: Array | None = None,
        summary: bool = False,
    ) -> Any:
        """The holdings to move to from those held, under the costs and limits. It works from the last solve, as `tick` does.

        `forecasts` replaces the returns of the problem's own: a Series, a DataFrame or dict by the forecasts' names, or a row for each.
        `volumes` and `frozen` replace the problem's too. An asset with no price is frozen at its last known one, with a warning.
        `risk_scale` multiplies the model's covariance. `out` may be `held` itself.
        With `summary` it returns the holdings and a `TradeSummary`, which has the cost and any limits that are left broken.
        """
        session = self._session
        given, unpriced = with_last_known(session.assets, prices, session.known_prices)
        inputs = session.terms.inputs(forecasts, volumes, frozen, risk_scale, unpriced)
        holdings = output(out, given.shape)
        report = _structs.TradeReport() if summary else None
        session.trade((time, given, wealth), session.assets.held(held), inputs, holdings, report)
        labelled = _like(held if labels_of(prices) is None else prices, holdings, session)
        return labelled if report is None else (labelled, read_summary(report))

    def batch(self, time: ArrayLike, prices: Table, wealth: ArrayLike, *, errors: Errors = "raise", out: Array | None = None) -> Any:
        """Solves each row of the prices from cold, on all cores, as `Problem.batch` does."""
        return solve_batch(self._session, time, prices, wealth, errors, out)

    def feed(self) -> Feed:
        """A feed that takes prices one at a time. It keeps the solver's memory until it is dropped."""
        return Feed(self._session)

    def swap(self, problem: Problem) -> None:
        """Solves a refitted problem, with the same assets, at its own state, and switches to it if that converges."""
        session = self._session
        session.swap(problem.to_json())
        session.known_prices = problem._own("prices")
        session.solved_at = (problem.time, problem.wealth)

    def swap_separable(
        self,
        time: float,
        prices: ByAsset,
        wealth: float,
        *,
        drift: ByAsset | None = None,
        speed: ByAsset | None = None,
        level: ByAsset | None = None,
        volatility: ByAsset | None = None,
        elasticity: ByAsset | None = None,
        correlation: Table | None = None,
        exposures: Table | None = None,
        covariance: Table | None = None,
        specific_variance: ByAsset | None = None,
    ) -> Any:
        """Solves with new parameters for a separable model, switches to them if that converges, and returns the holdings.

        What is not given stays. An entry is not read if the asset's process has no such parameter. The last three are a risk model's,
        as for `models.factor_model`.
        """
        session = self._session
        parameters = _swaps.separable(
            session.assets, session.factors, exposures, covariance, specific_variance,
            drift=drift, speed=speed, level=level, volatility=volatility, elasticity=elasticity, correlation=correlation,
        )
        return self._swap(parameters, time, prices, wealth)

    def swap_linear(
        self,
        time: float,
        prices: ByAsset,
        wealth: float,
        *,
        intercept: ByAsset | None = None,
        reversion: Table | None = None,
        covariance: Table | None = None,
    ) -> Any:
        """The same for a linear or log-linear model."""
        parameters = _swaps.linear(self._session.assets, intercept=intercept, reversion=reversion, covariance=covariance)
        return self._swap(parameters, time, prices, wealth)

    def reset(self) -> None:
        """Forgets the last solve, so that the next is cold."""
        self._session.reset()

    def cancel(self) -> None:
        """Makes the solves, swaps and batches that other threads are running now raise `StoppedError`."""
        self._session.cancel()

    def set_timeout(self, seconds: float | None) -> None:
        """Makes each later solve, swap or batch raise `StoppedError` if it runs for longer than this. None for no limit."""
        session = self._session
        session.library.check(session.library.sc_solver_set_timeout(session.handle, seconds or 0))

    def close(self) -> None:
        """Frees the solver's memory, once any running calls have returned. Dropping the solver does the same."""
        self._open = None

    def _swap(self, parameters: _swaps.Parameters, time: float, prices: ByAsset, wealth: float) -> Any:
        session = self._session
        prices = _without_row_numbers(prices, session)
        given = session.assets.prices(prices)
        holdings = output(None, given.shape)
        session.swap_parameters(parameters, (time, given, wealth), holdings)
        return _like(prices, holdings, session)

    @property
    def _session(self) -> Session:
        session = self._open
        if session is None:
            raise bad_input("the solver is closed")
        return session


def _without_row_numbers(prices: Any, session: Session) -> Any:
    """A Series that was never given an index has no names to match, and counts as a plain array."""
    if is_series(prices) and isinstance(prices.index, optional_pandas().RangeIndex):
        is_plain = prices.index.equals(optional_pandas().RangeIndex(len(prices))) and "0" not in session.assets.places
        return prices.to_numpy() if is_plain else prices
    return prices


def _like(given: object, holdings: Array, session: Session) -> Any:
    return holdings if labels_of(given) is None else session.assets.like(given).series(holdings.ravel(), "holdings")
