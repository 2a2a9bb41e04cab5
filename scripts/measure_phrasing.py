"""Benchmark: each model against people's phrasing, by the data folder's independent scorer."""

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from shared_data import data_file, print_table, score

from prosody_tree import Phraser, Phrasings, compare, dumps, rule_text
from prosody_tree.base.language import load_language
from prosody_tree.formats.reading import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.models.examples import Example
from prosody_tree.pipeline import training

LANGUAGES = {"pavoque": "de", "parczech": "cs", "databaker": "zh"}
ENGLISH = ("libritts", "ljspeech", "natural", "stories")
RULE_SETS = ("refined", "bf1990", "gee-grosjean", "align-right")
_SCRATCH = tempfile.TemporaryDirectory()


def _gold(corpus: str) -> Path:
    return data_file(f"corpora/{corpus if '/' in corpus else corpus + '/dev'}.txt")


def _figures(corpus: str, marked: str) -> Any:
    return json.loads(score(_gold(corpus), "-", given=marked))


@cache
def _phrased(corpus: str, conllu: bool = False, bare: bool = False, **options: Any) -> Phrasings:
    """Phrase a corpus from raw text; `stories` masks its words, so it is read with its tags."""
    phraser = Phraser(lang=LANGUAGES.get(corpus), **options)
    if conllu or corpus == "stories":
        return Phrasings(phraser.phrase_file(_gold(corpus).with_suffix(".conllu")))
    text = score("text", _gold(corpus))
    return phraser.phrase(re.sub(r"[^\w\s']", " ", text) if bare else text, format="lines")


def _run(corpus: str, **options: Any) -> Any:
    return _figures(corpus, dumps(_phrased(corpus, **options)))


def _uncrossed(corpus: str, **options: Any) -> float:
    trees = dumps(_phrased(corpus, **options), "json")
    return float(json.loads(score("trees", _gold(corpus), "-", given=trees))["uncrossed"])


def _baseline(name: str, corpus: str) -> Any:
    return _figures(corpus, score(name, _gold(corpus)))


def _rates(figures: Any, *names: str) -> list[float]:
    return [figures[name] for name in names or ("precision", "recall", "f1")]


@cache
def _examples(corpus: str) -> list[Example]:
    language = load_language(LANGUAGES[corpus.split("/")[0]])
    file = GoldFile(Source(str(data_file(f"corpora/{corpus}")), language))
    return training.examples_of([file], language)


def _trained(model: str, corpus: str, **settings: Any) -> Path:
    path = Path(_SCRATCH.name, f"{model}{list(settings.values())}.model")
    training.train(model, _examples(corpus), [corpus], **settings)[0].save(path)
    return path


def appendices() -> None:
    rows = []
    for letter in "ab":
        corpus = f"bf1990/appendix-{letter}"
        systems = {
            **{f"`{name}`": _run(corpus, rules=name) for name in RULE_SETS},
            "The 1990 system": _figures(corpus, _gold(f"{corpus}.system-1990").read_text("utf-8")),
            "Festival": _baseline("festival", corpus),
        }
        rows += [[letter.upper(), name, *figures.values()] for name, figures in systems.items()]
    primary = ["Primary", "exact", "matched", "overgenerated"]
    print_table(["Appendix", "System", "Precision", "Recall", "F1", *primary], rows)


def corpora() -> None:
    systems: dict[str, dict[str, Any]] = {
        **{f"`{name}`": {"rules": name} for name in RULE_SETS},
        "`refined`, `--rate fast`": {"rate": "fast"},
        "The same, `--parser speech`": {"rate": "fast", "parser": "speech"},
        "`threshold`": {"model": "threshold"},
        "`cart`": {"model": "cart"},
        "`boosted`, `--rate slow`": {"model": "boosted", "rate": "slow"},
        "`boosted`": {"model": "boosted"},
        "`boosted`, `--rate fast`": {"model": "boosted", "rate": "fast"},
    }
    spoken = ENGLISH[:3]
    rows = [
        [name, *(_run(c, **options)["f1"] for c in ENGLISH)] for name, options in systems.items()
    ]
    rows.append(["Punctuation", *(_baseline("punctuation", c)["f1"] for c in ENGLISH)])
    rows.append(["Festival", *(_baseline("festival", c)["f1"] for c in spoken), ""])
    bare = (_run(c, model="boosted", bare=True)["f1"] for c in spoken)
    rows.append(["`boosted`, with the punctuation removed", *bare, ""])
    print_table(["F1", *(f"`{corpus}/dev`" for corpus in ENGLISH)], rows)
    trees = {f"`{name}`": {"rules": name} for name in RULE_SETS}
    trees["`refined`, `--parser speech`"] = {"rate": "fast", "parser": "speech"}
    rows = [[name, *(_uncrossed(c, **options) for c in spoken)] for name, options in trees.items()]
    print_table(["Uncrossed", *(f"`{corpus}/dev`" for corpus in spoken)], rows)
    print_table(["`boosted` says", "Junctures", "Mean probability, %", "Breaks, %"], _calibration())


