"""Measures the tables of docs/performance.md, on one thread unless a table says otherwise, and prints them as Markdown.

    compare.py [TABLE ...] [--write] [--release COMMIT] [--no-build]

It needs gcc, git, SciPy, SymPy, IPOPT and R's ECOS (on Debian: python3-scipy, python3-sympy, coinor-libipopt-dev, r-cran-ecosolver,
r-cran-jsonlite and r-cran-matrix).
"""
import argparse
import functools
import json
import os
import pathlib
import re
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[1]
BUILDS = ROOT / "artifacts/compare"
CURRENT = BUILDS / "current"
REPORTS = CURRENT / "managed/Semiclassical.Hpc.Benchmarks"
PAGE = ROOT / "docs/performance.md"
PLOT = ROOT / "docs/images/time-against-accuracy.svg"

CASES = ["standard-2", "standard-10", "standard-50", "standard-200", "fast-10", "fast-50"]
LOOSE_CASES = ["standard-50", "standard-200"]
FACTOR_CASES = ["factor-200", "factor-500", "factor-2000", "factor-exponential-ou-500"]
DRAWN_SIZES = [10, 50, 200]
SEEDS = range(1, 6)
STIFF_CASES = ["intraday-4", "slow-and-fast-10", "slow-and-fast-50"]
DESK_SIZES = [(50, 5), (500, 20), (2000, 50)]
RANDOM_PROGRAMS = 3000
RUNTIMES = ("JIT", "C")

# Inherited OpenBLAS settings could pin it to slower kernels.
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")} | {"OPENBLAS_NUM_THREADS": "1"}

# For each kind of call, its median and 99th percentile in seconds.
Timings = dict[str, dict[str, float]]


def run(*command: object, folder: pathlib.Path = ROOT) -> str:
    return subprocess.check_output([str(part) for part in command], env=ENVIRONMENT, text=True, cwd=folder)


def publish(source: pathlib.Path, managed_project: str, target: pathlib.Path) -> None:
    """Builds a managed project, and the C library for this processor."""
    level = "v4" if "avx512vl" in pathlib.Path("/proc/cpuinfo").read_text() else "v3"
    options = ("-c", "Release", "-p:RunAnalyzers=false")
    run("dotnet", "publish", managed_project, *options, "-o", target / "managed", folder=source)
    run("dotnet", "publish", "src/Semiclassical.Hpc.Native", *options, "-r", "linux-x64",
        f"-p:IlcInstructionSet=x86-64-{level}", "-o", target / "native", folder=source)


def build_current() -> None:
    publish(ROOT, "benchmarks/Semiclassical.Hpc.Benchmarks", CURRENT)
    run("gcc", "-O2", "benchmarks/native/bench.c", f"-I{CURRENT / 'native'}", "-ldl", "-o", CURRENT / "bench")


def build_release(commit: str) -> None:
    """Builds an earlier commit, once."""
    target = BUILDS / commit
    if not (target / "native/libsemiclassical.so").exists():
        source = target / "source"
        source.mkdir(parents=True, exist_ok=True)
        run("git", "archive", "-o", target / "source.tar", commit)
        run("tar", "-xf", target / "source.tar", "-C", source)
        publish(source, "src/Semiclassical.Hpc", target)


def case_path(name: str) -> pathlib.Path:
    """A test's case, or with a name such as drawn-50-3 a book of that size and seed, drawn as the standard cases were."""
    if name.startswith("drawn-"):
        path = BUILDS / f"{name}.json"
        path.write_text(run(REPORTS, "draw", *name.split("-")[1:]))
        return path
    return ROOT / "tests/cases" / ("factors" if name.startswith("factor-") else "") / f"{name}.json"


