"""The options, by keyword. OptionTableTests writes this from their definitions in the library: do not edit it."""
from typing import NamedTuple


class Option(NamedTuple):
    key: str
    flag: str
    kind: str


#: The count of each unit of time in a year.
IN_A_YEAR = {"d": 252, "y": 1}

PROBLEM = {
    "gamma": Option("utility.gamma", "--gamma", "number"),
    "horizon": Option("horizon", "--horizon", "time"),
    "rolling_horizon": Option("rollingHorizon", "--rolling-horizon", "switch"),
    "rate": Option("rate", "--rate", "share"),
    "time": Option("state.time", "--time", "time"),
    "wealth": Option("state.wealth", "--wealth", "number"),
    "frozen": Option("state.frozen", "--frozen", "names"),
    "forecast": Option("forecasts", "--forecast", "forecasts"),
    "forecasts": Option("forecasts", "--forecast", "forecasts"),
    "benchmark": Option("benchmark", "--benchmark", "share by asset"),
    "max_volatility": Option("limits.volatility", "--max-volatility", "share"),
    "volatility": Option("limits.volatility", "--max-volatility", "share"),
    "gross_leverage": Option("limits.grossLeverage", "--gross-leverage", "share"),
    "min_net": Option("limits.minNet", "--min-net", "share"),
    "max_net": Option("limits.maxNet", "--max-net", "share"),
    "min_weight": Option("limits.minWeight", "--min-weight", "share by asset"),
    "max_weight": Option("limits.maxWeight", "--max-weight", "share by asset"),
    "group_limit": Option("limits.groups", "--group-limit", "groups"),
    "max_turnover": Option("limits.turnover", "--max-turnover", "share"),
    "turnover": Option("limits.turnover", "--max-turnover", "share"),
    "max_participation": Option("limits.participation", "--max-participation", "share by asset"),
    "participation": Option("limits.participation", "--max-participation", "share by asset"),
    "slack": Option("limits.slack", "--slack", "share"),
    "cost": Option("costs.proportional", "--cost", "share by asset"),
    "cost_per_unit": Option("costs.perUnit", "--cost-per-unit", "number by asset"),
    "borrow": Option("costs.borrow", "--borrow", "share by asset"),
    "lot": Option("costs.lot", "--lot", "number by asset"),
    "min_trade": Option("costs.minTrade", "--min-trade", "number by asset"),
    "volume": Option("costs.volume", "--volume", "number by asset"),
    "impact": Option("costs.impact", "--impact", "number by asset"),
    "interval": Option("costs.interval", "--interval", "time"),
    "order": Option("solver.order", "--order", "count"),
    "tolerance": Option("solver.tolerance", "--tolerance", "share"),
    "method": Option("solver.method", "--method", "choice"),
    "provider": Option("solver.provider", "--provider", "choice"),
    "tick_tolerance": Option("solver.tickTolerance", "--tick-tolerance", "share"),
    "accuracy": Option("solver.accuracy", "--accuracy", "share"),
    "threads": Option("solver.threads", "--threads", "count"),
}

