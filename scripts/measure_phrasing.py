"""Benchmark: each model against people's phrasing, by the data folder's independent scorer."""

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from shared_data import data_file, print_table, score

from prosody_tree import Phraser, Phrasings, Scores, compare, dumps, rule_text
from prosody_tree.base.language import load_language
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.models.examples import Example
from prosody_tree.pipeline import training

LANGUAGES = {"pavoque": "de", "parczech": "cs", "aishell3": "zh", "databaker": "zh", "rog": "sl"}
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


def _baseline(name: str, corpus: str) -> Any:
    return _figures(corpus, _marked_by(name, corpus))


@cache
def _marked_by(name: str, corpus: str) -> str:
    return score(name, _gold(corpus))


def _compared(corpus: str, *marked: str) -> Scores:
    """Give marked text to `compare`, for the intervals and tests that the scorer lacks."""
    files = [Path(_SCRATCH.name, f"{k}.txt") for k in range(len(marked))]
    for file, text in zip(files, marked, strict=True):
        file.write_text(text, "utf-8")
    return compare(_gold(corpus), system=files, lang=LANGUAGES.get(corpus))


def _f1(corpus: str, marked: str) -> str:
    """The scorer's F1, with our interval."""
    f1, ours = _figures(corpus, marked)["f1"], _compared(corpus, marked)[0]
    assert f1 == ours["f1"], (corpus, f1, ours)
    return f"{f1:.1f} ({ours['f1_low']}–{ours['f1_high']})"


def _report(scores: Scores) -> Any:
    return json.loads(scores.report("json", summary=True))


def _tested(test: Any) -> str:
    low, high = test["interval"]
    return f"{test['difference']:+z} ({low:+z} to {high:+z})"


def p_value(test: Any) -> str:
    return "p < 0.001" if test["p"] < 0.001 else f"p = {test['p']:.3f}"


def _rates(figures: Any, *names: str) -> list[float]:
    return [figures[name] for name in names]


@cache
def _examples(corpus: str) -> list[Example]:
    language = load_language(LANGUAGES[corpus.split("/")[0]])
    file = GoldFile(Source(str(data_file(f"corpora/{corpus}")), language))
    return training.examples_of(file.sentences(), language)


def _trained(model: str, corpus: str, **settings: Any) -> Path:
    path = Path(_SCRATCH.name, f"{model}{list(settings.values())}.model")
    training.train(model, _examples(corpus), [corpus], **settings)[0].save(path)
    return path


def appendices() -> None:
    rows = []
    for letter in "ab":
        corpus = f"bf1990/appendix-{letter}"
        systems = {
            **{f"`{name}`": dumps(_phrased(corpus, rules=name)) for name in RULE_SETS},
            "The 1990 system": _gold(f"{corpus}.system-1990").read_text("utf-8"),
            "Festival": _marked_by("festival", corpus),
        }
        for name, marked in systems.items():
            precision, recall, _, *primary = _figures(corpus, marked).values()
            rows.append([letter.upper(), name, precision, recall, _f1(corpus, marked), *primary])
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
        [name, *(_f1(c, dumps(_phrased(c, **options))) for c in ENGLISH)]
        for name, options in systems.items()
    ]
    rows.append(["Punctuation", *(_f1(c, _marked_by("punctuation", c)) for c in ENGLISH)])
    rows.append(["Festival", *(_f1(c, _marked_by("festival", c)) for c in spoken), ""])
    bare = (_f1(c, dumps(_phrased(c, model="boosted", bare=True))) for c in spoken)
    rows.append(["`boosted`, with the punctuation removed", *bare, ""])
    print_table(["F1", *(f"`{corpus}/dev`" for corpus in ENGLISH)], rows)
    print_table(["`boosted` says", "Junctures", "Mean probability, %", "Breaks, %"], _calibration())


def _calibration() -> Iterator[list[object]]:
    phraser, pairs = Phraser(model="boosted"), []
    for corpus in ENGLISH[:2]:
        file = GoldFile(Source(str(_gold(corpus)), load_language("en")))
        for analysis, breaks in training.examples_of(file.sentences(), load_language("en")):
            (phrasing,) = phraser.phrase(analysis.sentence.text, format="lines")
            pairs += [(p, k in breaks) for k, p in enumerate(phrasing.probabilities, 1)]
    for low in range(0, 100, 20):
        band = [pair for pair in pairs if low <= min(100 * pair[0], 99) < low + 20]
        means = (100 * sum(column) / len(band) for column in zip(*band, strict=True))
        yield [f"{low}-{low + 20}%", f"{len(band):,}", *means]


