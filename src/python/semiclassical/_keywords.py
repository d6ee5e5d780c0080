"""The library names a field by its key or its flag. Python names its keyword."""
from __future__ import annotations

import re

from . import _table
from ._table import Option

#: The arguments of `Problem`: the command's options, and what the command takes from files.
PROBLEM = {
    "model": Option("model", "--model", "object"),
    "utility": Option("utility", "", "object"),
    "prices": Option("state.prices", "--prices", "vector"),
    "held": Option("state.holdings", "--holdings", "vector"),
    **_table.PROBLEM,
}

# A flag or a key cannot be taken for a plain word, by its dashes, its dot or its capital. What is in quotes is the user's own.
_QUOTED_OR_NAME = re.compile(r"(?<!\w)'[^']*'|(?<![\w/-])(?:--[a-z][a-z-]*|[a-z]+[.A-Z][A-Za-z]+)\b")


def _keywords_by_name() -> dict[str, str]:
    """Where an option has several keywords, the first counts."""
    keywords: dict[str, str] = {}
    for table in (PROBLEM, _table.FIT, _table.BACKTEST, _table.STATE_FILES, _table.SAMPLING):
        for keyword, option in table.items():
            for name in (option.key, option.key.rpartition(".")[2], option.flag):
                keywords.setdefault(name, keyword)
    return keywords


_KEYWORDS = _keywords_by_name()


def keyword_for(field: str) -> str:
    """A field that has none keeps its name."""
    return _KEYWORDS.get(field.removeprefix("options."), field) if field else ""


def spell_fault(message: str, field: str, asset: str) -> str:
    if not (field and message.startswith(field)) or (keyword_for(field) == field and not asset):
        return spell(message)
    rest = message.removeprefix(field)
    if asset and rest.startswith(f".{asset}"):
        rest = f"['{asset}']{rest[1 + len(asset):]}"
    return keyword_for(field) + spell(rest)


def spell(text: str) -> str:
    """The same for the fields that a text mentions. A keyword that could pass for a word of the sentence is set in backticks."""

    def keyword(name: re.Match[str]) -> str:
        if name[0] not in _KEYWORDS:
            return name[0]
        word = _KEYWORDS[name[0]]
        return word if name.start() == 0 or "_" in word else f"`{word}`"

    return _QUOTED_OR_NAME.sub(keyword, text)