@functools.cache
def side_by_side(release: str, runtime: str, name: str, calls: str, tolerance: float) -> list[Timings]:
    """The timings of the current build and of the release, in one process. Only the first is given a factor case."""
    problem = json.loads(case_path(name).read_text()) | {"solver": {"tolerance": tolerance, "provider": "managed"}}
    path = BUILDS / "problem.json"
    path.write_text(json.dumps(problem))
    builds = [CURRENT] if name in FACTOR_CASES else [CURRENT, BUILDS / release]
    if runtime == "JIT":
        printed = run(REPORTS, "side-by-side", calls, path, *(build / "managed/Semiclassical.Hpc.dll" for build in builds))
    else:
        state = problem["state"]
        prices = " ".join(map(str, state["prices"]))
        libraries = (build / "native/libsemiclassical.so" for build in builds)
        printed = run(CURRENT / "bench", calls, path, state["time"], state["wealth"], prices, *libraries)
    timings: list[Timings] = json.loads(printed)
    return timings


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def ratio(value: float) -> str:
    return f"{value:.2f}×" if value < 10 else f"{float(f'{value:.2g}'):,.0f}×"


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def header(*titles: str) -> str:
    return row(*titles) + "\n" + "|---" * len(titles) + "|"


def calls_table(release: str) -> Iterator[str]:
    yield header("Case", "Build", "Cold solve", "Warm solve", "Tick", "Worst p99 / median")
    for name in CASES:
        for runtime in RUNTIMES:
            calls = side_by_side(release, runtime, name, "all", 1e-6)[0].values()
            tail = max(call["p99"] / call["median"] for call in calls)
            yield row(name, runtime, *(duration(call["median"]) for call in calls), f"{tail:.1f}")


def peers_table(release: str) -> Iterator[str]:
    yield header("Case", "Cold solve", "SciPy", "Ratio", "IPOPT, order 0", "Ratio")
    for name in CASES:
        cold = side_by_side(release, "C", name, "all", 1e-6)[0]["cold"]["median"]
        cells = [name, duration(cold)]
        for script in ("baseline.py", "ipopt_path.py"):
            seconds = float(run(sys.executable, ROOT / "benchmarks/reference" / script, case_path(name)).split()[-2])
            cells += [duration(seconds), ratio(seconds / cold)]
        yield row(*cells)


def release_table(release: str) -> Iterator[str]:
    yield header("Case", "Tolerance", "Cold solve", "Gain, JIT", "Gain, C", "Warm gain, JIT", "Warm gain, C")
    lines = [(name, "all", "1e-6") for name in CASES]
    lines += [(name, "cold", "1e-4") for name in LOOSE_CASES]
    lines += [(name, "cold", "1e-6") for name in STIFF_CASES]
    for name, calls, tolerance in lines:
        pairs = [side_by_side(release, runtime, name, calls, float(tolerance)) for runtime in RUNTIMES]
        gains = [ratio(old[kind]["median"] / new[kind]["median"]) if kind in new else "" for kind in ("cold", "warm") for new, old in pairs]
        yield row(name, tolerance, duration(pairs[-1][0]["cold"]["median"]), *gains)


def seeds_table(release: str) -> Iterator[str]:
    yield header("Assets", "Build", "Least gain", "Median gain", "Most gain")
    for size in DRAWN_SIZES:
        for runtime in RUNTIMES:
            pairs = [side_by_side(release, runtime, f"drawn-{size}-{seed}", "cold", 1e-6) for seed in SEEDS]
            gains = [old["cold"]["median"] / new["cold"]["median"] for new, old in pairs]
            yield row(str(size), runtime, ratio(min(gains)), ratio(statistics.median(gains)), ratio(max(gains)))


def factors_table(release: str) -> Iterator[str]:
    yield header("Case", "Build", "Cold solve", "Ratio", "Warm solve", "Tick", "Ratio")
    for name in FACTOR_CASES:
        for runtime in RUNTIMES:
            # The yardstick is measured again beside each case, since the machine's speed drifts.
            dense = side_by_side.__wrapped__(release, runtime, "standard-200", "all", 1e-6)[1]
            cold, warm, tick = (call["median"] for call in side_by_side(release, runtime, name, "all", 1e-6)[0].values())
            cold_share, tick_share = cold / dense["cold"]["median"], tick / dense["tick"]["median"]
            yield row(name, runtime, duration(cold), ratio(cold_share), duration(warm), duration(tick), ratio(tick_share))


