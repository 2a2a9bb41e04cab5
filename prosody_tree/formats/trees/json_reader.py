"""Reads phrasings back from our own JSON, in any version of the format.

People edit these files, so no value is trusted until it has been checked. The private functions
raise Python's own errors, and `_read_record` turns those into a `ProsodyError`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any, TypeVar

from prosody_tree.base import limits
from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.language import Language, load_language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Design, Null, Sentence, Token, parents
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.json_document import parse_json
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees.json_writer import BOUNDARY_FIELDS, VERSION
from prosody_tree.phonology import structure
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.categories import CLAUSE_LABELS, categories_of
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning, prune_for_phi_phrases
from prosody_tree.text.characters import normalise
from prosody_tree.text.words import Word, spoken_tokens

_T = TypeVar("_T")
#: The start of a JSON object, or of a list of objects, as far as its first key.
_FIRST_KEY = regex(r'(\[\s*)?\{\s*"\w+"\s*:')


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each phrasing that is saved in a JSON file, or an error for a damaged record.

    The file usually has one object a line. A pretty-printed object or list is read too.
    """
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    if (first := next(numbered, None)) is None:
        return
    number, text = first
    if text.strip() == "{" or text.lstrip().startswith("["):
        # The file was reformatted as one document, so the first piece takes all the other lines.
        first = number, "\n".join([text, *(line for _, line in numbered)])
    for number, text in chain([first], numbered):
        try:
            value = parse_json(text, source, number)
        except ProsodyError as error:
            yield error
        else:
            for record in value if isinstance(value, list) else [value]:
                yield _read_record(record, source.at(number))


def saved_sentence(phrasing: Phrasing, language: Language) -> Sentence | ProsodyError:
    """Return the sentence of a saved phrasing, with its boundaries as marks.

    The result is an error if the phrasing is in another language than `language`.
    """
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
    """Yield a reader's sentences and errors, turning each saved `Phrasing` into a `Sentence`.

    That sentence keeps the phrasing's boundaries as its marks.
    """
    return (saved_sentence(r, language) if isinstance(r, Phrasing) else r for r in records)


def _read_record(record: Any, place: Place) -> Record:
    """Return the phrasing in one JSON object, or an error that says what is wrong with it."""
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


def _expect(kind: type[_T], value: object) -> _T:
    """Return a JSON value if it has the type `kind`, and otherwise raise a `TypeError`."""
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)  # as R and pandas may write it
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, but found {str(value)[:40]!r}")
    if isinstance(value, str):
        value.encode()  # fails on half of a surrogate pair
    return value


def _fields(item: Any, **kinds: type) -> dict[str, Any]:
    """Return the named fields of a JSON object, each checked against the type given for it."""
    return {key: _expect(kind, item[key]) for key, kind in kinds.items()}


def _optional_text(item: Any, key: str) -> str:
    """Return a text field of a JSON object, normalised, or the empty string if it is missing."""
    return normalise(_expect(str, item.get(key, "")))


def _require(holds: bool, fault: str) -> None:
    """Raise a `ValueError` with the message `fault` unless a condition holds."""
    if not holds:
        raise ValueError(fault)


def _spans(items: Any, size: int, what: str) -> list[tuple[int, int]]:
    """Return the start and end of each JSON item, and check that they cover 0 to `size` in turn.

    `what` names the items in the error message.
    """
    spans = [(_expect(int, item["start"]), _expect(int, item["end"])) for item in items]
    ends = [0, *(end for _, end in spans)]
    tiled = spans == list(pairwise(ends)) and all(start < end for start, end in spans)
    _require(tiled and ends[-1] == size > 0, f"the {what} do not cover the sentence")
    return spans


def _tree(items: Any, size: int, what: str) -> tuple[Constituent, ...]:
    """Return the constituents in a JSON list, and check that they form a tree over `size` leaves.

    `what` names the tree in the error message.
    """
    tree = tuple(Constituent(**_fields(item, label=str, start=int, end=int)) for item in items)
    above, _ = parents(tree, size)
    nested = len(above) == len(tree) and all(
        c.start < c.end <= (tree[k].end if k >= 0 else size)
        for c, k in zip(tree, above, strict=True)
    )
    _require(nested, f"the {what} is not a tree")
    return tree


def _nulls(items: Any, parse: Sequence[Constituent], size: int) -> tuple[Null, ...]:
    """Return the null elements in a JSON list, and check that they fit the parse and its tokens."""
    nulls = tuple(
        Null(**_fields(item, position=int, mother=int, label=str, text=str)) for item in items
    )
    placed = all(0 <= null.position <= size and -1 <= null.mother < len(parse) for null in nulls)
    in_order = all(a.position <= b.position for a, b in pairwise(nulls))
    _require(placed and in_order, "the null elements do not fit the syntax")
    return nulls


def _time_span(pair: Any) -> tuple[float, float] | None:
    """Return a JSON pair of numbers as a start and an end in seconds, or None for null."""
    return None if pair is None else (float(pair[0]), float(pair[1]))


def _features(item: Any) -> tuple[str, ...]:
    """Return the features, such as focus, that are saved with a token or a constituent."""
    return tuple(normalise(_expect(str, name)) for name in _expect(list, item.get("features", [])))


def _mismatch(item: Any) -> tuple[str, str, int, int]:
    """Return a saved mismatch of syntax and prosody as its constraint, label, start and end.

    The positions are converted and not checked, because release 1.0 could write 1 as `true`.
    """
    constraint, label = _expect(str, item["constraint"]), _expect(str, item["label"])
    return constraint, label, int(item["start"]), int(item["end"])


