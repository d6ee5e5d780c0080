"""The structs and constants of semiclassical.h and semiclassical_research.h."""
import ctypes
import enum
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from typing import Any

BINDING_LIMITS = ("weight", "gross leverage", "volatility", "net", "group", "turnover", "participation")
OPTIMUM_METHODS = (None, "expansion", "grid", "simulation")
AUDIT_VERDICTS = {1: "close", 2: "far", 3: "undecided"}


class Part(enum.IntEnum):
    """What sc_solver_result copies."""

    HOLDINGS = 0
    MYOPIC_HOLDINGS = 1
    WEIGHTS = 2
    GRAD_S0 = 3
    GRAD_S1 = 4
    HESS_S0 = 5
    UNCONSTRAINED_HOLDINGS = 6


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Summary(ctypes.Structure):
    _fields_ = _fields(c_int, "status iterations steps closed_form") + _fields(c_double, "error_estimate s0 s1 s2 certainty_equivalent")


class _Sized(ctypes.Structure):
    """A struct whose first field is its size."""

    _fields_ = _fields(c_size_t, "size")

    def __init__(self, **fields: object) -> None:
        super().__init__(size=ctypes.sizeof(self), **fields)


class TradeReport(_Sized):
    _fields_ = [
        *_fields(c_double, "cost volatility hedge_share"),
        ("binding", c_int),
        ("impact_cost", c_double),
        *_fields(c_int, "broken no_lots_fit"),
    ]


class TradeInputs(_Sized):
    _fields_ = _fields(c_void_p, "forecasts volumes frozen") + _fields(c_double, "risk_scale")

    @property
    def has_arrays(self) -> bool:
        return bool(self.forecasts or self.volumes or self.frozen)


class AccuracyReport(_Sized):
    _fields_ = _fields(c_double, "optimum_distance") + _fields(c_int, "optimum_method reused_correction")


class SeparableParameters(_Sized):
    _fields_ = [
        *_fields(c_void_p, "drift speed level volatility elasticity correlation"),
        ("factor_count", c_size_t),
        *_fields(c_void_p, "exposures covariance specific_variance"),
    ]


class LinearParameters(_Sized):
    _fields_ = _fields(c_void_p, "intercept reversion covariance")


class AuditOptions(_Sized):
    _fields_ = _fields(c_int64, "seed") + _fields(c_int, "paths steps threads")


class AuditReport(_Sized):
    _fields_ = [
        *_fields(c_double, "s s_standard_error certainty_equivalent distance risk_distance effective_sample_size"),
        *_fields(c_int, "verdict paths steps edge_paths"),
    ]


class Prices(_Sized):
    _fields_ = [
        ("paths", POINTER(c_char_p)),
        ("path_count", c_size_t),
        ("names", POINTER(c_char_p)),
        ("name_count", c_size_t),
        ("dates", c_void_p),
        ("date_count", c_size_t),
        ("values", c_void_p),
    ]


class FitResult(_Sized):
    _fields_ = _fields(c_void_p, "problem_json report_json summary")


class Report(_Sized):
    _fields_ = _fields(c_void_p, "report_json summary svg")


class BacktestResult(_Sized):
    _fields_ = _fields(c_void_p, "report_json summary csv")


class TradeResult(_Sized):
    _fields_ = _fields(c_void_p, "report_json explanation csv")