_FITTING = {
    "model": Option("model", "--model", "text"),
    "estimator": Option("estimator", "--estimator", "choice"),
    "process": Option("process", "--process", "processes"),
    "factors": Option("factors", "--factors", "count"),
    "rank": Option("rank", "--rank", "count"),
    "group": Option("group", "--group", "lists of names"),
    "shrinkage": Option("shrinkage", "--shrinkage", "share"),
    "yield_": Option("yield", "--yield", "share by asset"),
    "steps_per_year": Option("stepsPerYear", "--steps-per-year", "number"),
    "session_hours": Option("sessionHours", "--session-hours", "number"),
    "as_is": Option("asIs", "--as-is", "switch"),
    "assets": Option("assets", "--assets", "names"),
    "signals": Option("signals", "--signals", "names"),
    "from_": Option("from", "--from", "date"),
    "to": Option("to", "--to", "date"),
    "returns": Option("returns", "--returns", "choice"),
    "invert": Option("invert", "--invert", "names"),
    "repeats": Option("repeats", "--repeats", "choice"),
    "resample": Option("resample", "--resample", "length"),
    "price_column": Option("priceColumn", "--price-column", "column"),
    "dividend_column": Option("dividendColumn", "--dividend-column", "column"),
    "dividends": Option("dividends", "--dividends", "choice"),
    "split_column": Option("splitColumn", "--split-column", "column"),
    "splits": Option("splits", "--splits", "choice"),
    "rolls": Option("rolls", "--rolls", "choice"),
    "date_order": Option("dateOrder", "--date-order", "choice"),
    "decimal": Option("decimal", "--decimal", "choice"),
    "encoding": Option("encoding", "--encoding", "text"),
    "sheet": Option("sheet", "--sheet", "text"),
    "gamma": Option("gamma", "--gamma", "number"),
    "horizon": Option("horizon", "--horizon", "time"),
    "rolling_horizon": Option("rollingHorizon", "--rolling-horizon", "switch"),
    "rate": Option("rate", "--rate", "share"),
    "wealth": Option("wealth", "--wealth", "number"),
    "benchmark": Option("benchmark", "--benchmark", "share by asset"),
    "max_volatility": Option("limits.volatility", "--max-volatility", "share"),
    "volatility": Option("limits.volatility", "--max-volatility", "share"),
    "gross_leverage": Option("limits.grossLeverage", "--gross-leverage", "share"),
    "min_net": Option("limits.minNet", "--min-net", "share"),
    "max_net": Option("limits.maxNet", "--max-net", "share"),
    "min_weight": Option("limits.minWeight", "--min-weight", "share by asset"),
    "max_weight": Option("limits.maxWeight", "--max-weight", "share by asset"),
    "group_limit": Option("limits.groups", "--group-limit", "groups"),
    "max_turnover": Option("limits.turnover", "--max-turnover", "share"),
    "turnover": Option("limits.turnover", "--max-turnover", "share"),
    "max_participation": Option("limits.participation", "--max-participation", "share by asset"),
    "participation": Option("limits.participation", "--max-participation", "share by asset"),
    "slack": Option("limits.slack", "--slack", "share"),
    "cost": Option("costs.proportional", "--cost", "share by asset"),
    "cost_per_unit": Option("costs.perUnit", "--cost-per-unit", "number by asset"),
    "borrow": Option("costs.borrow", "--borrow", "share by asset"),
    "lot": Option("costs.lot", "--lot", "number by asset"),
    "min_trade": Option("costs.minTrade", "--min-trade", "number by asset"),
    "volume": Option("costs.volume", "--volume", "number by asset"),
    "impact": Option("costs.impact", "--impact", "number by asset"),
    "interval": Option("costs.interval", "--interval", "time"),
}

FIT = {
    **_FITTING,
    "exposures": Option("exposures", "--exposures", "table"),
    "factor_covariance": Option("factorCovariance", "--factor-covariance", "table"),
    "covariance": Option("factorCovariance", "--factor-covariance", "table"),
    "specific_risk": Option("specificRisk", "--specific-risk", "table"),
    "specific_variance": Option("specificVariance", "--specific-variance", "table"),
}

BACKTEST = {
    **_FITTING,
    "window": Option("window", "--window", "count"),
    "min_history": Option("minHistory", "--min-history", "count"),
    "refit": Option("refit", "--refit", "count"),
    "rebalance": Option("rebalance", "--rebalance", "count"),
    "delay": Option("delay", "--delay", "count"),
    "delisting_payout": Option("delistingPayout", "--delisting-payout", "share by asset"),
    "forecast": Option("forecasts", "--forecast", "dated tables"),
    "forecasts": Option("forecasts", "--forecast", "dated tables"),
    "scores": Option("scores", "--scores", "dated tables"),
    "half_life": Option("halfLife", "--half-life", "time by forecast"),
    "forecast_size": Option("forecastSize", "--forecast-size", "share by forecast"),
    "volumes": Option("volumes", "--volumes", "dated table"),
}

STATE_FILES = {
    "asset_column": Option("assetColumn", "--asset-column", "column"),
    "price_column": Option("priceColumn", "--price-column", "column"),
    "holdings_column": Option("holdingsColumn", "--holdings-column", "column"),
    "holdings_in": Option("holdingsIn", "--holdings-in", "choice"),
    "ignore_assets": Option("ignoreAssets", "--ignore-assets", "names"),
    "date_order": Option("dateOrder", "--date-order", "choice"),
    "decimal": Option("decimal", "--decimal", "choice"),
    "encoding": Option("encoding", "--encoding", "text"),
    "sheet": Option("sheet", "--sheet", "text"),
}

SAMPLING = {
    "paths": Option("paths", "--paths", "count"),
    "steps": Option("steps", "--steps", "count"),
    "seed": Option("seed", "--seed", "count"),
}

PLOT = {
    "assets": Option("assets", "--assets", "names"),
}
