"""Removes the titles, comments and rules that people and programs put around rows of data.

    Pilot study                 a title
    Exported: 2024-03-01        details of the export
    ```                         a Markdown fence
    s1  The ferry | sank.
    ----------------            a rule, or a row of bare separators

Such a line is blanked, not dropped, so that the others keep their numbers.
"""

import re
from collections.abc import Sequence

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.text.characters import has_letter
from prosody_tree.text.marks import has_bars, split_marked

_FENCE = regex(r"\s*(```|~~~)[\w-]*\s*$")
_RULE = regex(r"[\s\"]*(?:[,;\t|]|[-=_*~+]{3})[-=_*~+,;|\s\"]*$")
_MARKDOWN_RULE = regex(r"\s*\|?(\s*:?-{3,}:?\s*\|)+(\s*:?-{3,}:?)?\s*$")
_COMMENT = regex(r"\"?#[ #]")
#: A detail of an export, such as `Exported: 2024-03-01` or `rate=16000`.
_DETAIL = regex(r"\"?[^\W\d][\w ]{1,24}(:\"?[\s,;]|=)")
_STOP = regex(r"[.?!…。？！][\"”’')]*[\s,;\"]*$")
_MOST_ABOVE = 10  # lines


def without_fences(lines: Sequence[str], name: str) -> list[str]:
    """Return the lines of the file `name`, with all that is outside Markdown code fences blanked.

    A file with no fences is unchanged. A warning names each line of text that is lost.
    """
    fences = [k for k, line in enumerate(lines) if _FENCE.match(line)]
    if not fences:
        return list(lines)
    kept, inside = [], False
    for k, line in enumerate(lines):
        if k in fences:
            inside = not inside
        elif not inside and has_letter(line):
            warn("this line stands outside the ``` fence, so it is passed over", Place(name, k + 1))
        kept.append(line if inside and k not in fences else "")
    return kept


def without_titles(lines: Sequence[str], name: str) -> list[str]:
    """Return the lines of the file `name`, with the lines that are not data blanked.

    Those are Markdown fences, rules such as `-----`, comments, and any title or export details
    above the first sentence.
    """
    kept = without_fences(lines, name)
    for k, line in enumerate(kept):
        if _MARKDOWN_RULE.match(line) and "|" in line:
            cause = "the bars of a Markdown table would be read as breaks; save it as CSV or TSV"
            raise ProsodyError(cause, Place(name, k + 1))
        if _RULE.match(line) or (len(kept) > 1 and is_rule_or_comment(line)):
            kept[k] = ""
    for k in _title_lines(kept):
        warn("this line stands above the sentences, so it is passed over", Place(name, k + 1))
        kept[k] = ""
    return kept


def is_rule_or_comment(line: str) -> bool:
    """Return whether a line is a rule such as `-----`, or starts with `# ` and has no marks."""
    return bool(_RULE.match(line) or (_COMMENT.match(line) and not has_bars(line)))


def without_title_sentences(sentences: list[Sentence]) -> list[Sentence]:
    """Drop the titles that were read as sentences, in a gold file whose sentences have ids.

    They stand above the first id, and have no marks. A warning names each.
    """
    first = next((k for k, sentence in enumerate(sentences) if sentence.id or sentence.marks), 0)
    if not all(sentence.id for sentence in sentences[first:]):
        return sentences
    for title in sentences[:first]:
        warn("this line has no id and no marks, so it is passed over as a title", title.place)
    return sentences[first:]


def _title_lines(lines: Sequence[str]) -> list[int]:
    """Return the indices of the titles and export details at the top of a file.

    These lines have no marks and no final stop. A title also has a blank line below it.
    """
    top = []
    for k, line in enumerate(lines[:_MOST_ABOVE]):
        if split_marked(line.strip("| "))[1] or _STOP.search(line) or re.search("#[1-4]", line):
            break
        top.append(k)
    filled = [k for k in top if lines[k].strip()]
    rest = [k for k in range(len(lines)) if lines[k].strip() and k not in top]
    if not rest:
        return []
    # A blank line sets nothing apart in a file that has one after every row.
    is_double_spaced = len(rest) > 1 and rest[1] > rest[0] + 1
    gap = max((k for k in top if k not in filled and not is_double_spaced), default=-1)
    return [k for k in filled if (k < gap and not _is_row(lines[k])) or _DETAIL.match(lines[k])]


def _is_row(line: str) -> bool:
    """Return whether a line fills several cells, as a header does and a title does not."""
    return sum(map(has_letter, re.split(r"\t|;|,(?! )", line))) > 1
