"""Runs the shell examples of README.md and docs/, compares what they print with what is shown, and checks the links.

    check_docs.py COMMAND [PAGE ...] [--rewrite]

An example is a fenced block of the language `console`, in which `$ ` starts a command and `...` stands for any lines.
A page's examples run in order, in a scratch folder of its own that sees `examples` and `tests`.
"""
import argparse
import difflib
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
ELIDED = "..."

# Vectors of another width round differently, which can move the last digits of a result.
RELATIVE_TOLERANCE = 1e-4

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
NUMBER = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?")
TIMING = re.compile(NUMBER.pattern + r" (?:ns|µs|ms|s)\b")
LINK = re.compile(r"\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)")


def without_timings(line: str) -> str:
    return TIMING.sub("TIME", line)


def shape(line: str) -> str:
    """A line without its numbers, or the padding that follows from their widths."""
    return " ".join(re.sub("─+", "─", NUMBER.sub("#", without_timings(line))).split())


def numbers_agree(shown: str, printed: str) -> bool:
    expected, actual = (float(text.replace(",", "")) for text in (shown, printed))
    decimals = len(shown.partition(".")[2])
    last_digit = 1.5 * 10.0**-decimals if decimals else 0.0
    return abs(actual - expected) <= max(last_digit, RELATIVE_TOLERANCE * expected)


def lines_agree(shown: str, printed: str) -> bool:
    expected, actual = (NUMBER.findall(without_timings(line)) for line in (shown, printed))
    return shape(shown) == shape(printed) and all(map(numbers_agree, expected, actual))


def agrees(shown: list[str], printed: list[str]) -> bool:
    if not shown:
        return not printed
    if shown[0] == ELIDED:
        return any(agrees(shown[1:], printed[skipped:]) for skipped in range(len(printed) + 1))
    return bool(printed) and lines_agree(shown[0], printed[0]) and agrees(shown[1:], printed[1:])


def refreshed(shown: list[str], printed: list[str]) -> list[str]:
    """What was printed, elided where the page elides it."""
    matcher = difflib.SequenceMatcher(None, [shape(line) for line in shown], [shape(line) for line in printed], autojunk=False)
    lines = []
    for _, start, end, printed_start, printed_end in matcher.get_opcodes():
        lines += [ELIDED] if ELIDED in shown[start:end] else printed[printed_start:printed_end]
    return lines


class Examples:
    """Runs one page's examples, and gathers their faults."""

    def __init__(self, program: Path, folder: Path, rewrite: bool) -> None:
        self.faults: list[str] = []
        self._folder = folder
        self._rewrite = rewrite
        (folder / "semiclassical").symlink_to(program)
        for name in ("examples", "tests"):
            (folder / name).symlink_to(ROOT / name)

    def run_block(self, block: re.Match[str]) -> str:
        if block[1] != "console":
            return block[0]
        return f"```console\n{STEP.sub(self._run_step, block[2])}```"

    def _run_step(self, step: re.Match[str]) -> str:
        command, shown = step[1], step[2].splitlines()
        path = os.pathsep.join([str(self._folder), str(Path(sys.executable).parent), os.environ["PATH"]])
        # A project finds its build settings only from its real place.
        folder = ROOT if command.startswith("dotnet ") else self._folder
        result = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=os.environ | {"PATH": path},
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
        printed = [line.rstrip() for line in result.stdout.splitlines()]

        shows_error = any(line.startswith("error:") for line in shown)
        if (result.returncode != 0) != shows_error:
            self.faults.append(f"$ {command}\nended with status {result.returncode}:\n{result.stdout}")
        elif not agrees(shown, printed):
            lines = refreshed(shown, printed)
            if self._rewrite:
                return "\n".join([f"$ {command}", *lines, ""])
            self.faults.append("\n".join([f"$ {command}", *difflib.unified_diff(shown, lines, "shown", "printed", lineterm="")]))
        return step[0]


def example_faults(page: Path, program: Path, rewrite: bool) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    outside_examples = BLOCK.sub(lambda block: "" if block[1] == "console" else block[0], text)
    for command in re.findall(r"^ *\$ .*", outside_examples, re.MULTILINE):
        yield f"{command.strip()}\nis not in a console block, so nothing runs it"

    with tempfile.TemporaryDirectory() as folder:
        examples = Examples(program, Path(folder), rewrite)
        rewritten = BLOCK.sub(examples.run_block, text)
    if rewritten != text:
        page.write_text(rewritten, encoding="utf-8")
    yield from examples.faults


def prose(page: Path) -> str:
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    for name, anchor in LINK.findall(prose(page)):
        target = page.parent / name if name else page
        if not target.exists():
            yield f"there is no file {name}"
        elif anchor and anchor not in anchors(target):
            yield f"there is no heading {name}#{anchor}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command", type=Path, help="the published semiclassical")
    parser.add_argument("pages", nargs="*", type=Path, help="all by default")
    parser.add_argument("--rewrite", action="store_true", help="replace shown output that differs with what is printed")
    args = parser.parse_intermixed_args()

    pages = args.pages or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    count = 0
    for page in pages:
        for fault in [*link_faults(page), *example_faults(page, args.command.resolve(), args.rewrite)]:
            print(f"{page.name}: {fault}\n", flush=True)
            count += 1
    print(f"{len(pages)} pages, {count} faults")
    sys.exit(1 if count else 0)


if __name__ == "__main__":
    main()
