"""Benchmark: how well the `roberta` model and parser phrase, and what they cost to run."""

import json
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from measure_phrasing import p_value
from measure_speed import cost_of
from shared_data import data_file, print_table, score, treebank

from prosody_tree import Phraser, Phrasings, Scores, compare, dumps
from prosody_tree.base.language import load_language
from prosody_tree.pipeline.training import examples_of

_CORPORA = "libritts", "ljspeech", "natural"
_MODELS = "roberta", "boosted"
_PHRASE = [sys.executable, "-m", "prosody_tree", "phrase", "--from", "lines", "--jobs", "1"]
_SENTENCES = 400


def _gold(corpus: str) -> Path:
    return data_file(f"corpora/{corpus}/dev.txt")


@cache
def _phrased(corpus: str, model: str, is_bare: bool) -> Phrasings:
    text = score("text", _gold(corpus))
    text = re.sub(r"[^\w\s']", " ", text) if is_bare else text
    return Phraser(model=model).phrase(text, format="lines")


def _difference(scores: Scores) -> str:
    """Return the first system's F1 less the second's, with its interval and p."""
    test = json.loads(scores.report("json", summary=True))["paired_tests"][0]
    assert test["systems"] == [scores[0]["name"], scores[1]["name"]]
    low, high = test["interval"]
    return f"{test['difference']:+z} ({low:+z} to {high:+z}), {p_value(test)}"


def _column(corpus: str, is_bare: bool) -> list[str]:
    """Return the scorer's F1 of each model, with our interval, and then their paired test."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{model}.txt") for model in _MODELS]
        for file, model in zip(files, _MODELS, strict=True):
            file.write_text(dumps(_phrased(corpus, model, is_bare)), "utf-8")
        scores, cells = compare(_gold(corpus), system=files), []
        for file, ours in zip(files, scores, strict=False):
            f1 = json.loads(score(_gold(corpus), file))["f1"]
            assert f1 == ours["f1"], (corpus, f1, ours)
            cells.append(f"{f1:.1f} ({ours['f1_low']}–{ours['f1_high']})")
    return [*cells, _difference(scores)]


def _calibration(corpora: Iterable[str]) -> Iterator[list[object]]:
    """Yield the number of junctures, their mean probability and their breaks, in five bands."""
    pairs = []
    for corpus in corpora:
        examples = examples_of(treebank(f"corpora/{corpus}/dev.txt", "en"), load_language("en"))
        for example, phrasing in zip(examples, _phrased(corpus, "roberta", False), strict=True):
            assert len(example.analysis.words) == len(phrasing.words)
            pairs += [(p, k in example.breaks) for k, p in enumerate(phrasing.probabilities, 1)]
    for low in range(0, 100, 20):
        band = [pair for pair in pairs if low <= min(100 * pair[0], 99) < low + 20]
        means = (100 * sum(column) / len(band) for column in zip(*band, strict=True))
        yield [f"{low}-{low + 20}%", f"{len(band):,}", *means]


def print_f1(is_bare: bool) -> None:
    names = [*(f"`{model}`" for model in _MODELS), "Difference"]
    title = "F1, with the punctuation removed" if is_bare else "F1"
    columns = [_column(corpus, is_bare) for corpus in _CORPORA]
    print_table([title, *(f"`{c}/dev`" for c in _CORPORA)], zip(names, *columns, strict=True))


def print_calibration() -> None:
    headings = ["`roberta` says", "Junctures", "Mean probability, %", "Breaks, %"]
    print_table(headings, _calibration(_CORPORA[:2]))


def accuracy() -> None:
    print_f1(is_bare=False)
    print_f1(is_bare=True)
    print_calibration()


def _with_each_parser(corpus: str) -> list[object]:
    """Score the default rules with each parser, and test the difference."""
    scores = compare(data_file(f"corpora/{corpus}.txt"), parser=["roberta", "neural"])
    return [f"`{corpus}`", scores[1]["f1"], scores[0]["f1"], _difference(scores)]


def parser_phrasing() -> None:
    """Measure whether the better parses of `--parser roberta` give better phrasing."""
    corpora = [*(f"{name}/dev" for name in _CORPORA), "bf1990/appendix-a", "bf1990/appendix-b"]
    headings = ["Break F1 of the default rules", "`neural`", "`roberta`", "Difference"]
    print_table(headings, map(_with_each_parser, corpora))


def cost() -> None:
    """Measure the time and memory of the model and the parser, beside those of benepar."""
    import untrained_benepar

    lines = score("text", _gold("ljspeech")).splitlines(keepends=True)[:_SENTENCES]
    with tempfile.TemporaryDirectory() as name:
        text, benepar = Path(name, "text"), Path(name, "benepar")
        text.write_text("".join(lines), "utf-8")
        untrained_benepar.save(benepar)
        runs: dict[str, Sequence[object]] = {
            "`--model roberta`": ["--model", "roberta"],
            "`--parser roberta`": ["--parser", "roberta"],
            "`--parser benepar`": ["--parser", "benepar", "--parser-model", benepar],
        }
        costs = ((run, cost_of(*_PHRASE, "-i", text, *options)) for run, options in runs.items())
        print_table(
            [f"{len(''.join(lines).split()):,} words", "Processor seconds", "Peak MB"],
            ([run, spent.cpu_seconds, round(spent.peak_megabytes)] for run, spent in costs),
        )
