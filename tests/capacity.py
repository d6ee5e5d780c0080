"""Tries each stated limit under a cap of 256 MiB and 10 s, and expects a clear refusal: capacity.py COMMAND"""
import json
import os
import pathlib
import subprocess
import sys
import tempfile


def book(count, speed=2, horizon=1, method="auto"):
    assets = [dict(name=f"A{i}", process="cir", speed=speed, level=100, volatility=2) for i in range(count)]
    state = dict(prices=[95] * count, wealth=1)
    model = dict(type="separable", assets=assets)
    return json.dumps(dict(model=model, utility=dict(type="crra", gamma=3), horizon=horizon, state=state, solver=dict(method=method)))


def expect(code, words, text, *args, size=0):
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "input")
        path.write_text(text)
        os.truncate(path, max(size, len(text)))
        run = subprocess.run([os.path.abspath(sys.argv[1]), *(args or ["solve"]), path], capture_output=True, text=True,
                             timeout=10, cwd=folder, env=os.environ | {"DOTNET_GCHeapHardLimit": "0x10000000"})
    assert (run.returncode, words in run.stderr) == (code, True), (words, run.returncode, run.stderr)
    print(run.stderr.strip()[:150])


expect(2, "from 1 to 2000", book(2001))
expect(2, "larger than 256 MiB", book(1), size=1 << 30)
expect(2, "depth", "[" * 100_000)
expect(3, "limits on steps and memory", book(1, speed=1e6, horizon=30, method="sweep"))
expect(3, "limits on steps and memory", book(200, speed=2000, horizon=30, method="sweep"))
expect(3, "not enough memory", book(200, speed=2000, horizon=30))
expect(3, "not enough memory", book(2000))
wide = "date," + ",".join(f"A{i}" for i in range(2001)) + "\n2024-01-31" + ",1" * 2001
expect(2, "from 1 to 2000", wide, "fit", "--model", "cir", "-o", "book.json")
