"""Plots, simulations and the HTML report are the command's."""
import html
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from support import PRICES, assert_same_json, case, command

import semiclassical
from semiclassical import InputError, NotConvergedError, Problem


def words(svg: str) -> list[str]:
    return [text for text in ElementTree.fromstring(svg).itertext() if text.strip()]


def test_a_plot_is_the_commands(pair: Problem, tmp_path: Path) -> None:
    command("plot", "examples/pair.json", "--assets", "power", "--cost", "20bp", "-o", tmp_path / "command.svg")
    plot = pair.plot("power", cost="20bp")
    assert words(plot.to_svg(tmp_path / "mine.svg")) == words((tmp_path / "command.svg").read_text())
    assert (tmp_path / "mine.svg").read_text() == plot._repr_svg_() and plot.to_svg() in plot._repr_html_()
    with pytest.raises(InputError, match="^assets: the problem has no asset 'tin'"):
        pair.plot(["tin"])
    with pytest.raises(NotConvergedError, match="conjugate point"):
        semiclassical.load(case("ou-unbounded-2")).plot()


@pytest.mark.filterwarnings("ignore:a few paths")
def test_a_simulation_is_the_commands(pair: Problem, tmp_path: Path) -> None:
    printed = command("simulate", "examples/pair.json", "--paths", 320, "--seed", 7, "--gamma", 8, "-o", tmp_path / "wealth.svg")
    simulation = pair.simulate(paths=320, seed=7, gamma=8)
    assert_same_json(simulation.data["policies"], printed["policies"], 1e-4)
    assert simulation.policies.loc["myopic", "advantage"] == 0
    assert "certainty equivalent" in simulation._repr_html_() and "<svg" in simulation._repr_html_()


@pytest.mark.filterwarnings("ignore::semiclassical.SemiclassicalWarning")
def test_the_html_report_is_the_commands(frame: pd.DataFrame, tmp_path: Path) -> None:
    command("backtest", PRICES, "--model", "cir", "--window", 1950, "-o", tmp_path / "run.html")
    result = semiclassical.backtest(frame, "cir", window=1950)
    page = result.to_html()
    assert page.split("<svg")[0] == (tmp_path / "run.html").read_text().split("<svg")[0]
    assert "<svg" in page and html.escape(page) in result._repr_html_()


def test_info_and_bench_describe_the_machine(pair: Problem) -> None:
    assert semiclassical.info().data["providers"][0] == command("info")["providers"][0]
    assert pair.bench().data.keys() == {"vectorBits", "cold", "warm", "tick"}
    assert semiclassical.collect() > 0