def against_ecos(*command: object) -> tuple[Any, Any]:
    """What a benchmark prints, and what ECOS finds for the programs in it."""
    path = BUILDS / "programs.json"
    path.write_text(run(REPORTS, *command))
    return json.loads(path.read_text()), json.loads(run("Rscript", ROOT / "benchmarks/reference/ecos.R", path))


def desk_table(release: str) -> Iterator[str]:
    yield header("Assets", "Factors", "Trade, over three seeds", "ECOS", "Least ratio", "ECOS's best gain")
    for assets, factors in DESK_SIZES:
        pairs = [against_ecos("desk-trades", assets, factors, seed) for seed in SEEDS[:3]]
        times = [ours["seconds"] for ours, _ in pairs]
        theirs = statistics.median(ecos["seconds"] for _, ecos in pairs)
        least = min(ecos["seconds"] / ours["seconds"] for ours, ecos in pairs)
        gap = max(ecos["worstGap"] for _, ecos in pairs)
        span = f"{duration(min(times))} to {duration(max(times))}"
        yield row(f"{assets:,}", str(factors), span, duration(theirs), ratio(least), f"{gap:.0e}" if gap > 0 else "none")


def programs_table(release: str) -> Iterator[str]:
    _, ecos = against_ecos("random-programs", RANDOM_PROGRAMS)
    counts = (f"{ecos['verdicts'].get(verdict, 0):,}" for verdict in ("solved", "conflict", "ecosFailed", "disagree"))
    yield header("Both solve", "Both find a conflict", "ECOS fails", "They disagree", "ECOS's best gain", "Worst breach of a limit")
    yield row(*counts, f"{ecos['worstGap']:.0e}", f"{ecos['worstBreach']:.0e}")


def report(command: str) -> Callable[[str], Iterator[str]]:
    return lambda _: iter(run(REPORTS, command).splitlines())


TABLES = {
    "calls": calls_table,
    "peers": peers_table,
    "release": release_table,
    "seeds": seeds_table,
    "factors": factors_table,
    "desk": desk_table,
    "programs": programs_table,
}
REPORTED = {name: report(name) for name in ("feed", "trades", "threads", "batches", "scaling", "factor-scaling", "factor-choice", "models")}


def write(name: str, table: str) -> None:
    """Replaces the table that follows its marker in the page. One with no marker is not part of the page."""
    marker = f"<!-- {name} -->\n"
    PAGE.write_text(re.sub(re.escape(marker) + r"(\|.*\n)*", lambda _: marker + table + "\n", PAGE.read_text()))


def main() -> None:
    measures: dict[str, Callable[[str], Iterator[str]]] = {**TABLES, **REPORTED}
    names = [*measures, "plot"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(names)}; all by default")
    parser.add_argument("--write", action="store_true", help="also put the tables, and the plot, into the docs")
    parser.add_argument("--release", default="f4903c2", metavar="COMMIT", help="the commit to compare with (%(default)s)")
    parser.add_argument("--no-build", action="store_true", help="time the last build")
    args = parser.parse_args()
    if unknown := set(args.tables) - set(names):
        parser.error(f"there is no table {unknown.pop()}")

    if not args.no_build:
        build_current()
    build_release(args.release)
    for name in args.tables or names:
        if name == "plot":
            picture = PLOT if args.write else BUILDS / PLOT.name
            run(REPORTS, "tradeoff", picture)
            print(picture)
            continue
        table = "\n".join(measures[name](args.release))
        print(table + "\n", flush=True)
        if args.write:
            write(name, table)


if __name__ == "__main__":
    main()
