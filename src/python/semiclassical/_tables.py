"""How results print: a table and some facts, as text and as HTML."""
from __future__ import annotations

import abc
import html
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

_MOST_ROWS = 30
_ROWS_AT_EACH_END = 10
_DIGITS = 5


def amount(value: float) -> str:
    """Five significant digits, or all those before the point, with thousands set apart."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.3g}"
    decimals = max(_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(share: float) -> str:
    return f"{share:.1%}" if share == 0 or abs(share) >= 0.01 else f"{100 * share:.2g}%"


def cells(values: ArrayLike | None, form: Callable[[float], str] = amount) -> list[str] | None:
    return None if values is None else [form(value) for value in np.asarray(values)]


def known(value: float | None, form: Callable[[float], str] = amount) -> str | None:
    return None if value is None else form(value)


@dataclass
class Layout:
    """Columns by heading, and facts by name. Those that are None are left out."""

    columns: Mapping[str, Sequence[str] | None]
    facts: Mapping[str, str | None]

    def text(self) -> str:
        lines = _aligned(self._rows())
        facts = self._facts()
        width = max((len(name) for name, _ in facts), default=0)
        lines += [""] + [f"{name:<{width}}  {fact}" for name, fact in facts]
        return "\n".join(lines).strip("\n")

    def html(self) -> str:
        headings, *rows = self._rows()
        head = _html_row(headings, "th")
        body = "".join(_html_row(row, "td") for row in rows)
        facts = "".join(_html_row(fact, "td") for fact in self._facts())
        return f"<div><table><thead>{head}</thead><tbody>{body}</tbody></table><table><tbody>{facts}</tbody></table></div>"

    def _facts(self) -> list[tuple[str, str]]:
        return [(name, fact) for name, fact in self.facts.items() if fact is not None]

    def _rows(self) -> list[Sequence[str]]:
        """The headings and then the rows, without the middle of a long table."""
        columns = {heading: column for heading, column in self.columns.items() if column is not None}
        rows: list[Sequence[str]] = list(zip(*columns.values()))
        if len(rows) > _MOST_ROWS:
            gap = [f"({len(rows) - 2 * _ROWS_AT_EACH_END} more)"] + ["..."] * (len(columns) - 1)
            rows[_ROWS_AT_EACH_END:-_ROWS_AT_EACH_END] = [gap]
        return [list(columns), *rows]


def _aligned(rows: list[Sequence[str]]) -> list[str]:
    """The first column goes to the left, and the others to the right."""
    first_width, *widths = (max(map(len, column)) for column in zip(*rows))
    return ["  ".join([first.ljust(first_width), *map(str.rjust, others, widths)]).rstrip() for first, *others in rows]


def _html_row(row: Iterable[str], tag: str) -> str:
    first, *others = (html.escape(cell) for cell in row)
    return f'<tr><th style="text-align:left">{first}</th>' + "".join(f"<{tag}>{cell}</{tag}>" for cell in others) + "</tr>"


class Printable(abc.ABC):
    """Prints as its layout, in a terminal and in a notebook."""

    @abc.abstractmethod
    def _layout(self) -> Layout:
        """What to show."""

    def __repr__(self) -> str:
        return self._layout().text()

    def _repr_html_(self) -> str:
        return self._layout().html()
