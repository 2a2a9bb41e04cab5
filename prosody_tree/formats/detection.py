"""Tells an input's format from its extension and its first lines."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import PurePath

from prosody_tree.formats import appendix, mandarin, ptb, spreadsheet, tagged
from prosody_tree.formats.source import Source
from prosody_tree.syntax.pruning import CLAUSES, PHRASES
from prosody_tree.syntax.tagging import is_tag
from prosody_tree.text.characters import is_han

_EXTENSIONS = {
    **dict.fromkeys((".mrg", ".ptb", ".tree", ".trees", ".penn"), "ptb"),
    **dict.fromkeys((".conllu", ".conll"), "conllu"),
    **dict.fromkeys((".json", ".jsonl"), "json"),
    ".textgrid": "textgrid",
    ".tagged": "tagged",
}
_LABEL = "|".join(sorted({*PHRASES, *CLAUSES, "DP", "ROOT", "TOP", "FRAG"}))
_SIGNS = {
    "textgrid": re.compile(r'(File type\s*=\s*)?"ooTextFile'),
    "json": re.compile(r'(\[\s*)?\{\s*"\w+"\s*:'),
    "conllu": re.compile(r"1(-\d+)?(\t[^\t|]*){4}(\t[^\t]*){2}\t|1(-\d+)?(?=.* _( |$))( +\S+){9}$"),
    # A bracket that holds only words, with prose after it, is an aside: "(IP addresses) are..."
    "text": re.compile(r"[(\[][^()[\]]*[)\]]\W*\w[^()[\]]*$"),
    "ptb": re.compile(
        rf"([(\[]\s*){{1,2}}[.^]?(({_LABEL})([-=][\w=-]+)?[\s(\[]|[A-Z][\w-]*\s*[(\[][A-Z][\w$-]*\s)"
        r"|\(\s*\(\s*[A-Z]+\s"
    ),
}
_MARKED_SIGNS = {
    "mandarin": re.compile("[\u3400-\u9fff]#[1-4].*#4"),
    "marked": re.compile(r"^\S+\t.* \|\|? "),
}
_MOST_COMMENTS = 200
_GOLD_LINES = 200


def detect(lines: Iterable[str], source: Source, gold: bool) -> tuple[str, Iterator[str]]:
    """Return the format, and the lines again. Gold is input that carries a phrasing of its own.

    No more is read than the decision takes, so a pipe is answered line by line.
    """
    rest = iter(lines)
    extension = PurePath(source.name).suffix.lower()
    if extension in _EXTENSIONS:
        return _EXTENSIONS[extension], rest
    seen: list[str] = []
    start = ""
    for line in islice(rest, _MOST_COMMENTS):
        seen.append(line)
        if start or not ptb.COMMENT.match(line):
            start = f"{start} {line[:2000]}".strip()
        if start and not re.fullmatch(r"[\s(\[{]+([A-Z][\w-]*)?", start):
            break
    name = next((name for name, sign in _SIGNS.items() if sign.match(start)), "")
    if gold and (name in ("", "text") or extension in (".csv", ".tsv")):
        seen += islice(rest, _GOLD_LINES)
        name = _gold_format(seen, extension)
    name = name or next((name for name, sign in _MARKED_SIGNS.items() if sign.search(start)), "")
    return name or ("tagged" if _is_tagged(start, source) else "text"), chain(seen, rest)


def _is_tagged(line: str, source: Source) -> bool:
    tokens = [tagged.TOKEN.fullmatch(chunk) for chunk in line.split()[:20]]
    # A short lower-case tag could be the end of an ordinary word: w/o, km/s, n/a.
    known = sum(
        (is_tag(tag, source.language) or is_tag(tag.upper(), source.language))
        and (len(tag) > 1 or not tag.islower() or is_han(word))
        for word, tag in (token.groups() for token in tokens if token)
    )
    return known > len(tokens) / 2 and len(tokens) > 1


def _gold_format(lines: list[str], extension: str) -> str:
    if any(is_han(line) and mandarin.MARK.search(line) for line in lines):
        return "mandarin"
    texts = [line for line in lines if line.strip()]
    if extension in (".csv", ".tsv") or spreadsheet.looks_like_table(texts):
        return "table"
    labelled = sum(appendix.LINE.fullmatch(line) is not None for line in texts)
    return "appendix" if labelled > len(texts) / 4 else "marked"