def differences() -> None:
    """Test each difference in F1 that the README or the manual leans on."""

    def row(corpus: str, first: str, second: str) -> list[str]:
        test = _report(_compared(corpus, marked(corpus, first), marked(corpus, second)))
        found = test["paired_tests"][0]
        return [
            f"`{corpus}`",
            first,
            second,
            _tested(found),
            p_value(found).removeprefix("p ").removeprefix("= "),
        ]

    def marked(corpus: str, name: str) -> str:
        options: dict[str, Any] = {
            "`refined`": {},
            "`bf1990`": {"rules": "bf1990"},
            "`--rate fast`": {"rate": "fast"},
            "`boosted`": {"model": "boosted"},
        }
        if name in options:
            return dumps(_phrased(corpus, **options[name]))
        return _marked_by(name.lower(), corpus)

    appendices = "bf1990/appendix-a", "bf1990/appendix-b"
    rows = [row(corpus, "`refined`", "`bf1990`") for corpus in (*appendices, *ENGLISH[:2])]
    pairs = [("`--rate fast`", rival) for rival in ("Punctuation", "`boosted`")]
    rows += [row(corpus, *pair) for pair in pairs for corpus in ENGLISH]
    print_table(["Corpus", "System", "Against", "Difference in F1", "p"], rows)


def trees() -> None:
    """The scorer's `trees` gives the same uncrossed for the rule sets, as a test checks."""
    corpora, rankings = ENGLISH[:3], ("match", "align-wrap")
    reports = [_report(compare(_gold(c), rules=RULE_SETS, ranking=rankings)) for c in corpora]
    speech = [_report(compare(_gold(c), parser="speech")) for c in corpora]
    systems = {f"`{name}`": (reports, k) for k, name in enumerate([*RULE_SETS, *rankings])}
    systems["`refined`, `--parser speech`"] = speech, 0
    for figure in "uncrossed", "found":

        def cell(tree: Any, figure: str = figure) -> str:
            return "{} ({}–{})".format(tree[figure], *tree["tree_intervals"][figure])

        rows = [[name, *(cell(r["systems"][k]) for r in of)] for name, (of, k) in systems.items()]
        trivial = [report["trivial_tree"] for report in reports]
        rows.append(["The trivial tree", *map(cell, trivial)])
        tests = (tree["paired_tests"][0][figure] for tree in trivial)
        gains = (f"{_tested(test)}, {p_value(test)}" for test in tests)
        rows.append(["`refined` less the trivial tree", *gains])
        print_table([figure.title(), *(f"`{corpus}/dev`" for corpus in corpora)], rows)


def weights() -> None:
    """Leave out each weight of `refined`. `compare` does this, since it parses only once."""
    names = re.findall(r"^weight (\w+)", rule_text("refined"), re.MULTILINE)
    corpora, rows = ENGLISH[:3], defaultdict[str, list[str]](list)
    for corpus in corpora:
        for test in _report(compare(_gold(corpus), ablate=True, rate="fast"))["ablation_tests"]:
            if (name := test["systems"][0].partition(" without ")[2]) in names:
                rows[f"`{name}`"] += (_starred(test["found"]), _starred(test))
    headings = [heading for corpus in corpora for heading in (f"`{corpus}`: found", "F1")]
    print_table(["Without", *headings], ([name, *row] for name, row in rows.items()))


def _starred(test: Any) -> str:
    return f"{test['difference']:+z}" + ("\\*" if test["p"] < 0.05 else "")


def rankings() -> None:
    corpora = "bf1990/appendix-a", "bf1990/appendix-b", "natural"
    rows = [
        [f"`{name}`", *(_f1(c, dumps(_phrased(c, ranking=name))) for c in corpora)]
        for name in ("match", "align-wrap")
    ]
    print_table(["F1", "Appendix A", "Appendix B", "`natural/dev`"], rows)
    corpora = ENGLISH[:3]
    row = ["`reading`", *(_f1(c, dumps(_phrased(c, ranking="reading"))) for c in corpora)]
    print_table(["F1", *(f"`{corpus}/dev`" for corpus in corpora)], [row])


