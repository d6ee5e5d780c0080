"""Each test has an interpreter of its own."""
import os
import platform
import sys
from importlib import metadata
from pathlib import Path

import pytest
from support import case, expected, run_python

import semiclassical

#: Each runs for seconds at least.
LONG_CALLS = {
    "batch": "big.batch(np.tile(big.prices, (100_000, 1)))",
    "audit": "big.audit(paths=1_000_000)",
    "solve": "big.solve(method='shooting', order=2, tolerance=1e-10)",
    "backtest": "sc.backtest(walks[:, :60], 'log-linear', dates=dates, refit=1, window=2000)",
    "fit": "sc.fit(walks, 'ckls', dates=dates)",
}


@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c_stops_a_long_call_and_leaves_the_package_usable(call: str) -> None:
    printed = run_python(f"""
        import os, signal, threading, time
        import numpy as np
        import semiclassical as sc
        from semiclassical import _interrupts, _library

        signal.signal(signal.SIGINT, signal.default_int_handler)
        big = sc.load({case("standard-200")!r})
        walks = 100 * np.exp(0.01 * np.random.default_rng(1).standard_normal((8000, 600)).cumsum(axis=0))
        dates = np.datetime64("1990-01-01") + np.arange(len(walks))

        def interrupt():
            while getattr(_interrupts._watcher, "_call", None) is None:
                time.sleep(0.01)
            time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt).start()
        try:
            {LONG_CALLS[call]}
        except KeyboardInterrupt:
            print(_library.load().sc_last_error().decode())
            print(big.solve().holdings.size)
    """)
    last_error, count = printed.splitlines()
    assert "cancelled" in last_error and count == "200"


def test_a_programs_own_handler_and_wakeup_file_still_get_the_signal() -> None:
    printed = run_python(f"""
        import os, signal, threading
        import numpy as np
        import semiclassical as sc

        heard = []
        signal.signal(signal.SIGINT, lambda number, frame: heard.append(number))
        reader, writer = os.pipe2(os.O_NONBLOCK)
        signal.set_wakeup_fd(writer)
        big = sc.load({case("standard-200")!r})
        states = np.tile(big.prices, (30, 1))
        timer = threading.Timer(0.03, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        holdings = big.batch(states)
        timer.join()
        print(heard, list(os.read(reader, 8)), signal.set_wakeup_fd(-1) == writer, np.allclose(holdings, holdings[0]))
    """)
    assert printed == "[2] [2] True True"


def test_ctrl_c_in_a_loop_of_short_solves_always_puts_the_wakeup_file_back() -> None:
    printed = run_python("""
        import os, random, signal, threading
        import numpy as np
        import semiclassical as sc

        signal.signal(signal.SIGINT, signal.default_int_handler)
        reader, writer = os.pipe2(os.O_NONBLOCK)
        solver = sc.Solver("examples/pair.json")
        prices = np.array([28.5, 82])
        solver.solve(0, prices, 1e6)
        restored = 0
        for _ in range(300):
            signal.set_wakeup_fd(writer)
            timer = threading.Timer(random.uniform(0.001, 0.003), os.kill, (os.getpid(), signal.SIGINT))
            try:
                timer.start()
                while True:
                    solver.solve(0, prices, 1e6)
            except KeyboardInterrupt:
                restored += signal.set_wakeup_fd(-1) == writer
        print(restored, len(os.read(reader, 1000)))
    """)
    assert printed == "300 300"


