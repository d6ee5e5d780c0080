"""What a fit, a backtest, a plot and a simulation report. Their tables need pandas; `data` has the same figures without it."""
from __future__ import annotations

import functools
import html
import io
import json
import re
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from ._dates import Clock
from ._errors import warn
from ._files import FilePath, write_whole
from ._keywords import spell
from ._labels import optional_pandas

if TYPE_CHECKING:
    from pandas import DataFrame

_Self = TypeVar("_Self", bound="Report")

_UNITS_PREFIX = "units of "
_MOST_WARNINGS = 10


class Report:
    """Prints as the command does."""

    def __init__(self, report_json: str, summary: str, labels: Iterable[Hashable] = ()) -> None:
        #: What the command prints with --json.
        self.data: dict[str, Any] = json.loads(report_json)
        self._summary = summary.rstrip()
        self._labels = {str(label): label for label in labels}

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._summary)}</pre>"

    @property
    def warnings(self) -> list[str]:
        """Every warning, such as those of faults in the prices."""
        return [spell(warning) for warning in self.data.get("warnings", [])]

    def _warned(self: _Self) -> _Self:
        warn_of_some(self.data["warnings"], "the report's warnings")
        return self

    def _label(self, name: str) -> Hashable:
        return self._labels.get(name, name)


class Plot(Report):
    """A chart, which a notebook shows."""

    def __init__(self, report_json: str, summary: str, svg: str) -> None:
        super().__init__(report_json, summary)
        self._svg = svg

    def _repr_svg_(self) -> str:
        return self._svg

    def _repr_html_(self) -> str:
        return f"<div>{self._svg}</div>"

    def to_svg(self, path: FilePath | None = None) -> str:
        """The text of the command's SVG file, which it also writes to any path given."""
        return _saved(self._svg, path)


class Simulation(Plot):
    """What each policy earns if the model is true, with a chart of final wealth."""

    def _repr_html_(self) -> str:
        return f"<div>{Report._repr_html_(self)}{self._svg}</div>"

    @property
    def policies(self) -> DataFrame:
        """A row for each policy, with its certainty equivalent, its advantage over the myopic one, and their 95% intervals."""
        return _table(self.data["policies"], "policy")


class FitReport(Report):
    """What a fit found. It prints as the command's report."""

    @property
    def promised_sharpe_ratio(self) -> float | None:
        """The yearly Sharpe ratio that the model expects of itself."""
        ratio: float | None = self.data["promisedSharpeRatio"]
        return ratio

    @property
    def gross_exposure(self) -> float | None:
        """The sum of the absolute weights that a solve of the problem holds. None if it cannot be solved."""
        exposure: float | None = self.data["grossExposure"]
        return exposure

    @property
    def volatility(self) -> float | None:
        """The yearly volatility of those holdings, as a share of wealth."""
        volatility: float | None = self.data["volatility"]
        return volatility

    @property
    def estimates(self) -> DataFrame:
        """A row for each asset, with its parameters."""
        return _table(self.data["assets"], "asset").rename(index=self._label)

    @property
    def standard_errors(self) -> DataFrame:
        """Those of the parameters."""
        errors = [{"name": asset["name"], **asset["standardErrors"]} for asset in self.data["assets"]]
        return _table(errors, "asset").rename(index=self._label)


