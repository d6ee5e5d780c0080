"""Holds the C library, through the Python package, against the managed command: match_managed.py LIBRARY COMMAND"""
import json
import subprocess
import sys

import numpy as np
from semiclassical import Solver

for name in ("standard-50", "fast-10", "mixed-hara-6", "log-linear-5"):
    path = f"tests/cases/{name}.json"
    with open(path) as file:
        state = json.load(file)["state"]
    managed = np.array(json.loads(subprocess.check_output([sys.argv[2], "solve", path, "--json"]))["holdings"])
    solver = Solver(path, sys.argv[1])
    for call in (solver.solve, solver.tick):
        assert np.abs(call(state["time"], state["prices"], state["wealth"]) - managed).max() < 1e-8 * np.abs(managed).max(), name
    solver.close()
