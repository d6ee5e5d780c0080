"""What a solve and an audit return. Each Series is by asset, and is a plain array where pandas is not installed."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from . import _structs
from ._labels import Array, Assets
from ._session import Session
from ._structs import Part
from ._tables import Layout, Printable, amount, cells, known, percent

if TYPE_CHECKING:
    from pandas import DataFrame, Series


@dataclass(frozen=True, repr=False, eq=False)
class Solution(Printable):
    """The holdings that a solve found. A value that it did not produce is None.

    Attributes:
        holdings: The units of each asset to hold, within any limits.
        weights: Units times price over wealth.
        myopic_holdings: What an investor who ignores the future would hold, before any limits.
        unconstrained_holdings: The units before any limits. The value and the errors belong to these.
        certainty_equivalent: The sure wealth at the horizon that is as good as the policy.
        s0, s1, s2: The terms of S, where the value is e^S times the utility of forward wealth.
        grad_s0, grad_s1, hess_s0: Their derivatives in the prices. The Hessian comes on request.
        error_estimate: The numerical error, in the measure of the tolerance.
        expansion_error: A rough distance of the order-1 holdings from the true optimum, relative to the largest in risk.
        optimum_distance, optimum_method: How near the true optimum a solve with an accuracy came, and by what means.
        lost_to_limits: The share of the risk-adjusted gain that the limits give up.
    """

    assets: list[str]
    holdings: Series
    weights: Series | None
    myopic_holdings: Series
    unconstrained_holdings: Series
    certainty_equivalent: float | None
    s0: float
    s1: float | None
    s2: float | None
    grad_s0: Series
    grad_s1: Series | None
    hess_s0: DataFrame | None
    error_estimate: float
    expansion_error: float | None
    optimum_distance: float | None
    optimum_method: str | None
    lost_to_limits: float
    is_closed_form: bool
    provider: str
    iterations: int
    steps: int

    def _layout(self) -> Layout:
        is_limited = not np.array_equal(self.holdings, self.unconstrained_holdings)
        weights = None if self.weights is None else np.asarray(self.weights)
        columns = {
            "asset": self.assets,
            "holdings": cells(self.holdings),
            "weight": cells(weights, percent),
            "before limits": cells(self.unconstrained_holdings) if is_limited else None,
            "myopic": cells(self.myopic_holdings),
        }
        facts = {
            "Gross exposure": None if weights is None else f"{percent(np.abs(weights).sum())} of wealth",
            "Certainty equivalent": known(self.certainty_equivalent),
            "From the true optimum": self._distance(),
        }
        return Layout(columns, facts)

    def _distance(self) -> str | None:
        if self.optimum_distance is not None:
            return f"within {percent(self.optimum_distance)}, by the {self.optimum_method}"
        if self.expansion_error == 0:
            return "no distance: the expansion is exact here"
        return known(self.expansion_error, lambda error: f"about {percent(error)}, by a rough estimate")


@dataclass(frozen=True, repr=False, eq=False)
class Audit(Printable):
    """The true optimum without limits, estimated by simulation, beside the holdings of order 1.

    Attributes:
        verdict: "close" or "far": within 2% of the optimum in risk, or not. "undecided" if more paths are needed.
        holdings, holdings_standard_error: The true optimum.
        audited_holdings: Those of order 1.
        distance, risk_distance: Between the two, relative to the largest: in units, and in units times price volatility.
        s, s_standard_error, certainty_equivalent: The true value.
        effective_sample_size: The number of equally weighted paths that would be as informative.
        edge_paths: The paths that reached the edge of a price's domain.
    """

    assets: list[str]
    verdict: str
    holdings: Series
    holdings_standard_error: Series
    audited_holdings: Series
    distance: float
    risk_distance: float
    s: float
    s_standard_error: float
    certainty_equivalent: float | None
    paths: int
    steps: int
    effective_sample_size: float
    edge_paths: int

    def _layout(self) -> Layout:
        columns = {
            "asset": self.assets,
            "order 1": cells(self.audited_holdings),
            "true optimum": cells(self.holdings),
            "standard error": cells(self.holdings_standard_error, lambda error: amount(float(f"{error:.2g}"))),
        }
        facts = {
            "Verdict": self.verdict,
            "Distance in risk": percent(self.risk_distance),
            "Paths": f"{self.paths:,} of {self.steps:,} steps",
        }
        return Layout(columns, facts)


def read_solution(session: Session, assets: Assets, *, is_limited: bool, with_hessian: bool) -> Solution:
    """The session's last solve, which converged."""

    def series(part: Part) -> Series | None:
        values = session.result(part)
        return None if values is None else assets.series(values, part.name.lower())

    summary = session.summary()
    accuracy = session.accuracy()
    hessian = session.result(Part.HESS_S0) if with_hessian else None
    return Solution(
        assets=list(assets.names),
        holdings=series(Part.HOLDINGS),
        weights=series(Part.WEIGHTS),
        myopic_holdings=series(Part.MYOPIC_HOLDINGS),
        unconstrained_holdings=series(Part.UNCONSTRAINED_HOLDINGS),
        certainty_equivalent=_finite(summary.certainty_equivalent),
        s0=summary.s0,
        s1=_finite(summary.s1),
        s2=_finite(summary.s2),
        grad_s0=series(Part.GRAD_S0),
        grad_s1=series(Part.GRAD_S1),
        hess_s0=None if hessian is None else assets.frame(hessian, assets.labels),
        error_estimate=summary.error_estimate,
        expansion_error=_finite(session.expansion_error()),
        optimum_distance=_finite(accuracy.optimum_distance),
        optimum_method=_structs.OPTIMUM_METHODS[accuracy.optimum_method],
        lost_to_limits=session.lost_to_limits() if is_limited else 0,
        is_closed_form=bool(summary.closed_form),
        provider=session.provider(),
        iterations=summary.iterations,
        steps=summary.steps,
    )


def read_audit(assets: Assets, rows: Array, report: _structs.AuditReport) -> Audit:
    holdings, standard_errors, audited = rows
    return Audit(
        assets=list(assets.names),
        verdict=_structs.AUDIT_VERDICTS[report.verdict],
        holdings=assets.series(holdings, "holdings"),
        holdings_standard_error=assets.series(standard_errors, "holdings_standard_error"),
        audited_holdings=assets.series(audited, "audited_holdings"),
        distance=report.distance,
        risk_distance=report.risk_distance,
        s=report.s,
        s_standard_error=report.s_standard_error,
        certainty_equivalent=_finite(report.certainty_equivalent),
        paths=report.paths,
        steps=report.steps,
        effective_sample_size=report.effective_sample_size,
        edge_paths=report.edge_paths,
    )


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