class Backtest(Report):
    """How each strategy fared: "dynamic", "myopic", "equal weights" and "recommended". It prints as the command's summary.

    A notebook shows its HTML report.
    """

    def __init__(self, report_json: str, summary: str, csv: str, page: str, labels: Iterable[Hashable], clock: Clock) -> None:
        super().__init__(report_json, summary, labels)
        self._csv = csv
        self._page = page
        self._clock = clock

    def _repr_html_(self) -> str:
        # In a frame, the page's style cannot reach the notebook's.
        return f'<iframe sandbox srcdoc="{html.escape(self._page)}" style="width:100%;height:50em;border:0"></iframe>'

    @property
    def verdict(self) -> str:
        """Whether the recommended account earned what the model promised, in words."""
        return str(self.data["verdict"]["text"])

    @property
    def events(self) -> list[str]:
        """What happened on the way, such as a refit that failed."""
        return [spell(event) for event in self.data["events"]]

    @property
    def strategies(self) -> DataFrame:
        """A row for each strategy, with its return, Sharpe ratio, drawdown, costs and so on."""
        return _table(self.data["strategies"], "strategy")

    @property
    def forecasts(self) -> DataFrame:
        """A row for each forecast, with its promised and realised return and its half-life."""
        return _table(self.data["forecasts"], "forecast")

    @property
    def capacity(self) -> DataFrame:
        """The recommended account's Sharpe ratio after costs, by its opening wealth. It is empty without volumes."""
        points: list[dict[str, Any]] = [dict(point) for point in self.data["capacity"]]
        return _table([{"name": point.pop("wealth"), **point} for point in points], "wealth")

    @property
    def wealth(self) -> DataFrame:
        """A row for each date, and a column for each strategy."""
        return self._rows.pivot(columns="strategy", values="wealth")[self._strategy_names()]

    def history(self, strategy: str = "recommended") -> DataFrame:
        """One strategy's wealth, drawdown, exposure, turnover and costs, by date."""
        rows = self._rows_of(strategy)
        return rows[[column for column in rows.columns if not column.startswith(_UNITS_PREFIX)]]

    def holdings(self, strategy: str = "recommended") -> DataFrame:
        """One strategy's units of each asset, by date."""
        rows = self._rows_of(strategy)
        units = rows[[column for column in rows.columns if column.startswith(_UNITS_PREFIX)]]
        return units.rename(columns=lambda column: self._label(column.removeprefix(_UNITS_PREFIX))).rename_axis(columns="asset")

    def to_csv(self, path: FilePath | None = None) -> str:
        """The text of the command's CSV file, which it also writes to any path given."""
        return _saved(self._csv, path)

    def to_html(self, path: FilePath | None = None) -> str:
        """The command's report, a page with its charts, which it also writes to any path given."""
        return _saved(self._page, path)

    @functools.cached_property
    def _rows(self) -> DataFrame:
        pandas = _pandas()
        rows = pandas.read_csv(io.StringIO(self._csv), index_col="date", float_precision="round_trip")

        # Midnight is written as a bare date, and pandas would hold every row to the format of the first.
        dates = pandas.DatetimeIndex(rows.index.to_numpy(dtype=str).astype("datetime64[ns]"), name="date")
        return rows.set_axis(self._clock.restore(dates))

    def _rows_of(self, strategy: str) -> DataFrame:
        if strategy not in self._strategy_names():
            raise KeyError(f"the strategies are {', '.join(self._strategy_names())}, not '{strategy}'")
        return self._rows[self._rows["strategy"] == strategy].drop(columns="strategy")

    def _strategy_names(self) -> list[str]:
        return [strategy["name"] for strategy in self.data["strategies"]]


def warn_of_some(texts: list[str], source: str) -> None:
    for text in texts[:_MOST_WARNINGS]:
        warn(text)
    if len(texts) > _MOST_WARNINGS:
        warn(f"and {len(texts) - _MOST_WARNINGS} more, in {source}")


def _saved(text: str, path: FilePath | None) -> str:
    if path is not None:
        write_whole(path, text)
    return text


def _pandas() -> Any:
    pandas = optional_pandas()
    if pandas is None:
        raise ImportError("this table needs pandas; without it, read the report's `data`")
    return pandas


def _table(rows: list[dict[str, Any]], index_name: str) -> DataFrame:
    """The plain values of JSON objects, by their names."""
    plain = [{_snake_case(key): value for key, value in row.items() if not isinstance(value, (dict, list))} for row in rows]
    return _pandas().DataFrame(plain or {"name": []}).set_index("name").rename_axis(index_name)


def _snake_case(key: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", key)
