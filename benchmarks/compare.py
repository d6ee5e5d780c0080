"""Builds the command and the C library, times both beside the SciPy baseline on one thread, and prints a Markdown table.

    compare.py [CASE ...]
"""
import json
import os
import pathlib
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parents[1]
BUILD = ROOT / "artifacts/compare"
CASES = ["standard-2", "standard-10", "standard-50", "standard-200", "fast-10", "fast-50"]
CALLS = ("cold", "warm", "tick")

# Inherited OpenBLAS settings could pin it to slower kernels.
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")} | {"OPENBLAS_NUM_THREADS": "1"}


def run(*command: object) -> str:
    return subprocess.check_output([str(part) for part in command], env=ENVIRONMENT, text=True, cwd=ROOT)


def build() -> None:
    level = "v4" if "avx512vl" in pathlib.Path("/proc/cpuinfo").read_text() else "v3"
    run("dotnet", "publish", "src/Semiclassical.Hpc.Cli", "-c", "Release", "-o", BUILD)
    run("dotnet", "publish", "src/Semiclassical.Hpc.Native", "-c", "Release", "-r", "linux-x64",
        f"-p:IlcInstructionSet=x86-64-{level}", "-o", BUILD)
    run("gcc", "-O2", "benchmarks/native/bench.c", f"-I{BUILD}", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}",
        "-lsemiclassical", "-o", BUILD / "bench")


def scipy_seconds(case: pathlib.Path) -> float:
    return float(run(sys.executable, "benchmarks/reference/baseline.py", case).split()[-2])


def print_rows(name: str) -> None:
    case = ROOT / "tests/cases" / f"{name}.json"
    state = json.loads(case.read_text())["state"]
    before = scipy_seconds(case)
    builds = {"JIT": run(BUILD / "semiclassical", "bench", case, "--json"),
              "C": run(BUILD / "bench", case, state["time"], state["wealth"], *state["prices"])}

    # The faster of two runs, so that a slow spell cannot flatter the ratios.
    baseline = min(before, scipy_seconds(case))
    for build_name, printed in builds.items():
        timings = json.loads(printed)
        cold, warm, tick = (timings[call]["median"] for call in CALLS)
        tail = max(timings[call]["p99"] / timings[call]["median"] for call in CALLS)
        print(f"| {name} | {baseline * 1e3:,.0f} ms | {build_name} | {cold * 1e6:,.1f} µs | {baseline / cold:,.0f}× | {warm / cold:.2f} "
              f"| {tick * 1e6:.2f} µs | {round(baseline / tick, -3):,.0f}× | {tail:.1f} |", flush=True)


if __name__ == "__main__":
    build()
    print("| Case | SciPy | Build | Cold | Ratio | Warm / cold | Tick | Ratio | Worst p99 / median |\n" + "|---" * 9 + "|")
    for chosen in sys.argv[1:] or CASES:
        print_rows(chosen)
