"""Text with subscripts, superscripts and small capitals, for the formats that can show them.

A `Styled` is an ordinary string, which is what plain text shows. It also keeps the runs that HTML,
LaTeX and pictures show in its place:

>>> name = printed_name("match-xp:lexical", "Match(XP_lex, φ)")
>>> print(name)
match-xp:lexical
>>> [tuple(run) for run in name.runs]
[('Match', 'caps'), ('(XP', ''), ('lex', 'sub'), (', φ)', '')]
"""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple, Self

from prosody_tree.base.regexes import regex
from prosody_tree.text import latex
from prosody_tree.text.characters import printable

SUBSCRIPT, SUPERSCRIPT, SMALL_CAPS = "sub", "sup", "caps"
_SCRIPT = regex(r"([_^])(?:\{([^{}]+)\}|([^\W_]+))")
#: Greek letters are never set in small capitals, since a φ must not become a Φ.
_GREEK = regex("([\u0370-\u03ff]+)")
_HTML = {
    "": "{}",
    SUBSCRIPT: "<sub>{}</sub>",
    SUPERSCRIPT: "<sup>{}</sup>",
    SMALL_CAPS: '<span style="font-variant:small-caps">{}</span>',
}
_COMMANDS = {SUBSCRIPT: "textsubscript", SUPERSCRIPT: "textsuperscript", SMALL_CAPS: "textsc"}


class Run(NamedTuple):
    """A stretch of text in one style. Ordinary text has the empty string for its style."""

    text: str
    style: str = ""


class Styled(str):
    """A plain string that also carries a version with subscripts, superscripts or small capitals.

    That version is `runs`, a sequence of pieces that each have one style. HTML, LaTeX and pictures
    show it in place of the plain string.
    """

    runs: tuple[Run, ...]

    def __new__(cls, plain: str, runs: Iterable[Run] = ()) -> Self:
        styled = super().__new__(cls, plain)
        styled.runs = tuple(run for run in runs if run.text)
        return styled


def runs_of(text: str) -> Sequence[Run]:
    """Return a string as a sequence of `Run`s, which are pieces that each have one style.

    A `Styled` string gives its own runs. An ordinary string gives one run with no style.
    """
    return text.runs if isinstance(text, Styled) else [Run(text)]


def concat(*texts: str) -> Styled:
    """Concatenate strings into a `Styled`, keeping styles such as subscripts."""
    return Styled("".join(texts), (run for text in texts for run in runs_of(text)))


def join(separator: str, texts: Iterable[str]) -> Styled:
    """Join some strings as `str.join` does, and keep their styles."""
    return concat(*[part for text in texts for part in (separator, text)][1:])


def printed_name(name: str, printed: str | None) -> Styled:
    """Return a constraint's name, with the form that a paper prints as its styled form.

    In `printed`, `_lex` is a subscript and `^max` a superscript, and braces hold a longer one. The
    letters before the first round bracket are in small capitals. With no printed form, the name is
    shown letter for letter.
    """
    if not printed:
        return Styled(name, _in_small_caps(name))
    runs: list[Run] = []
    in_arguments = False
    for run in _scripts(printed):
        if run.style and runs and runs[-1].style == run.style:
            runs[-1] = Run(f"{runs[-1].text},{run.text}", run.style)
        elif run.style or in_arguments:
            runs.append(run)
        else:
            head, bracket, arguments = run.text.partition("(")
            runs += [*_in_small_caps(head), Run(bracket + arguments)]
            in_arguments = bool(bracket)
    return Styled(name, runs)


def _scripts(printed: str) -> Iterator[Run]:
    """Divide a printed name into ordinary text, subscripts and superscripts."""
    done = 0
    for script in _SCRIPT.finditer(printed):
        if script.start() > done:
            yield Run(printed[done : script.start()])
        yield Run(script[2] or script[3], SUBSCRIPT if script[1] == "_" else SUPERSCRIPT)
        done = script.end()
    yield Run(printed[done:])


def _in_small_caps(text: str) -> list[Run]:
    """Return the runs of a text in small capitals, except for any Greek letters."""
    parts = enumerate(_GREEK.split(text))
    return [Run(part, "" if k % 2 or part == part.upper() else SMALL_CAPS) for k, part in parts]


def as_html(text: str) -> str:
    """Return any string as HTML, with its styles."""
    return "".join(_HTML[style].format(escape(printable(run))) for run, style in runs_of(text))


def as_latex(text: str) -> str:
    """Return any string as LaTeX, with its styles."""
    escaped = ((latex.escape(run), style) for run, style in runs_of(text))
    return "".join(f"\\{_COMMANDS[style]}{{{run}}}" if style else run for run, style in escaped)