def sweep() -> None:
    corpora = ("libritts", "stories", "pavoque", "parczech", "databaker")

    def cell(figures: Any) -> str:
        return " / ".join(f"{x:.1f}" for x in _rates(figures, "recall", "precision", "f1"))

    rows = [
        [n, *(cell(_run(corpus, model="threshold", threshold=n)) for corpus in corpora)]
        for n in (4, 6, 7, 8, 10, 13, 18, 22)
    ]
    rows.append(["Punctuation", *(cell(_baseline("punctuation", corpus)) for corpus in corpora)])
    print_table(["Threshold", *(f"`{corpus}`" for corpus in corpora)], rows)


def _print_beside_punctuation(corpus: str, systems: Mapping[str, Phrasings]) -> None:
    marked = {name: dumps(phrasings) for name, phrasings in systems.items()}
    marked["Punctuation"] = _marked_by("punctuation", corpus)
    rows = (
        [name, *_rates(_figures(corpus, text), "precision", "recall"), _f1(corpus, text)]
        for name, text in marked.items()
    )
    print_table([f"`{corpus}/dev`", "Precision", "Recall", "F1"], rows)


def czech() -> None:
    systems = {
        "AFUN, from CoNLL-U relations": _phrased("parczech", conllu=True, model="template"),
        "AFUN, from raw text": _phrased("parczech", model="template"),
        "AFUNap, from raw text": _phrased("parczech", model="template", functors="afunap"),
        "`boosted`": _phrased("parczech", model="boosted"),
    }
    _print_beside_punctuation("parczech", systems)
    print(training.train("template", _examples("parczech/train.conllu"), [])[1], end="\n\n")


def slovenian() -> None:
    systems: dict[str, dict[str, Any]] = {
        f"`{model}`, trained": {"model_file": _trained(model, "rog/train.conllu")}
        for model in ("boosted", "cart", "template")
    }
    systems |= {"`threshold`": {}, "`refined`, `--rate fast`": {"rules": "refined", "rate": "fast"}}
    systems |= {f"`{name}`": {"rules": name} for name in RULE_SETS[:2]}
    systems |= {f"`{name}`": {"ranking": name} for name in ("match", "align-wrap")}
    phrased = {name: _phrased("rog", conllu=True, **options) for name, options in systems.items()}
    _print_beside_punctuation("rog", phrased)
    scores = _compared("rog", dumps(phrased["`boosted`, trained"]))
    test = _report(scores)["paired_tests"][0]
    print(f"`boosted` less punctuation: {_tested(test)}, {p_value(test)}\n")


def mandarin() -> None:
    """Measure the models that ship, which learned from AISHELL-3 alone."""
    for corpus in "databaker", "aishell3":
        models = "boosted", "cart", "threshold"
        systems = {f"`{model}`": _phrased(corpus, model=model) for model in models}
        for rate in "slow", "fast":
            systems[f"`boosted`, `--rate {rate}`"] = _phrased(corpus, model="boosted", rate=rate)
        _print_beside_punctuation(corpus, systems)
        for rival in models[1:]:
            scores = _compared(corpus, dumps(systems["`boosted`"]), dumps(systems[f"`{rival}`"]))
            test = _report(scores)["paired_tests"][0]
            print(f"`boosted` less `{rival}`: {_tested(test)}, {p_value(test)}\n")


def databaker() -> None:
    """Measure models that are trained on DataBaker, as a user with a copy of it can train them."""

    def run(model: str, **settings: Any) -> Phrasings:
        file = _trained(model, "databaker/train.native.txt", **settings)
        return _phrased("databaker", model_file=file)

    _print_beside_punctuation("databaker", {"`cart`": run("cart"), "`boosted`": run("boosted")})

    def paper(n: int, history: bool) -> list[float]:
        phrasings = run("cart", window=n, history=history, lengths=False, break_weight=1)
        return _rates(_figures("databaker", dumps(phrasings)), "recall", "precision")

    headings = ["n", "Method 1 recall", "precision", "Method 2 recall", "precision"]
    print_table(headings, ([n, *paper(n, False), *paper(n, True)] for n in range(1, 9)))
