"""What a fit and a backtest report. Their tables need pandas; `data` has the same figures without it."""
from __future__ import annotations

import functools
import html
import io
import json
import re
from typing import TYPE_CHECKING, Any

from ._labels import optional_pandas

if TYPE_CHECKING:
    from pandas import DataFrame

_UNITS_PREFIX = "units of "


class _Report:
    def __init__(self, report_json: str, summary: str) -> None:
        #: What the command prints with --json.
        self.data: dict[str, Any] = json.loads(report_json)
        self._summary = summary.rstrip()

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._summary)}</pre>"

    @property
    def warnings(self) -> list[str]:
        """Every warning, such as those of faults in the prices."""
        return list(self.data["warnings"])


class FitReport(_Report):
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
        return _table(self.data["assets"], "asset")

    @property
    def standard_errors(self) -> DataFrame:
        """Those of the parameters."""
        return _table([{"name": asset["name"], **asset["standardErrors"]} for asset in self.data["assets"]], "asset")


class Backtest(_Report):
    """How each strategy fared: "dynamic", "myopic", "equal weights" and "recommended". It prints as the command's summary."""

    def __init__(self, report_json: str, summary: str, csv: str) -> None:
        super().__init__(report_json, summary)
        self._csv = csv

    @property
    def verdict(self) -> str:
        """Whether the recommended account earned what the model promised, in words."""
        return str(self.data["verdict"]["text"])

    @property
    def events(self) -> list[str]:
        """What happened on the way, such as a refit that failed."""
        return list(self.data["events"])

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
        return _table([{"name": point.pop("wealth"), **point} for point in map(dict, self.data["capacity"])], "wealth")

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
        return units.rename(columns=lambda column: column.removeprefix(_UNITS_PREFIX)).rename_axis(columns="asset")

    def to_csv(self) -> str:
        """The text of the command's CSV file."""
        return self._csv

    @functools.cached_property
    def _rows(self) -> DataFrame:
        pandas = _pandas()
        rows = pandas.read_csv(io.StringIO(self._csv), index_col="date", float_precision="round_trip")

        # Midnight is written as a bare date, and pandas would hold every row to the format of the first.
        return rows.set_axis(pandas.DatetimeIndex(rows.index.to_numpy(dtype=str).astype("datetime64[ns]"), name="date"))

    def _rows_of(self, strategy: str) -> DataFrame:
        if strategy not in self._strategy_names():
            raise KeyError(f"the strategies are {', '.join(self._strategy_names())}, not '{strategy}'")
        return self._rows[self._rows["strategy"] == strategy].drop(columns="strategy")

    def _strategy_names(self) -> list[str]:
        return [strategy["name"] for strategy in self.data["strategies"]]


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
