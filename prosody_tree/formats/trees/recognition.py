"""Tells a bracketed tree from prose that happens to start with a bracket."""

import re
from itertools import accumulate

from prosody_tree.base.regexes import regex
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.trees import latex_source
from prosody_tree.formats.trees.labels import Likeness, likeness
from prosody_tree.formats.trees.typography import strip_markup
from prosody_tree.syntax.categories import CLAUSES, PHRASES
from prosody_tree.text.characters import has_letter

#: The text that may stand before a tree on its line: SGML tags, an id and a tab, or an example's
#: number.
PREFIX = regex(
    r"\s*(?:<[^<>]+>\s*)*(?:(?:(?P<id>[^\s()[\]<>]+)\t|\(?(?P<number>\d+[a-z]?)[.)]\s)\s*(?=[(\[]))?"
)
_LABEL = "|".join(sorted({*PHRASES, *CLAUSES, "DP", "XP", "ROOT", "TOP", "FRAG"}))
#: The start of a labelled tree, such as `(NP the` or `( (IP`.
_TREE = regex(
    rf"([(\[]\s*){{1,2}}[.^_]?(({_LABEL})([-=_][\w=-]+)?[\s(\[]|[A-Z][\w-]*\s*[(\[][A-Z][\w$-]*\s)"
    r"|\(\s*\(\s*[A-Z]+\s"
)
#: A bracket that holds only words and has prose after it, as in "(IP addresses) are...". It is an
#: aside, and no tree.
_ASIDE = regex(r"[(\[][^()[\]]*[)\]]\W*\w[^()[\]]*$")
_FIRST_LABEL = regex(r"[(\[]\s*([^\s(\[\],]{1,40})[\s(\[,\]]")
#: A label after the last closing bracket of a line, as in `[the boat]_NP`.
_LAST_MARK = regex(r"(?<=\])(?:[_.$\\][^\s\[\]]+|[A-Z]{1,5})$")


def opens_with_a_tree(opening: Opening) -> bool:
    """Return whether an input opens with a tree in brackets, or is LaTeX that has a tree in it."""
    starts_as_latex = opening.start.startswith("\\") or "\\Tree" in opening.start
    if opening.source.extension == ".tex" or starts_as_latex:
        return any(map(latex_source.OPENING.search, opening.lines()))
    start, language = PREFIX.sub("", opening.start, count=1), opening.source.language
    if (mark := _LAST_MARK.search(start)) and start.startswith("["):
        start = f"[{mark[0]} {start[1 : mark.start()]}"  # a label may follow its bracket
    if first := _FIRST_LABEL.match(start):
        label = strip_markup(first[1]).strip("_{}. ").partition("\n")[0]
        if label and not label.islower() and likeness(label, language) is Likeness.PHRASE:
            return not _ASIDE.match(start)
    return bool(_TREE.match(start) and not _ASIDE.match(start)) or _is_all_in_brackets(start)


def _is_all_in_brackets(line: str) -> bool:
    """Return whether a line is one bracket with others in it, as `[[a] [[b] [c]]]` is.

    The outer bracket may still be open at the end of the line.
    """
    opening, closing = ("[", "]") if line.startswith("[") else ("(", ")")
    if not line.startswith(opening) or line.count(opening) < (2 if opening == "[" else 3):
        return False
    if opening == "(" and not re.match(r"\(\s*\(", line):
        return False
    depths = list(accumulate({opening: 1, closing: -1}.get(character, 0) for character in line))
    return has_letter(line) and 0 not in depths[:-1]
