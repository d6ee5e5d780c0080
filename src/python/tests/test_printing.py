import doctest
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from support import case

import semiclassical
from semiclassical import Problem


def test_results_print_within_80_columns_and_escape_names_in_html(pair: Problem) -> None:
    problem = Problem.from_json(pair.to_json().replace("gas", "<b>&"))
    results: list[Any] = [problem, problem.solve(), problem.trade(), problem.audit(paths=500)]
    for result in results:
        assert "<b>&" in repr(result) and max(map(len, repr(result).splitlines())) <= 80
        assert "<b>&" in [cell.text for cell in ElementTree.fromstring(result._repr_html_()).iter("th")]


def test_a_long_table_leaves_out_its_middle() -> None:
    lines = repr(semiclassical.load(case("standard-200")).solve()).splitlines()
    assert len(lines) < 30 and lines[11].startswith("(180 more)")


class NearlyTheSame(doctest.OutputChecker):
    """The last digits differ between builds, so numbers need only agree to 1%."""

    NUMBER = re.compile(r"-?\d[\d,]*\.?\d*")

    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        want = want.replace("<BLANKLINE>", "")
        has_same_words = self.NUMBER.sub("0", want).split() == self.NUMBER.sub("0", got).split()
        return has_same_words and self.numbers(got) == pytest.approx(self.numbers(want), rel=0.01, abs=0.0015)

    def numbers(self, text: str) -> list[float]:
        return [float(number.replace(",", "")) for number in self.NUMBER.findall(text)]


@pytest.mark.filterwarnings("ignore:in the last fit", "ignore:with no limits")
def test_the_manual_shows_real_output() -> None:
    blocks = re.findall(r"```pycon\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL)
    examples = "\n".join(block.replace("\n\n", "\n<BLANKLINE>\n") for block in blocks)
    manual = doctest.DocTestParser().get_doctest(examples, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(NearlyTheSame()).run(manual)
    assert failed == 0 and attempted > 10
