"""JSON of any version back to a phrasing. Nothing in it is trusted until it has been checked."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any, TypeVar

from prosody_tree.base import limits
from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.language import Language, load_language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Constituent, Design, Null, Sentence, Token, parents
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.json_document import parsed
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees.json_writer import BOUNDARY, VERSION
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
)
from prosody_tree.phonology.structure import (
    IOTA,
    PHI,
    Domain,
    Structure,
    boundaries_of,
    fault_in,
    indexed_tree,
)
from prosody_tree.syntax.categories import CLAUSE_LABELS, categories_of
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning, for_heads
from prosody_tree.text.characters import is_spoken, normalise
from prosody_tree.text.words import Word

_T = TypeVar("_T")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each saved phrasing, checked whole. A pretty-printed object or list is read too."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    if (first := next(numbered, None)) is None:
        return
    if first[1].strip() == "{" or first[1].lstrip().startswith("["):
        # Reformatted as one document: an object, or a list of them.
        pieces: Iterable[tuple[int, str]] = [
            (first[0], "\n".join([first[1], *(x for _, x in numbered)]))
        ]
    else:
        pieces = chain([first], numbered)
    for number, text in pieces:
        try:
            value = parsed(text, source, number)
        except ProsodyError as error:
            yield error
        else:
            for record in value if isinstance(value, list) else [value]:
                yield _record(record, source.at(number))


def saved_sentence(phrasing: Phrasing, language: Language) -> Sentence | ProsodyError:
    """Return the sentence of a saved phrasing, with its boundaries as marks."""
    analysis = analysis_of(phrasing)
    if analysis.language is not language:
        advice = Flag("lang", analysis.language.code, "use")
        cause = Message(f"this record is {analysis.language.name}; ", advice)
        return ProsodyError(cause, analysis.sentence.place)
    marks = tuple((boundary.offset, boundary.strength) for boundary in phrasing.boundaries)
    return replace(analysis.sentence, marks=marks, mismatches=None)


def as_sentences(
    records: Iterable[Record], language: Language
) -> Iterator[Sentence | ProsodyError]:
    """Pass records through, with each saved phrasing as its sentence."""
    return (saved_sentence(r, language) if isinstance(r, Phrasing) else r for r in records)


def _record(record: Any, place: Place) -> Record:
    try:
        if record["version"] not in range(1, VERSION + 1):
            cause = f"this record has format version {record['version']!r}"
            raise ProsodyError(f"{cause}, and this release reads versions 1 to {VERSION}")
        return _phrasing(record, place)
    except ProsodyError as error:
        return ProsodyError(error.cause, place)
    except KeyError as error:
        return ProsodyError(f"this is not prosody-tree's JSON: {error} is missing", place)
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        return ProsodyError(f"this is not prosody-tree's JSON: {error}", place)


def _typed(kind: type[_T], value: object) -> _T:
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)  # as R and pandas may write it
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, but found {str(value)[:40]!r}")
    if isinstance(value, str):
        value.encode()  # fails on half of a surrogate pair
    return value


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def _spans(items: Any, size: int, what: str) -> list[tuple[int, int]]:
    spans = [(_typed(int, item["start"]), _typed(int, item["end"])) for item in items]
    ends = [0, *(end for _, end in spans)]
    tiled = spans == list(pairwise(ends)) and all(start < end for start, end in spans)
    _require(tiled and ends[-1] == size > 0, f"the {what} do not cover the sentence")
    return spans


def _tree(items: Any, size: int, what: str) -> tuple[Constituent, ...]:
    tree = tuple(
        Constituent(
            _typed(str, item["label"]), _typed(int, item["start"]), _typed(int, item["end"])
        )
        for item in items
    )
    above, _ = parents(tree, size)
    nested = len(above) == len(tree) and all(
        c.start < c.end <= (tree[k].end if k >= 0 else size)
        for c, k in zip(tree, above, strict=True)
    )
    _require(nested, f"the {what} is not a tree")
    return tree


def _nulls(items: Any, parse: Sequence[Constituent], size: int) -> tuple[Null, ...]:
    nulls = tuple(
        Null(
            _typed(int, x["position"]),
            _typed(int, x["mother"]),
            _typed(str, x["label"]),
            _typed(str, x["text"]),
        )
        for x in items
    )
    placed = all(0 <= null.position <= size and -1 <= null.mother < len(parse) for null in nulls)
    in_order = all(a.position <= b.position for a, b in pairwise(nulls))
    _require(placed and in_order, "the null elements do not fit the syntax")
    return nulls


def _times(pair: Any) -> tuple[float, float] | None:
    return None if pair is None else (float(pair[0]), float(pair[1]))


def _features(item: Any) -> tuple[str, ...]:
    return tuple(normalise(_typed(str, name)) for name in _typed(list, item.get("features", [])))


def _sentence(record: Any, place: Place) -> Sentence:
    text = _typed(str, record["text"])
    limits.check_sentence(len(record["tokens"]), "tokens", place)
    tokens = tuple(
        Token(
            _typed(str, item["text"]),
            _typed(int, item["start"]),
            normalise(_typed(str, item.get("tag", ""))),
            normalise(_typed(str, item.get("upos", ""))),
            _typed(int, item["head"]) if "head" in item else None,
            normalise(_typed(str, item.get("relation", ""))),
            _times(item.get("time")),
            normalise(_typed(str, item.get("given_tag", ""))),
            _typed(bool, item.get("guessed", False)),
            _features(item),
        )
        for item in record["tokens"]
    )
    in_text = all(t.text == normalise(text[t.start : t.end]) != "" for t in tokens)
    in_order = all(a.end <= b.start for a, b in pairwise(tokens))
    _require(in_text and in_order and text == normalise(text), "the tokens do not match the text")
    parse = _tree(record["syntax"], len(tokens), "syntax")
    features = tuple(map(_features, record["syntax"]))
    traces = tuple(_typed(int, trace) for trace in record["traces"])
    name = normalise(_typed(str, record["id"]))
    speaker = normalise(_typed(str, record.get("speaker", "")))
    recording, design = _times(record.get("recording")), record.get("design", {})
    parser = "speech" if _typed(bool, record["shallow"]) else _typed(str, record.get("parser", ""))
    mismatches = tuple(  # release 1.0 could write the position 1 as true
        (
            _typed(str, m["constraint"]),
            _typed(str, m["label"]),
            int(m["start"]),
            int(m["end"]),
        )
        for m in record.get("mismatches", ())
    )
    saved = mismatches if "mismatches" in record else None
    return Sentence(
        text,
        tokens,
        parse,
        traces,
        parser,
        id=name,
        speaker=speaker,
        starts_paragraph=_typed(bool, record.get("starts_paragraph", False)),
        nulls=_nulls(record.get("nulls", ()), parse, len(tokens)),
        features=features if any(features) else (),
        typed=_typed(bool, record.get("typed", False)),
        design=Design(*(normalise(_typed(str, design.get(key, ""))) for key in Design._fields)),
        recording=recording,
        interruptions=tuple(_typed(int, offset) for offset in record.get("interruptions", ())),
        place=place,
        mismatches=saved,
    )


def _phrasing(record: Any, place: Place) -> Phrasing:
    sentence = _sentence(record, place)
    words = []
    for start, end in _spans(record["words"], len(sentence.tokens), "words"):
        spoken = [i for i in range(start, end) if is_spoken(sentence.tokens[i].text)] or [start]
        words.append(Word(start, end, spoken[0], spoken[-1]))
    phi_spans = _spans(record["phi_phrases"], len(words), "φ-phrases")
    heads = [_typed(int, item["head"]) for item in record["phi_phrases"]]
    language = load_language(_typed(str, record["language"]))
    parse = categories_of(sentence, language)
    analysis = Analysis(
        sentence,
        language,
        tuple(_typed(str, item["class"]) for item in record["tokens"]),
        parse,
        parse if sentence.shallow else for_heads(parse, language),
        tuple(words),
        tuple(
            end for _, end in _spans(record["phonological_words"], len(words), "phonological words")
        ),
        tuple(PhiPhrase(*span, head) for span, head in zip(phi_spans, heads, strict=True)),
        frozenset(_typed(str, label) for label in record.get("clauses", CLAUSE_LABELS)),
    )
    boundaries = tuple(
        Boundary(**{key: _typed(kind, item[key]) for key, kind in BOUNDARY.items()})  # type: ignore[arg-type]
        for item in record["boundaries"]
    )
    probabilities = tuple(float(item["probability"]) for item in record["junctures"])
    _require(len(probabilities) in (0, len(words) - 1), "the junctures do not match the words")
    structure, model = _structure(record, boundaries, analysis), _typed(str, record["model"])
    return Phrasing(analysis, structure, model, probabilities, _pruning(record))


def _structure(record: Any, boundaries: tuple[Boundary, ...], analysis: Analysis) -> Structure:
    """Boundaries that were corrected by hand count for more than the ι and φ that they came of."""
    _check_boundaries(boundaries, analysis)
    spans = _tree(record.get("structure", ()), len(analysis.words), "structure")
    if structure := tuple(Domain(*span) for span in spans):
        edges = analysis.word_edges
        fitting = all(label in (IOTA, PHI) and a in edges and b in edges for label, a, b in spans)
        _require(fitting and not fault_in(structure, edges), "the structure is not prosodic")
        if boundaries_of(structure, analysis) == boundaries:
            return structure
        cause = "the boundaries are not those of the structure, which is therefore passed over"
        warn(cause, analysis.sentence.place)
    return indexed_tree(boundaries, analysis)


def _pruning(record: Any) -> Pruning:
    if "pruning" not in record:
        return AS_IN_1990
    keeps_listed = "all_but" in record["pruning"]
    listed = record["pruning"]["all_but" if keeps_listed else "only"]
    return Pruning(frozenset(_typed(str, kind) for kind in listed), keeps_listed)


def _check_boundaries(boundaries: Sequence[Boundary], analysis: Analysis) -> None:
    fault = "the boundaries do not form a binary tree"
    positions = [0, *(b.position for b in boundaries), len(analysis.words)]
    _require(all(a < b for a, b in pairwise(positions)), fault)
    _require(all(b.offset == analysis.offset(b.position) for b in boundaries), "an offset is wrong")
    _require(all(b.index >= 0 for b in boundaries), "an index is negative")
    _require(all(1 <= b.strength <= 3 for b in boundaries), "a strength is not 1, 2 or 3")
    # Each node and each leaf but the root must be the daughter of just one node.
    spans = Counter([*((b.start, b.end) for b in boundaries), *pairwise(positions)])
    daughters = [span for b in boundaries for span in pairwise([b.start, b.position, b.end])]
    in_order = all(b.start < b.position < b.end for b in boundaries)
    _require(in_order and spans == Counter([*daughters, (0, len(analysis.words))]), fault)


def _recognises(opening: Opening) -> bool:
    """Whether the input opens with a JSON object, or a list of them."""
    return bool(re.match(r'(\[\s*)?\{\s*"\w+"\s*:', opening.start))


FORMAT = TextFormat(
    name="json",
    extensions=(".json", ".jsonl"),
    recognises=_recognises,
    read=read,
    has_phrasing=True,
)
