"""The quant's view: a problem, and what can be asked of it."""
from __future__ import annotations

import copy
import json
import threading
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _calls, _documents, _library, _options, _results, _states, _structs, _table, _trades
from ._batches import Errors, solve_batch
from ._errors import SolverError, warn
from ._feed import Feed
from ._files import FilePath, read_problem, write_whole
from ._inputs import with_last_known
from ._labels import Array, ByAsset, Table, labels_of, own_labels
from ._reports import FitReport, Plot, Report, Simulation
from ._results import Audit, Solution
from ._session import Session, State, whole_number
from ._tables import Layout, Printable, percent
from ._trades import Trade

if TYPE_CHECKING:
    from pandas import Series

# The same thresholds as the command's warnings.
_DOUBTFUL_EXPANSION = 0.01
_MISLEADING_LIMITS = 0.25

_DEFAULT_GAMMA = 5
_LARGEST_INT = 2**31 - 1
_TRADING_FUNCTIONS = ("trade", "plot", "simulate")


class Problem(Printable):
    """A model of prices, an investor, and the state to solve at. It is checked when it is made, and `replace` gives a changed copy.

    Anything with labels is matched to the assets by name, and a plain array is taken in the order of `assets`. Prices of other assets
    are passed over, and an asset that `held` leaves out is not held. Any other unknown, repeated or missing label raises `InputError`.
    Threads may share a problem, but its solves then run one at a time.
    """

    #: What the fit found, for a problem that came from `fit`.
    report: FitReport | None

    def __init__(
        self,
        model: Mapping[str, Any],
        *,
        prices: ByAsset,
        gamma: float | None = None,
        horizon: float | str = 1,
        rate: float | str = 0,
        wealth: float = 1e6,
        **options: Any,
    ) -> None:
        """Takes a model from `semiclassical.models`, and a relative risk aversion `gamma` that is 5 by default.

        The options are `held`, `utility` as in a problem file, and those of the command `trade`, such as `max_weight=0.2`,
        `cost="5bp"`, `interval="1d"`, `frozen=["gas"]` or `accuracy=0.005`. One that is by asset takes a number, or a Series or dict.
        `forecasts` takes a Series, a DataFrame with a column for each, or a dict of them by name, where one that fades is
        `{"returns": series, "half_life": "20d"}`.
        """
        blank = {"formatVersion": 1, "utility": {"type": "crra", "gamma": _DEFAULT_GAMMA}}
        given = {"model": model, "prices": prices, "gamma": gamma, "horizon": horizon, "rate": rate, "wealth": wealth, **options}
        self._open(_options.to_json(_documents.changed(blank, given, "Problem")), labels=own_labels(prices))
        self._warn_beyond([])

    @classmethod
    def from_json(cls, text: str) -> Problem:
        """From the text of a problem file."""
        try:
            problem = cls._opened(text.removeprefix("\ufeff"))
        except SolverError as error:
            error._spell_as_file()
            raise
        problem._warn_beyond([])
        return problem

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Problem:
        """From the keys of a problem file."""
        return cls.from_json(_options.to_json(_options.plain(document, "the problem")))

    def to_json(self) -> str:
        """The text of its problem file."""
        return self._text

    def to_dict(self) -> dict[str, Any]:
        """A copy of its problem file's keys."""
        return copy.deepcopy(self._document)

    def save(self, path: FilePath) -> None:
        """Writes its problem file, which the command and the C library read too."""
        write_whole(path, self._text)

    def replace(self, **changes: Any) -> Problem:
        """A copy with any of the arguments of `Problem` changed. None takes an option away, or one asset's value, or a forecast.

        A change touches only the assets, groups and forecasts that it names. The state's `prices`, `held` and `frozen` are replaced whole.
        The first two may be the paths of files, which are read as the command reads them, with options such as `holdings_column`.
        """
        return self._changed(changes, "replace")

    @property
    def assets(self) -> list[str]:
        """The names, signals included, in the order of plain arrays."""
        return list(self._session.assets.names)

    @property
    def prices(self) -> Series:
        """The prices of its own state."""
        return self._session.assets.series(self._own("prices"), "prices")

    @property
    def time(self) -> float:
        """The time of its own state, on the clock that the horizon is given on."""
        return _documents.state_time(self._document)

    @property
    def wealth(self) -> float:
        """The wealth of its own state: cash and holdings together."""
        return float(self._document["state"]["wealth"])

    def solve(
        self,
        prices: ByAsset | FilePath | None = None,
        *,
        time: float | None = None,
        wealth: float | None = None,
        hessian: bool = False,
        **changes: Any,
    ) -> Solution:
        """The optimal holdings, at the problem's own state but for what is given. Later ticks and feeds go on from it.

        With `changes`, such as `accuracy=0.005`, it solves the copy that `replace` would give, and leaves this problem's ticks alone.
        """
        if _states.is_path(prices):
            changes, prices = {**changes, "prices": prices}, None
        if changes:
            return self._changed(changes, "solve").solve(prices, time=time, wealth=wealth, hessian=hessian)

        state = self._state(prices, time, wealth)
        with self._lock:
            self._solve(state)
            assets = self._session.assets.like(prices)
            solution = _results.read_solution(self._session, assets, is_limited="limits" in self._document, with_hessian=hessian)

        if prices is not None:
            _states.check_prices(self._session, *state[:2])
        self._doubt_expansion(solution.expansion_error or 0)
        if solution.lost_to_limits > _MISLEADING_LIMITS:
            warn(f"the limits give up {percent(solution.lost_to_limits)} of the gain, but the value and hedge assume none; use trade()")
        if self._document.get("forecasts") or "benchmark" in self._document:
            warn("these holdings leave out the forecasts and the benchmark, and a volatility limit that is measured from it; use trade()")
        return solution

    def trade(
        self,
        held: ByAsset | FilePath | None = None,
        prices: ByAsset | FilePath | None = None,
        *,
        time: float | None = None,
        wealth: float | None = None,
        risk_scale: float = 1,
        **changes: Any,
    ) -> Trade:
        """Solves, and decides what to trade from the units held, under the costs and limits.

        `risk_scale` multiplies the model's covariance. The other arguments, and the defaults, are as for `solve`.
        An asset with no price is frozen at the problem's own, with a warning.
        As the command does, it starts afresh, and chooses the share of the hedge at this state. `Solver.trade` is far quicker in a loop.
        """
        unpriced: list[int] = []
        if prices is not None and not _states.is_path(prices) and "model" not in changes:
            assets = self._session.assets.like(prices)
            filled, unpriced = with_last_known(assets, prices, self._own("prices"))
            prices = dict(zip(assets.labels, filled.ravel())) if unpriced else prices

        given = {"held": held, "prices": prices, "time": time, "wealth": wealth}
        state = {name: value for name, value in given.items() if value is not None}
        return self._changed({**changes, **state}, "trade")._trade_at_own_state(risk_scale, unpriced)

    def tick(self, prices: ByAsset, *, time: float | None = None, wealth: float | None = None) -> Any:
        """Holdings updated from the last solve, far more quickly than by another: a Series for labelled prices, or else an array.

        The time and wealth are by default the last solve's. If there has been none, it first solves at the problem's own state.
        It raises `TooFarError` when the state has moved too far from that solve.
        """
        session = self._solved()
        time, wealth = session.or_last(time, wealth)
        holdings = np.empty(len(session.assets))
        session.tick((time, session.assets.prices(prices), wealth), holdings)
        return holdings if labels_of(prices) is None else session.assets.like(prices).series(holdings, "holdings")

    def feed(self) -> Feed:
        """A feed that takes prices one at a time, from the last solve. As for `tick`, it first solves if there has been none."""
        return Feed(self._solved())

    def batch(
        self,
        prices: Table,
        *,
        time: ArrayLike | None = None,
        wealth: ArrayLike | None = None,
        errors: Errors = "raise",
        out: Array | None = None,
    ) -> Any:
        """The holdings at each row of the prices, on all cores: a DataFrame with the same index, or an array for an array.

        `time` and `wealth` are one number or one for each row. With `errors="nan"` a row that fails is NaN, with a warning.
        `out` is an array to write into.
        """
        times = self.time if time is None else time
        wealths = self.wealth if wealth is None else wealth
        return solve_batch(self._session, times, prices, wealths, errors, out)

    def audit(
        self,
        prices: ByAsset | None = None,
        *,
        time: float | None = None,
        wealth: float | None = None,
        paths: int | None = None,
        steps: int | None = None,
        seed: int = 1,
        **changes: Any,
    ) -> Audit:
        """Estimates the true optimum by simulation, and judges the expansion by it. By default it takes a few seconds."""
        if changes:
            return self._changed(changes, "audit").audit(prices, time=time, wealth=wealth, paths=paths, steps=steps, seed=seed)

        options = _structs.AuditOptions(
            seed=whole_number(seed, "seed", -(2**63), 2**63 - 1),
            paths=0 if paths is None else whole_number(paths, "paths", 1, _LARGEST_INT),
            steps=0 if steps is None else whole_number(steps, "steps", 1, _LARGEST_INT),
        )
        rows, report = self._session.audit(self._state(prices, time, wealth), options)
        if "limits" in self._document:
            warn("the audit is of the unconstrained holdings; the limits play no part")
        return _results.read_audit(self._session.assets.like(prices), rows, report)

    def plot(self, assets: Iterable[Hashable] | str | None = None, **changes: Any) -> Plot:
        """Draws some assets' holdings against their price and the time left, with the no-trade band. By default, the three largest.

        With `changes` it draws the copy that `replace` would give, as `simulate` and `bench` do.
        """
        return Plot(*self._report("plot", {"assets": assets}, _table.PLOT, changes))._warned()

    def simulate(self, *, paths: int | None = None, steps: int | None = None, seed: int = 1, **changes: Any) -> Simulation:
        """Trades the recommended, dynamic and myopic policies on paths drawn from the model. By default it takes a few seconds."""
        return Simulation(*self._report("simulate", {"paths": paths, "steps": steps, "seed": seed}, _table.SAMPLING, changes))._warned()

    def bench(self, **changes: Any) -> Report:
        """Times cold solves, warm solves and ticks inside the library, for six seconds."""
        report_json, summary, _ = self._report("bench", {}, {}, changes)
        return Report(report_json, summary)

    def __getstate__(self) -> tuple[str, FitReport | None, list[Hashable]]:
        return self._text, self.report, self._labels

    def __setstate__(self, state: tuple[str, FitReport | None, list[Hashable]]) -> None:
        self._open(*state)

    @property
    def _labels(self) -> list[Hashable]:
        return self._session.assets.labels

    @classmethod
    def _opened(cls, text: str, report: FitReport | None = None, labels: Iterable[Hashable] | None = None) -> Problem:
        problem = cls.__new__(cls)
        problem._open(text, report, labels)
        return problem

    def _open(self, text: str, report: FitReport | None = None, labels: Iterable[Hashable] | None = None) -> None:
        # The library reads it first, since its errors name the field.
        self._session = Session(_library.load(), text)
        self._session.assets = self._session.assets.labelled(labels)
        self._text = text
        self._document: dict[str, Any] = json.loads(text)
        self._lock = threading.RLock()
        self.report = report

    def _warn_beyond(self, given_before: list[str]) -> None:
        for warning in self._session.problem_warnings():
            if warning not in given_before:
                warn(warning)

    def _changed(self, changes: Mapping[str, Any], function: str) -> Problem:
        files, values = _states.split_files(changes)
        document = _documents.changed(self._document, values, function)
        if files:
            document = _states.read_files(document, files, freezes_missing=function in _TRADING_FUNCTIONS)

        is_same_model = "model" not in changes
        problem = self._opened(_options.to_json(document), self.report if is_same_model else None, self._labels)
        problem._session.assets = problem._session.assets.like(values.get("held")).like(values.get("prices"))
        problem._warn_beyond(self._session.problem_warnings())
        if is_same_model and "prices" in values:
            _states.check_prices(self._session, problem.time, problem._own("prices"))
        return problem

    def _report(self, command: str, given: Mapping[str, Any], options: _options.Options, changes: Mapping[str, Any]) -> list[str]:
        problem = self._changed(changes, command) if changes else self
        text = _library.c_text(problem._text, "the problem")
        return _calls.run(f"sc_{command}", [text], _options.keyed(given, options, command), _structs.Report())

    def _own(self, key: str) -> Array:
        return np.array(_documents.state_vector(self._document, key), dtype=np.float64)

    def _state(self, prices: Any, time: float | None, wealth: float | None) -> State:
        return (
            self.time if time is None else float(time),
            self._own("prices") if prices is None else self._session.assets.prices(prices).ravel(),
            self.wealth if wealth is None else float(wealth),
        )

    def _solve(self, state: State) -> None:
        self._session.solve(state, np.empty(len(self._session.assets)))

    def _trade_at_own_state(self, risk_scale: float, unpriced: list[int]) -> Trade:
        session = self._session
        state = self._state(None, None, None)
        inputs = session.terms.inputs(None, None, None, risk_scale, unpriced)
        trade, expansion_error = _trades.read_trade(session.assets, state, *session.explain_trade(state, self._own("holdings"), inputs))
        self._doubt_expansion(expansion_error)
        return trade

    def _solved(self) -> Session:
        if self._session.solved_at is None:
            self.solve()
        return self._session

    def _doubt_expansion(self, error: float) -> None:
        if error > _DOUBTFUL_EXPANSION and "accuracy" not in self._document.get("solver", {}):
            distance = f"about {error:.0%}" if error < 1 else "far"
            remedy = "correct them with accuracy=0.005, or check them with audit()"
            warn(f"the expansion may leave these holdings {distance} from the true optimum; {remedy}")

    def _layout(self) -> Layout:
        return _documents.layout(self._document)


def load(path: FilePath) -> Problem:
    """Reads a problem file."""
    return Problem.from_json(read_problem(path))
