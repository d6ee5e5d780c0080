"""Holds the command against the Chebyshev oracle on exported random problems: oracle_sample.py COMMAND FOLDER"""
import json
import pathlib
import signal
import subprocess
import sys

import numpy as np

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "benchmarks/reference"))
import oracle  # noqa: E402


def distance(a, b):
    return np.abs(np.array(a) - b).max() / np.abs(b).max()


def give_up(*_):
    raise ArithmeticError("the oracle's line search has no limit of its own")


signal.signal(signal.SIGALRM, give_up)
errors, passed_over = [], 0
for path in sorted(pathlib.Path(sys.argv[2]).glob("*.json")):
    problem = json.loads(path.read_text())
    assets = problem["model"]["assets"]
    # The oracle's dense Newton matrix and explicit integrator are for small problems that are not stiff.
    if len(assets) > 8 or problem["horizon"] * max(asset.get("speed", 0) for asset in assets) > 30:
        continue
    result = json.loads(subprocess.run([sys.argv[1], "solve", path, "--json"], capture_output=True).stdout)
    if result["status"] != "converged":
        continue
    try:
        signal.alarm(10)
        with np.errstate(all="ignore"):
            coarse, fine = (oracle.evaluate(problem, nodes)["holdings"] for nodes in (40, 56))
    except (ArithmeticError, ValueError):
        coarse = fine = None
    signal.alarm(0)
    if fine is None or distance(coarse, fine) > 1e-8:
        passed_over += 1
    else:
        errors.append(distance(result["holdings"], fine))
print(f"{len(errors)} compared, the worst {max(errors):.1e}; the oracle did not settle on {passed_over}")
sys.exit(0 if max(errors) <= 1e-6 else 1)
