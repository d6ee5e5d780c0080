"""Optimal dynamic holdings, by the semiclassical solution of the investor's HJB equation.

    problem = semiclassical.fit(frame, model="cir", gamma=4, horizon=0.5)
    problem.solve().holdings

`fit`, `load` and `Problem` give a problem to solve, trade and audit. `backtest` tries a model on history. `Solver` is for engines.
"""
from . import models
from ._errors import (
    TOO_FAR,
    InputError,
    LimitsNotMetError,
    NotConvergedError,
    SemiclassicalWarning,
    SolverError,
    StoppedError,
    TooFarError,
    UnboundedError,
)
from ._feed import Feed
from ._library import collect, instruction_set
from ._problem import Problem, load
from ._reports import Backtest, FitReport, Plot, Report, Simulation
from ._research import backtest, fit, info
from ._results import Audit, Solution
from ._solver import Solver
from ._trades import Trade, TradeExplanation, TradeSummary

__all__ = [
    "TOO_FAR",
    "Audit",
    "Backtest",
    "Feed",
    "FitReport",
    "InputError",
    "LimitsNotMetError",
    "NotConvergedError",
    "Plot",
    "Problem",
    "Report",
    "SemiclassicalWarning",
    "Simulation",
    "Solution",
    "Solver",
    "SolverError",
    "StoppedError",
    "TooFarError",
    "Trade",
    "TradeExplanation",
    "TradeSummary",
    "UnboundedError",
    "backtest",
    "collect",
    "fit",
    "info",
    "instruction_set",
    "load",
    "models",
]

__version__ = "0.3.0"

# Tracebacks then show the names that a caller would write.
for _kind in (SemiclassicalWarning, SolverError, *SolverError.__subclasses__()):
    _kind.__module__ = __name__