def _sentence(record: Any, place: Place) -> Sentence:
    """Rebuild and check the `Sentence` of a JSON record: its text, tokens, parse and metadata."""
    text = _expect(str, record["text"])
    limits.check_sentence(len(record["tokens"]), "tokens", place)
    tokens = tuple(
        Token(
            _expect(str, item["text"]),
            _expect(int, item["start"]),
            _optional_text(item, "tag"),
            _optional_text(item, "upos"),
            _expect(int, item["head"]) if "head" in item else None,
            _optional_text(item, "relation"),
            _time_span(item.get("time")),
            _optional_text(item, "given_tag"),
            _expect(bool, item.get("guessed", False)),
            _features(item),
        )
        for item in record["tokens"]
    )
    in_text = all(t.text == normalise(text[t.start : t.end]) != "" for t in tokens)
    in_order = all(a.end <= b.start for a, b in pairwise(tokens))
    _require(in_text and in_order and text == normalise(text), "the tokens do not match the text")
    parse = _tree(record["syntax"], len(tokens), "syntax")
    features = tuple(map(_features, record["syntax"]))
    design = record.get("design", {})
    is_shallow = _expect(bool, record["shallow"])
    return Sentence(
        text,
        tokens,
        parse,
        tuple(_expect(int, trace) for trace in record["traces"]),
        "speech" if is_shallow else _expect(str, record.get("parser", "")),
        id=normalise(_expect(str, record["id"])),
        speaker=_optional_text(record, "speaker"),
        starts_paragraph=_expect(bool, record.get("starts_paragraph", False)),
        nulls=_nulls(record.get("nulls", ()), parse, len(tokens)),
        features=features if any(features) else (),
        typed=_expect(bool, record.get("typed", False)),
        design=Design(*(_optional_text(design, key) for key in Design._fields)),
        recording=_time_span(record.get("recording")),
        interruptions=tuple(_expect(int, offset) for offset in record.get("interruptions", ())),
        place=place,
        mismatches=tuple(map(_mismatch, record["mismatches"])) if "mismatches" in record else None,
    )


def _phrasing(record: Any, place: Place) -> Phrasing:
    """Rebuild and check the whole `Phrasing` of a JSON record, with its sentence and analysis."""
    sentence = _sentence(record, place)
    language = load_language(_expect(str, record["language"]))
    words, is_word = [], set(spoken_tokens(sentence.tokens, language))
    for start, end in _spans(record["words"], len(sentence.tokens), "words"):
        spoken = [i for i in range(start, end) if i in is_word] or [start]
        words.append(Word(start, end, spoken[0], spoken[-1]))
    phi_spans = _spans(record["phi_phrases"], len(words), "φ-phrases")
    heads = [_expect(int, item["head"]) for item in record["phi_phrases"]]
    parse = categories_of(sentence, language)
    classes = tuple(_expect(str, item["class"]) for item in record["tokens"])
    if any(item["label"] == structure.OMEGA for item in record.get("structure", ())):
        leaves = list(pairwise(range(len(words) + 1)))
    else:
        leaves = _spans(record["phonological_words"], len(words), "phonological words")
    analysis = Analysis(
        sentence,
        language,
        classes,
        parse,
        parse if sentence.shallow else prune_for_phi_phrases(parse, language),
        tuple(words),
        tuple(end for _, end in leaves),
        tuple(PhiPhrase(*span, head) for span, head in zip(phi_spans, heads, strict=True)),
        frozenset(_expect(str, label) for label in record.get("clauses", CLAUSE_LABELS)),
    )
    boundaries = [Boundary(**_fields(item, **BOUNDARY_FIELDS)) for item in record["boundaries"]]
    probabilities = tuple(float(item["probability"]) for item in record["junctures"])
    _require(len(probabilities) in (0, len(words) - 1), "the junctures do not match the words")
    domains, model = _structure(record, boundaries, analysis), _expect(str, record["model"])
    return Phrasing(analysis, domains, model, probabilities, _pruning(record))


def _structure(record: Any, boundaries: list[Boundary], analysis: Analysis) -> structure.Structure:
    """Return a record's prosodic structure: its saved ι and φ, or the tree of its boundaries.

    Someone may have corrected the boundaries by hand. If they no longer agree with the saved ι and
    φ, the boundaries are kept, with a warning.
    """
    _check_boundaries(boundaries, analysis)
    spans = _tree(record.get("structure", ()), len(analysis.words), "structure")
    if domains := tuple(structure.Domain(*span) for span in spans):
        edges, labels = analysis.word_edges, (structure.IOTA, structure.PHI, structure.OMEGA)
        fits = all(label in labels and a in edges and b in edges for label, a, b in spans)
        _require(fits and not structure.fault_in(domains, edges), "the structure is not prosodic")
        if structure.boundaries_of(domains, analysis) == tuple(boundaries):
            return domains
        cause = "the field 'structure' does not match 'boundaries', so it is ignored"
        warn(cause, analysis.sentence.place)
    return structure.indexed_tree(boundaries, analysis)


def _pruning(record: Any) -> Pruning:
    """Return the pruning setting that a record was saved with; by default, the 1990 paper's."""
    if "pruning" not in record:
        return AS_IN_1990
    keeps_listed = "all_but" in record["pruning"]
    listed = record["pruning"]["all_but" if keeps_listed else "only"]
    return Pruning(frozenset(_expect(str, kind) for kind in listed), keeps_listed)


def _check_boundaries(boundaries: Sequence[Boundary], analysis: Analysis) -> None:
    """Raise a `ValueError` unless saved boundaries have valid values and form one binary tree."""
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


FORMAT = TextFormat(
    name="json",
    extensions=(".json", ".jsonl"),
    recognises=lambda opening: bool(_FIRST_KEY.match(opening.start)),
    read=read,
    has_phrasing=True,
)
