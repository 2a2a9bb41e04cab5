"""Progress bars, as a terminal gets them."""

import io
import itertools
import sys

import click
import pytest

from prosody_tree.cli import progress_bars, terminal


class Terminal(io.StringIO):
    def isatty(self):
        return True


SHOW_CURSOR = "\x1b[?25h"


@pytest.fixture
def slow(monkeypatch):
    """A terminal that can draw, and a clock by which every item takes a second."""
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress_bars, "monotonic", itertools.count().__next__)


@pytest.mark.usefixtures("slow")
def test_an_inner_loop_shows_its_bar_during_the_first_item_of_the_outer_one(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    for _ in terminal.progress([1], "Sentences"):
        assert list(terminal.progress("abc", "Contenders")) == ["a", "b", "c"]
        assert "Sentences" in screen.getvalue()
        assert "Contenders" in screen.getvalue()
    assert screen.getvalue().count(SHOW_CURSOR) == 1


@pytest.mark.usefixtures("slow")
def test_the_bars_go_when_a_command_ends_inside_a_loop(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    with click.Context(click.Command("typology")):
        unfinished = terminal.progress(range(9), "Trees")
        assert (next(unfinished), next(unfinished)) == (0, 1)
        assert SHOW_CURSOR not in screen.getvalue()
    assert SHOW_CURSOR in screen.getvalue()