def _calibration() -> Iterator[list[object]]:
    phraser, pairs = Phraser(model="boosted"), []
    for corpus in ENGLISH[:2]:
        file = GoldFile(Source(str(_gold(corpus)), load_language("en")))
        for analysis, breaks in training.examples_of([file], load_language("en")):
            (phrasing,) = phraser.phrase(analysis.sentence.text, format="lines")
            pairs += [(p, k in breaks) for k, p in enumerate(phrasing.probabilities, 1)]
    for low in range(0, 100, 20):
        band = [pair for pair in pairs if low <= min(100 * pair[0], 99) < low + 20]
        means = (100 * sum(column) / len(band) for column in zip(*band, strict=True))
        yield [f"{low}-{low + 20}%", f"{len(band):,}", *means]


def weights() -> None:
    """Leave out each weight of `refined`. `compare` does this, since it parses only once."""
    kept = set(re.findall(r"^(?:rule|constraint) (\w+)", rule_text("refined"), re.MULTILINE))
    corpora, rows = ENGLISH[:3], defaultdict[str, list[object]](list)
    for corpus in corpora:
        for row in compare(_gold(corpus), ablate=True, rate="fast"):
            weight = str(row["name"]).partition(" without ")[2].partition(" ")[0]
            if row["role"] != "baseline" and weight not in kept:
                rows[f"without `{weight}`" if weight else "`refined`"] += (
                    row["uncrossed"],
                    row["f1"],
                )
    headings = [heading for corpus in corpora for heading in (f"`{corpus}`: uncrossed", "F1")]
    print_table(["Dev splits", *headings], ([name, *row] for name, row in rows.items()))


def rankings() -> None:
    corpora = "bf1990/appendix-a", "bf1990/appendix-b", "natural"
    rows = [
        [
            f"`{name}`",
            *(_run(c, ranking=name)["f1"] for c in corpora),
            _uncrossed("natural", ranking=name),
        ]
        for name in ("match", "align-wrap")
    ]
    print_table(["Ranking", "Appendix A, F1", "B, F1", "`natural/dev`, F1", "uncrossed"], rows)


def sweep() -> None:
    corpora = ("libritts", "stories", *LANGUAGES)

    def cell(figures: Any) -> str:
        return " / ".join(f"{x:.1f}" for x in _rates(figures, "recall", "precision", "f1"))

    rows = [
        [n, *(cell(_run(corpus, model="threshold", threshold=n)) for corpus in corpora)]
        for n in (4, 6, 7, 8, 10, 13, 18, 22)
    ]
    rows.append(["Punctuation", *(cell(_baseline("punctuation", corpus)) for corpus in corpora)])
    print_table(["Threshold", *(f"`{corpus}`" for corpus in corpora)], rows)


def czech() -> None:
    systems = {
        "AFUN, from CoNLL-U relations": _run("parczech", conllu=True, model="template"),
        "AFUN, from raw text": _run("parczech", model="template"),
        "AFUNap, from raw text": _run("parczech", model="template", functors="afunap"),
        "`boosted`": _run("parczech", model="boosted"),
        "Punctuation": _baseline("punctuation", "parczech"),
    }
    rows = ([name, *_rates(figures)] for name, figures in systems.items())
    print_table(["`parczech/dev`", "Precision", "Recall", "F1"], rows)
    print(training.train("template", _examples("parczech/train.conllu"), [])[1], end="\n\n")


def mandarin() -> None:
    def run(model: str, **settings: Any) -> Any:
        return _run(
            "databaker", model_file=_trained(model, "databaker/train.native.txt", **settings)
        )

    systems = {"`cart`": run("cart"), "`boosted`": run("boosted")}
    systems["Punctuation"] = _baseline("punctuation", "databaker")
    rows = ([name, *_rates(figures)] for name, figures in systems.items())
    print_table(["`databaker/dev`", "Precision", "Recall", "F1"], rows)

    def paper(n: int, history: bool) -> list[float]:
        figures = run("cart", window=n, history=history, lengths=False, break_weight=1)
        return _rates(figures, "recall", "precision")

    headings = ["n", "Method 1 recall", "precision", "Method 2 recall", "precision"]
    print_table(headings, ([n, *paper(n, False), *paper(n, True)] for n in range(1, 9)))
