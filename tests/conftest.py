"""What the tests share: the command line, the data folder, and seeded property tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from helpers import grid, phraser
from hypothesis import settings

from prosody_tree import compare
from prosody_tree.cli import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=80)
settings.register_profile("fuzz", database=None, deadline=None, max_examples=2_500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared(root):
    folder = Path(os.environ.get("PROSODY_TREE_DATA", root.parent / "shared"))
    if not (folder / "corpora").is_dir():
        pytest.skip("the corpora are not here; set PROSODY_TREE_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def shell():
    """Run a program, with this environment's `prosody-tree` first on the path."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(*command, **options):
        environment = {**os.environ, "PATH": path}
        return subprocess.run(
            command, env=environment, capture_output=True, encoding="utf-8", **options
        )

    return run


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command line in an empty folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def file(tmp_path):
    """Write a file, and return its path."""

    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


@pytest.fixture
def read(file):
    """Write a file, and return the text of each sentence in it, with its id if it has one."""

    def run(name, text, **options):
        phrasings = phraser(parser="speech").phrase_file(file(name, text), **options)
        return [(p.id, p.text) if p.id else p.text for p in phrasings]

    return run


@pytest.fixture
def readings(root):
    return root / "docs/examples/readings.txt"


@pytest.fixture
def study(tmp_path, file):
    """Write recordings, each given as its path and its words, and compare them with the items."""

    def run(recordings, items, **options):
        for name, tiers in recordings.items():
            path = tmp_path / "study" / f"{name}.TextGrid"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(grid(tiers if isinstance(tiers, dict) else {"words": tiers}), "utf-8")
        return compare(
            tmp_path / "study", items=None if items is None else file("items.txt", items), **options
        )

    return run
