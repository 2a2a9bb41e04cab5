"""Short ways to phrase one sentence, and the checks that every phrasing must pass."""

import json
import shutil
import subprocess
from functools import cache
from itertools import pairwise
from urllib.parse import urlencode

import pytest

from prosody_tree import Phraser, dumps, to_nltk

AWKWARD = 'R&D said a<b and "stop" at C:\\temp\\ for 50% of {x}_1 #2 ~^ [sic] (twice) $5 &amp; <b>'
phraser = cache(Phraser)


def one(text, format="lines", **options):
    (phrasing,) = phraser(**options).phrase(text, format=format)
    return phrasing


def phi(text, format="lines", **options):
    return dumps(one(text, format, **options), "phi").strip()


def record(phrasing):
    return json.loads(dumps(phrasing, "json"))


def indexed(phrasing):
    """Write each boundary as its index: `The ferry <3> sank`."""
    after = {b.position: f" <{b.index}>" for b in phrasing.boundaries}
    return " ".join(word + after.get(k, "") for k, word in enumerate(phrasing.words, 1))


def squeezed(text):
    return "".join(text.split())


def check_tree(phrasing):
    """The tree is binary, its leaves are the input in order, and each boundary is one node."""
    assert squeezed("".join(phrasing.words)) == squeezed(phrasing.text)
    tree = to_nltk(phrasing)
    assert tuple(tree.leaves()) == phrasing.words
    nodes = list(tree.subtrees(lambda node: node.label().isdigit()))
    assert len(nodes) == len(phrasing.boundaries)
    for node in nodes:
        left, right = (len(daughter.leaves()) for daughter in node)
        boundary = node.boundary
        assert (left, right) == (
            boundary.position - boundary.start,
            boundary.end - boundary.position,
        )
        assert boundary.strength in (1, 2, 3)
    offsets = [0, *(b.offset for b in phrasing.boundaries), len(phrasing.text)]
    assert all(a < b for a, b in pairwise(offsets))


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def needs_latex(*files):
    """Skip without pdflatex, the Times fonts, or one of these classes and packages."""
    wanted = ["iftex.sty", "times.sty", "ptmr8t.tfm", "utmr8a.pfb", *files]
    missing = ["pdflatex"]
    if shutil.which("pdflatex") and shutil.which("kpsewhich"):
        found = subprocess.run(["kpsewhich", *wanted], capture_output=True, text=True).stdout
        missing = [name for name in wanted if name not in found]
    return pytest.mark.skipif(bool(missing), reason=f"TeX lacks {', '.join(missing)}")


def grid(tiers, end=None):
    """Write a TextGrid. An interval is given as `label:seconds`, and a point as `label@time`."""
    blocks, ends = [], [end or 0]
    for name, row in tiers.items():
        has_points, clock, entries = "@" in row, 0, []
        for item in row.split():
            label, _, seconds = item.rpartition("@" if has_points else ":")
            start, clock = clock, round(float(seconds) + (0 if has_points else clock), 3)
            times = clock if has_points else f"{start} {clock}"
            entries.append(f'{times} "{label.replace("~", " ")}"')
        kind = "TextTier" if has_points else "IntervalTier"
        blocks.append(f'"{kind}" "{name}" 0 {clock} {len(entries)}\n' + "\n".join(entries))
        ends.append(clock)
    heading = f'File type = "ooTextFile"\n"TextGrid"\n0 {max(ends)} <exists> {len(tiers)}'
    return "\n".join([heading, *blocks]) + "\n"


def link(address, **settings):
    return f"{address}#{urlencode(settings)}"


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button, exact=True).click()
    return download.value.path()
