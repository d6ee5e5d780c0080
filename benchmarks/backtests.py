"""Backtests every price file under some folders with no option but the model, and prints the recommended account's figures as Markdown.

    python3 benchmarks/backtests.py artifacts/cli/semiclassical FOLDER... [--models cir,log-linear]

A cell holds the Sharpe ratio and the volatility. The exit status is 1 if any account was ruined or too volatile.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

MODELS = "ornstein-uhlenbeck,exponential-ou,cir,ckls,log-linear"
MOST_VOLATILITY = 0.35
REFUSALS = (2, 3)

Account = dict[str, Any]


def backtest(program: str, prices: Path, model: str) -> Account | None:
    """The recommended account, or None if the file or the model is refused."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "backtest", str(prices), "--model", model, "--json", "-o", str(Path(folder) / "report.html")]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode in REFUSALS:
        return None
    run.check_returncode()
    account: Account = next(one for one in json.loads(run.stdout)["strategies"] if one["name"] == "recommended")
    return account


def cell(account: Account | None) -> str:
    if account is None:
        return "refused"
    if account["ruinedOn"]:
        return f"ruined on {account['ruinedOn']}"
    if account["sharpeRatio"] is None:
        return "in cash"
    return f"{account['sharpeRatio']:.2f}, {account['volatility']:.0%}"


def is_unsafe(account: Account) -> bool:
    return bool(account["ruinedOn"] or (account["volatility"] or 0) >= MOST_VOLATILITY)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", help="the semiclassical command")
    parser.add_argument("paths", nargs="+", type=Path, help="price files, or folders of them")
    parser.add_argument("--models", default=MODELS)
    arguments = parser.parse_args()
    models = arguments.models.split(",")
    files = [file for path in arguments.paths for file in (sorted(path.rglob("*.csv")) if path.is_dir() else [path])]

    print(f"| Prices | Assets | Standard error | {' | '.join(models)} |")
    print("|---" * (3 + len(models)) + "|")
    refused = []
    any_unsafe = False
    for file in files:
        with ThreadPoolExecutor() as pool:
            accounts = list(pool.map(partial(backtest, arguments.program, file), models))
        accepted = [account for account in accounts if account is not None]
        if not accepted:
            refused.append(file.name)
            continue
        any_unsafe |= any(map(is_unsafe, accepted))
        error = max(account["sharpeRatioError"] or 0 for account in accepted)
        print(f"| {file.stem} | {len(accepted[0]['assets'])} | {error:.2f} | {' | '.join(map(cell, accounts))} |", flush=True)
    if refused:
        print(f"\nRefused: {', '.join(refused)}")
    return int(any_unsafe)


if __name__ == "__main__":
    sys.exit(main())