def test_ctrl_c_leaves_the_calls_of_other_threads_alone() -> None:
    printed = run_python(f"""
        import os, signal, threading, time
        from concurrent.futures import ThreadPoolExecutor
        import numpy as np
        import semiclassical as sc
        from semiclassical import _interrupts, _library

        signal.signal(signal.SIGINT, signal.default_int_handler)
        big = sc.load({case("standard-200")!r})
        solver = sc.Solver(big)
        stopped = threading.Event()

        def keep_batching():
            while not stopped.is_set():
                holdings = solver.batch(0, np.tile(big.prices, (8, 1)), 1e6)
            return holdings.shape

        def interrupt():
            while getattr(_interrupts._watcher, "_call", None) is None:
                time.sleep(0.01)
            time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGINT)

        other = ThreadPoolExecutor(1).submit(keep_batching)
        for _ in range(3):
            try:
                threading.Thread(target=interrupt).start()
                solver.batch(0, np.tile(big.prices, (2000, 1)), 1e6)
            except KeyboardInterrupt:
                print("cancelled" in _library.load().sc_last_error().decode())
        stopped.set()
        print(other.result())
    """)
    assert printed.splitlines() == ["True"] * 3 + ["(8, 200)"]


def test_a_forked_child_solves_until_the_library_has_threads_and_then_gets_an_error() -> None:
    printed = run_python("""
        import multiprocessing
        import semiclassical as sc

        def gas():
            return round(problem.solve().holdings["gas"])

        def in_child():
            with multiprocessing.get_context("fork").Pool(1) as pool:
                return pool.apply(gas)

        problem = sc.load("examples/pair.json")
        print(gas() == in_child())
        problem.batch([problem.prices] * 5000)
        try:
            in_child()
        except sc.SolverError as error:
            print(error.code, "forked" in str(error))
    """)
    assert printed.splitlines() == ["True", "-4 True"]


def test_numpy_is_enough() -> None:
    printed = run_python(f"""
        import sys
        sys.modules["pandas"] = None
        import numpy as np
        import semiclassical as sc

        problem = sc.load({case("cir-2")!r})
        rows = np.loadtxt("examples/simulated-prices.csv", dtype=str, delimiter=",", skiprows=2)
        fitted = sc.fit(rows[:, 1:].astype(float), "cir", dates=rows[:, 0], names=["gas", "power", "coal", "carbon"])
        results = [problem.solve(), problem.trade(), problem.audit(paths=500), fitted.solve()]
        assert all(type(result.holdings) is np.ndarray and repr(result) for result in results)
        assert type(problem.batch([problem.prices])) is type(problem.feed().update(0, problem.prices[0])) is np.ndarray
        print(results[0].holdings[0])
    """)
    assert float(printed) == pytest.approx(expected("cir-2")["holdings"][0], rel=1e-5)


def test_a_program_with_the_examples_folder_on_its_path_gets_the_package() -> None:
    printed = run_python("import semiclassical; print(semiclassical.__file__)", PYTHONPATH="examples/python")
    assert printed == semiclassical.__file__


def test_that_program_needs_nothing_installed_but_numpy() -> None:
    numpy_folder = str(Path(sys.modules["numpy"].__path__[0]).parent)
    library_folder = str(Path(semiclassical.__file__).parent / "native" / "v3")
    program = """
        import semiclassical
        print(semiclassical.__file__, semiclassical.Solver("examples/pair.json").solve(0, [28.5, 82], 1e6).size)
    """
    printed = run_python(program, "-S", PYTHONPATH=os.pathsep.join(["examples/python", numpy_folder]), LD_LIBRARY_PATH=library_folder)
    assert printed.endswith("src/python/semiclassical/__init__.py 2")


def test_the_wheel_has_both_builds_and_picks_the_processors() -> None:
    package = Path(semiclassical.__file__).parent
    assert platform.machine() == "x86_64" and (package / "py.typed").exists()
    assert sorted(build.parent.name for build in package.glob("native/*/libsemiclassical.so")) == ["v3", "v4"]
    assert semiclassical.instruction_set() == ("avx512" if "avx512vl" in Path("/proc/cpuinfo").read_text() else "avx2")
    assert semiclassical.__version__ == metadata.version("semiclassical")

    program = "import semiclassical; print(semiclassical.instruction_set())"
    assert run_python(program, SEMICLASSICAL_LIBRARY=str(package / "native/v3/libsemiclassical.so")) == "avx2"
