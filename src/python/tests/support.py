"""What the tests share."""
import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import numpy as np

PRICES = "examples/simulated-prices.csv"


def command(*arguments: object) -> Any:
    """What the command prints with --json."""
    program = os.environ.get("SEMICLASSICAL_COMMAND", "artifacts/cli/semiclassical")
    return json.loads(subprocess.check_output([program, *map(str, arguments), "--json"]))


def case(name: str) -> str:
    return f"tests/cases/{name}.json"


def expected(name: str) -> Any:
    """What the reference solver found for a case."""
    return json.loads(Path(f"tests/cases/{name}.expected.json").read_text())


def assert_near(actual: Any, wanted: Any, tolerance: float = 1e-6) -> None:
    """Relative to the largest entry."""
    assert np.shape(actual) == np.shape(wanted)
    assert np.abs(np.asarray(actual) - np.asarray(wanted)).max() <= tolerance * np.abs(np.asarray(wanted)).max()


def assert_same_json(actual: Any, wanted: Any, tolerance: float = 1e-6) -> None:
    if isinstance(wanted, dict):
        assert actual.keys() == wanted.keys()
        assert_same_json([actual[key] for key in wanted], list(wanted.values()), tolerance)
    elif isinstance(wanted, list):
        assert len(actual) == len(wanted)
        for one, other in zip(actual, wanted):
            assert_same_json(one, other, tolerance)
    elif isinstance(wanted, float):
        assert abs(actual - wanted) <= tolerance * (abs(wanted) + 1e-6)
    else:
        assert actual == wanted


def run_python(program: str, *flags: str, **environment: str) -> str:
    """Runs a program in a new interpreter, which must succeed, and returns what it printed."""
    arguments = [sys.executable, *flags, "-c", textwrap.dedent(program)]
    return subprocess.check_output(arguments, env={**os.environ, **environment}, text=True, timeout=120).strip()
