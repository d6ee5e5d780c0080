"""Stands in for the package, for a program that has this folder on its path.

It gives the installed package if there is one, and otherwise the source in src/python.
"""
import importlib.machinery
import importlib.util
import sys
from pathlib import Path


def _become_the_package() -> None:
    source = Path(__file__).resolve().parents[2] / "src" / "python"
    for folder in [*sys.path, str(source)]:
        spec = importlib.machinery.PathFinder.find_spec("semiclassical", [folder])
        if spec is not None and spec.loader is not None and spec.submodule_search_locations:
            package = importlib.util.module_from_spec(spec)
            sys.modules["semiclassical"] = package
            spec.loader.exec_module(package)
            globals().update({name: getattr(package, name) for name in package.__all__})
            return
    raise ImportError("the package semiclassical is not installed; see docs/python.md")


_become_the_package()
