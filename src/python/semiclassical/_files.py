"""Reads and writes text files."""
from __future__ import annotations

import codecs
import os
import shutil
import uuid
from pathlib import Path
from typing import TypeAlias, Union

from ._errors import PROBLEM, InputError

FilePath: TypeAlias = Union[str, "os.PathLike[str]"]


def read_problem(path: FilePath) -> str:
    """A problem file is UTF-8, or UTF-16 with a byte order mark."""
    content = Path(path).read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as fault:
        raise InputError(PROBLEM, f"{path} is not UTF-8 text: {fault}") from None


def write_whole(path: FilePath, text: str) -> None:
    """A failure leaves any file that was there as it was."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        target.write_text(text, encoding="utf-8")
        return

    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_text(text, encoding="utf-8")
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as fault:
        raise OSError(fault.errno, fault.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
