"""Times the solver beside the SciPy baseline, one thread each, and prints the ratios as a Markdown table.

    compare.py PATH/semiclassical [CASE ...]
"""
import json
import os
import pathlib
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parents[1]
CASES = ["standard-2", "standard-10", "standard-50", "standard-200", "fast-10", "fast-50"]


def scipy_seconds(case: pathlib.Path) -> float:
    # Inherited OpenBLAS settings could pin it to slower kernels.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")} | {"OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, ROOT / "benchmarks/reference/baseline.py", case], env=environment, text=True)
    return float(printed.split()[-2])


def row(command: str, name: str) -> str:
    case = ROOT / "tests/cases" / f"{name}.json"
    baseline = scipy_seconds(case)
    timings = json.loads(subprocess.check_output([command, "bench", case, "--json"]))
    cold, warm, tick = (timings[call]["median"] for call in ("cold", "warm", "tick"))
    tail = max(timings[call]["p99"] / timings[call]["median"] for call in ("cold", "warm", "tick"))
    return (f"| {name} | {baseline * 1e3:,.0f} ms | {cold * 1e6:,.0f} µs | {baseline / cold:,.0f}× | {warm / cold:.2f} "
            f"| {tick * 1e6:.2f} µs | {round(baseline / tick, -3):,.0f}× | {tail:.1f} |")


if __name__ == "__main__":
    print("| Case | SciPy | Cold | Ratio | Warm / cold | Tick | Ratio | Worst p99 / median |\n" + "|---" * 8 + "|")
    for chosen in sys.argv[2:] or CASES:
        print(row(sys.argv[1], chosen), flush=True)
