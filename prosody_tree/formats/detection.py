"""Tells an input's format from its extension, or else from how it opens.

Each sign is one small test, and the first that holds decides. What shows no sign is prose. The
tests read no more lines than they need, so that a pipe is answered line by line.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain, count, islice
from pathlib import PurePath

from prosody_tree.base.regexes import regex
from prosody_tree.formats.prose import appendix, mandarin, subtitle_cues, tagged_text
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import id_list, sheet
from prosody_tree.formats.timings import ctm, word_table
from prosody_tree.formats.trees import corenlp, latex_source
from prosody_tree.formats.trees import ptb_reader as ptb
from prosody_tree.formats.trees.labels import Likeness, likeness
from prosody_tree.formats.trees.typography import plain
from prosody_tree.syntax.categories import CLAUSES, PHRASES
from prosody_tree.syntax.tagging import is_tag
from prosody_tree.text.characters import has_letter, is_han
from prosody_tree.text.marks import has_bars

EXTENSIONS = {
    **dict.fromkeys((".mrg", ".ptb", ".tree", ".trees", ".penn", ".psd", ".fid"), "ptb"),
    **dict.fromkeys((".conllu", ".conll"), "conllu"),
    **dict.fromkeys((".json", ".jsonl"), "json"),
    ".ctm": "timings",
    **dict.fromkeys((".srt", ".vtt"), "subtitles"),
    ".textgrid": "textgrid",
    ".tagged": "tagged",
}
MARKDOWN, TABLES = (".md", ".markdown"), (".csv", ".tsv")
_MOST_LINES = 200

_LABEL = "|".join(sorted({*PHRASES, *CLAUSES, "DP", "XP", "ROOT", "TOP", "FRAG"}))
_TREE = regex(
    rf"([(\[]\s*){{1,2}}[.^_]?(({_LABEL})([-=_][\w=-]+)?[\s(\[]|[A-Z][\w-]*\s*[(\[][A-Z][\w$-]*\s)"
    r"|\(\s*\(\s*[A-Z]+\s"
)
#: A bracket that holds only words, with prose after it, is an aside: "(IP addresses) are..."
_ASIDE = regex(r"[(\[][^()[\]]*[)\]]\W*\w[^()[\]]*$")
_FIRST_LABEL = regex(r"[(\[]\s*([^\s(\[\],]{1,40})[\s(\[,\]]")
_LAST_MARK = regex(r"(?<=\])(?:[_.$\\][^\s\[\]]+|[A-Z]{1,5})$")
_UNFINISHED = regex(r"[\s(\[{]+([A-Z][\w-]*)?")
_CONLLU = regex(r"1(-\d+)?(\t[^\t|]*){4}(\t[^\t]*){2}\t|1(-\d+)?(?=.* _( |$))( +\S+){9}$")
_ID_AND_TAB = regex(r"([\w./\\:-]*\w)\t+\S")
_JSON_FIELD = regex(
    r'"(version|boundaries|(?P<foreign>tiers|segments|transcript(ion)?|words|chunks))"\s*:'
)
_MARKDOWN_HEADING = regex(r"#{1,6} \S")


class _Opening:
    """The first lines of an input, read as they are asked for."""

    def __init__(self, lines: Iterable[str], source: Source) -> None:
        self.source, self.extension = source, PurePath(source.name).suffix.lower()
        self._rest, self._seen = iter(lines), list[str]()

    def again(self) -> Iterator[str]:
        """Return all the lines, those that were looked at included."""
        return chain(self._seen, self._rest)

    def lines(self, longest: int | None = 2000) -> Iterator[str]:
        """Yield the first lines that are not blank, cut short."""
        for k in islice(count(), _MOST_LINES):
            self._seen += islice(self._rest, max(0, k + 1 - len(self._seen)))
            if k == len(self._seen):
                return
            if self._seen[k].strip():
                yield self._seen[k][:longest]

    def line(self, number: int) -> str:
        """Return one of those, counting from 0; the empty string if there are too few."""
        return next(islice(self.lines(), number, None), "")

    @cached_property
    def start(self) -> str:
        """The first line after any comments, with more if it only opens brackets."""
        start = ""
        for line in self.lines():
            if start or not (ptb.COMMENT.match(line) or ptb.WRAPPING.match(line)):
                start = f"{start} {line}".strip()
            if start and not _UNFINISHED.fullmatch(start):
                break
        return start


def _is_textgrid(opening: _Opening) -> bool:
    return bool(re.match(r'(File type\s*=\s*)?"ooTextFile', opening.start))


def _is_timings(opening: _Opening) -> bool:
    uncommented = (line for line in opening.lines() if not ctm.COMMENT.match(line))
    if ctm.LINE.match(next(uncommented, "")):
        return all(map(ctm.LINE.match, islice(uncommented, 1)))
    if opening.source.column:
        return False
    is_likely = word_table.is_gentle_row(opening.start) or word_table.is_heading(opening.start)
    if not (is_likely or opening.extension in TABLES):
        return False
    top = list(islice(opening.lines(), 10))
    rows = [line for line in top if word_table.is_gentle_row(line)]
    has_times = any(re.search(r"\d\W*$", row) for row in rows)
    return word_table.has_headed_words(top) or (has_times and 2 * len(rows) > len(top))


def _is_foreign_json(opening: _Opening) -> bool:
    """Our own has a version, which we write first. Its fields may since have been sorted."""
    found = next(filter(None, map(_JSON_FIELD.search, opening.lines(longest=None))), None)
    return bool(found and found["foreign"])


def _is_json(opening: _Opening) -> bool:
    return bool(re.match(r'(\[\s*)?\{\s*"\w+"\s*:', opening.start))


def _is_conllu(opening: _Opening) -> bool:
    return bool(_CONLLU.match(opening.start))


def _is_corenlp(opening: _Opening) -> bool:
    return bool(corenlp.HEADING.match(opening.start) or corenlp.DOCUMENT.match(opening.start))


def _is_trees(opening: _Opening) -> bool:
    if opening.extension == ".tex" or opening.start.startswith("\\") or "\\Tree" in opening.start:
        return any(map(latex_source.OPENING.search, opening.lines()))
    start = ptb.PREFIX.sub("", opening.start, count=1)
    if (mark := _LAST_MARK.search(start)) and start.startswith("["):
        start = f"[{mark[0]} {start[1 : mark.start()]}"  # a label may follow its bracket
    if first := _FIRST_LABEL.match(start):
        label = plain(first[1]).strip("_{}. ").partition("\n")[0] or "x"
        is_phrase = likeness(label, opening.source.language) is Likeness.PHRASE
        if is_phrase and not label.islower():
            return not _ASIDE.match(start)
    return bool(_TREE.match(start) and not _ASIDE.match(start)) or _is_all_in_brackets(start)


def _is_all_in_brackets(line: str) -> bool:
    """Whether a line is one bracket with others in it, or the start of one: `[[a] [[b] [c]]]`."""
    opening, closing = ("[", "]") if line.startswith("[") else ("(", ")")
    if not line.startswith(opening) or line.count(opening) < (2 if opening == "[" else 3):
        return False
    if opening == "(" and not re.match(r"\(\s*\(", line):
        return False
    depths = list(accumulate((c == opening) - (c == closing) for c in line))
    return has_letter(line) and 0 not in depths[:-1]


def _is_subtitles(opening: _Opening) -> bool:
    first = opening.line(0).strip()
    if subtitle_cues.SIGNATURE.match(first) or subtitle_cues.TIMED_LINE.match(first):
        return True
    if subtitle_cues.PREAMBLE.match(first):
        return any(map(subtitle_cues.TIMED_LINE.match, islice(opening.lines(), 3)))
    if first == subtitle_cues.TSV_HEADING and not opening.source.gold:
        return bool(subtitle_cues.TSV_ROW.match(opening.line(1)))
    return bool(subtitle_cues.TIMING.match(opening.line(1) if first.isdigit() else first))


def _is_list(opening: _Opening) -> bool:
    if id_list.heading_column(opening.start) is not None:
        return True
    if not (opening.source.gold or opening.extension in TABLES):
        return bool(id_list.LINE.match(opening.start))
    # Marked text can start with a number and a bar, and a table can have a title. So count.
    lines = list(opening.lines())
    return sum(id_list.LINE.match(line) is not None for line in lines) > len(lines) / 2


def _is_mandarin(opening: _Opening) -> bool:
    if opening.source.gold:
        return any(is_han(line) and mandarin.MARK.search(line) for line in opening.lines())
    return bool(re.search("[\u3400-\u9fff]#[1-4].*#4", opening.start))


def _is_table(opening: _Opening) -> bool:
    if opening.extension in TABLES:
        return True
    if opening.source.column:
        return bool(re.search("[\t,;]", "".join(islice(opening.lines(), 9))))
    if opening.source.gold:
        return sheet.looks_like_table(list(opening.lines()))
    if opening.source.has_ids and any(map(sheet.is_heading_line, islice(opening.lines(), 9))):
        return True  # a sheet of items may have a title
    if sheet.is_heading_line(opening.start):
        return bool(opening.line(1))
    # An id has a digit, or else the next line has one too. A tab alone could be an indent.
    first = _ID_AND_TAB.match(opening.start)
    if not first or has_bars(opening.start):
        return False
    return any(map(str.isdigit, first[1])) or bool(_ID_AND_TAB.match(opening.line(1)))


def _is_appendix(opening: _Opening) -> bool:
    lines = list(opening.lines()) if opening.source.gold else []
    return sum(appendix.LINE.fullmatch(line) is not None for line in lines) > len(lines) / 4


def _is_marked(opening: _Opening) -> bool:
    if opening.source.has_ids and re.match(r"\S+\t|\(?\d+\w?[.)] ", opening.start):
        return True
    return opening.source.gold or bool(re.match(r"\S+\t.* \|\|? ", opening.start))


def _is_markdown(opening: _Opening) -> bool:
    if opening.line(0).strip() == "---" and re.match(r"#|[\w-]+:", opening.line(1)):
        return True  # front matter
    has_heading = _MARKDOWN_HEADING.match(opening.line(0)) and opening.start
    return opening.extension in MARKDOWN or bool(has_heading and not _is_tagged(opening))


def _is_tagged(opening: _Opening) -> bool:
    language = opening.source.language
    tokens = [tagged_text.TOKEN.fullmatch(chunk) for chunk in opening.start.split()[:20]]
    # A short lower-case tag could be the end of an ordinary word: w/o, km/s, n/a.
    known = sum(
        (is_tag(tag, language) or is_tag(tag.upper(), language))
        and (len(tag) > 1 or not tag.islower() or is_han(word))
        for word, tag in (token.groups() for token in tokens if token)
    )
    return known > len(tokens) / 2 and len(tokens) > 1


_SIGNS: dict[str, Callable[[_Opening], bool]] = {
    "textgrid": _is_textgrid,
    "json": _is_json,
    "timings": _is_timings,
    "conllu": _is_conllu,
    "corenlp": _is_corenlp,
    "subtitles": _is_subtitles,
    "ptb": _is_trees,
    "list": _is_list,
    "mandarin": _is_mandarin,
    "table": _is_table,
    "appendix": _is_appendix,
    "marked": _is_marked,
    "markdown": _is_markdown,
    "tagged": _is_tagged,
}


def detect(lines: Iterable[str], source: Source) -> tuple[str, Iterator[str]]:
    """Return the name of the format, and all the lines again."""
    opening = _Opening(lines, source)
    shown = (name for name, sign in _SIGNS.items() if sign(opening))
    form = EXTENSIONS.get(opening.extension) or next(shown, "text")
    return "timings" if form == "json" and _is_foreign_json(opening) else form, opening.again()
