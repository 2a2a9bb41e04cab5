"""The examples in the README and the docs do what they show."""

import doctest
import re
import shutil
from pathlib import Path

import pytest

from prosody_tree import Phraser

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def page_id(page):
    return page.relative_to(ROOT).as_posix()


def blocks(language):
    """Each page that has blocks in a language, with those blocks joined."""
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = {page_id(page): pattern.findall(page.read_text("utf-8")) for page in PAGES}
    return [pytest.param("\n".join(texts), id=name) for name, texts in found.items() if texts]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize("transcript", blocks("console"))
def test_shell_examples(shell, transcript):
    for example in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        result = shell("bash", "-c", command)
        output = result.stdout + result.stderr
        assert doctest.OutputChecker().check_output(shown, output, LOOSELY), f"{command}\n{output}"
        assert (result.returncode != 0) == shown.startswith("Error"), command


@pytest.mark.usefixtures("clone")
@pytest.mark.parametrize("transcript", blocks("pycon"))
def test_python_examples(transcript):
    examples = doctest.DocTestParser().get_doctest(transcript, {}, "docs", None, 0)
    assert doctest.DocTestRunner(optionflags=LOOSELY).run(examples).failed == 0


@pytest.mark.parametrize("rules", blocks("rules"))
def test_rule_examples(rules):
    assert Phraser(rules_text=rules).rule_names


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8")):
        text = (page.parent / (target or page.name)).read_text("utf-8")
        headings = (re.sub(r"[^\w -]", "", x.lower()) for x in re.findall("(?m)^#+ (.*)", text))
        assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_ci_runs_the_test_command_of_the_readme():
    (command,) = re.findall(r"^.*&& pytest$", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text("utf-8")
