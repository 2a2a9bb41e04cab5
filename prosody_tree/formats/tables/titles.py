"""Takes out what people and programs put around rows of sentences, which must not be scored.

    Pilot study                 a title
    Exported: 2024-03-01        details of the export
    ```                         a Markdown fence
    s1  The ferry | sank.
    ----------------            a rule, or a row of bare separators

Such a line is blanked, not dropped, so that the others keep their numbers.
"""

import re
from collections.abc import Sequence

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import has_letter
from prosody_tree.text.marks import has_bars, split_marked

_FENCE = regex(r"\s*(```|~~~)[\w-]*\s*$")
_RULE = regex(r"[\s\"]*(?:[,;\t|]|[-=_*~+]{3})[-=_*~+,;|\s\"]*$")
_MARKDOWN_RULE = regex(r"\s*\|?(\s*:?-{3,}:?\s*\|)+(\s*:?-{3,}:?)?\s*$")
_COMMENT = regex(r"\"?#[ #]")
_DETAIL = regex(r"\"?[^\W\d][\w ]{1,24}(:\"?[\s,;]|=)")
_STOP = regex(r"[.?!…。？！][\"”’')]*[\s,;\"]*$")
_MOST_ABOVE = 10  # lines


def without_fences(lines: Sequence[str], source: Source) -> list[str]:
    """Keep only what is inside Markdown fences, if there are any."""
    fences = [k for k, line in enumerate(lines) if _FENCE.match(line)]
    if not fences:
        return list(lines)
    kept, inside = [], False
    for k, line in enumerate(lines):
        inside ^= k in fences
        if not inside and k not in fences and has_letter(line):
            warn("this line stands outside the fence, so it is passed over", source.at(k + 1))
        kept.append(line if inside and k not in fences else "")
    return kept


def without_titles(lines: Sequence[str], source: Source) -> list[str]:
    """Blank fences, rules and comments, and the title and details above the first sentence."""
    kept = without_fences(lines, source)
    for k, line in enumerate(kept):
        if _MARKDOWN_RULE.match(line) and "|" in line:
            cause = "the bars of a Markdown table would be read as breaks; save it as CSV or TSV"
            raise ProsodyError(cause, source.at(k + 1))
        is_comment = _COMMENT.match(line) and len(kept) > 1 and not has_bars(line)
        if is_comment or _RULE.match(line):
            kept[k] = ""
    for k in _above_the_rows(kept):
        warn("this line stands above the sentences, so it is passed over", source.at(k + 1))
        kept[k] = ""
    return kept


def _above_the_rows(lines: Sequence[str]) -> list[int]:
    """Find the unmarked lines at the top that are set apart from the rest, or give details."""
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
    """Whether a line fills several cells, as a row of headings does and a title does not."""
    return sum(map(has_letter, re.split(r"\t|;|,(?! )", line))) > 1
