"""Writes tables in the style of a tableau as LaTeX that fits the page of an `article`.

A table that is too wide gives way in steps. First its input is wrapped. Then the constraints' names
take two lines, or are turned on end. Last, the candidates are wrapped. The widths are only
estimates, so LaTeX shrinks a table that is still wider than the line. A long table is divided among
pages.
"""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from prosody_tree.base.language import load_language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tableaux.layout import TableLayout, letter
from prosody_tree.text import latex, styled

#: In points, for type of 10 points: the size of an article's text, and the height of a row.
_LINE_WIDTH, _PAGE_HEIGHT, _LINE_HEIGHT = 345, 550, 13
#: The width of a character, in points: a narrow one, a capital or the like, and any other.
_NARROW, _WIDE, _USUAL = 3.4, 7.4, 5.0
_SCALES = {"": 1.0, styled.SMALL_CAPS: 1.2, styled.SUBSCRIPT: 0.8, styled.SUPERSCRIPT: 0.8}
#: The space on each side of a cell, in a table that has room and in one that has not.
_PADDING, _TIGHT_PADDING = 4, 3
_HAND = 14
#: The ways to set the constraints' names, the plainest first.
_UPRIGHT, _STACKED, _TURNED = "upright", "stacked", "turned"
#: A name takes two lines by breaking before its arguments, or else before its weight.
_NAME_BREAK = regex(r"(?<=\w)(?=[(=])")
#: A line can break at a space, or after the `+` between two words of an ω.
_BREAK = regex(r" |(?<=\+)")


class _Columns(NamedTuple):
    """How a table's columns are set: the style of the names, and where the text wraps."""

    style: str
    #: For each column of text, its width in points; None if it is not wrapped.
    widths: Sequence[float | None]


def _width(text: str) -> float:
    """Estimate the width of a text in points, erring on the wide side."""
    from rich.cells import cell_len

    def of_character(character: str) -> float:
        if character in " ()[].,!'fijlrt-":
            return _NARROW
        return _WIDE if character.isupper() or character in "mw+" else _USUAL * cell_len(character)

    runs = styled.runs_of(text)
    return sum(_SCALES[style] * sum(map(of_character, run)) for run, style in runs)


def _name_lines(name: str, style: str) -> list[str]:
    """Return the lines of a constraint's name, which has two if it is stacked and can break."""
    runs = styled.runs_of(name)
    found = _NAME_BREAK.search("".join(run.text for run in runs)) if style == _STACKED else None
    if not found:
        return [name]
    first, second, room = [], [], found.start()
    for text, run_style in runs:
        first.append(styled.Run(text[:room], run_style))
        second.append(styled.Run(text[room:], run_style))
        room = max(room - len(text), 0)
    return [styled.Styled(name, first), styled.Styled(name, second)]


def _heading(name: str, style: str) -> str:
    """Return the LaTeX for a constraint's name over its column. A very short one stays upright."""
    lines = list(map(styled.as_latex, _name_lines(name, style)))
    if style == _TURNED and _width(name) > _LINE_HEIGHT:
        return f"\\rotatebox{{90}}{{{lines[0]}~}}"
    return "\\shortstack{{\\strut {}\\\\{}}}".format(*lines) if len(lines) > 1 else lines[0]


def _room_for_text(table: TableLayout, style: str) -> float:
    """Return the width that the letters and the constraints leave for the columns of text."""
    taken = _width(f"{letter(len(table.rows))}.") + _HAND * any(row.wins for row in table.rows)
    for k, name in enumerate(table.names):
        heading = _LINE_HEIGHT if style == _TURNED else max(map(_width, _name_lines(name, style)))
        taken += max(heading, *(_width(row.marks[k].text) for row in table.rows))
    padding = _PADDING if style == _UPRIGHT else _TIGHT_PADDING
    return _LINE_WIDTH - taken - (2 * padding + 0.4) * (1 + len(table.headings) + len(table.names))


def _choose_columns(table: TableLayout) -> _Columns:
    """Choose the plainest way of setting a table that fits the line."""
    columns = list(zip(table.headings, *(row.texts for row in table.rows), strict=True))
    natural = [max(map(_width, column)) for column in columns]
    least = [max(_width(word) for text in c for word in _BREAK.split(text)) for c in columns]
    bodies = [max(word, *map(_width, c[1:])) for word, c in zip(least, columns, strict=True)]
    roomy = (style for style in (_UPRIGHT, _STACKED) if sum(bodies) <= _room_for_text(table, style))
    style = next(roomy, _TURNED)
    room = _room_for_text(table, style)
    if sum(natural) <= room:
        return _Columns(style, [None] * len(columns))
    # Each column gets what it cannot do without, and a share of the rest by how much more it wants.
    needs = bodies if sum(bodies) <= room else least
    wanted = sum(natural) - sum(needs)
    share = max((room - sum(needs)) / wanted, 0.2) if wanted > 0 else 1
    widths = (need + share * (full - need) for need, full in zip(needs, natural, strict=True))
    return _Columns(style, [w if w < n else None for w, n in zip(widths, natural, strict=True)])


def _height(texts: Sequence[str], widths: Sequence[float | None]) -> int:
    """Estimate the height of a row of texts, in points. A wrapped line is seldom full."""
    cells = zip(texts, widths, strict=True)
    return _LINE_HEIGHT * max(ceil(_width(text) / (0.75 * w)) if w else 1 for text, w in cells)


def _pages(table: TableLayout, columns: _Columns) -> Iterator[range]:
    """Divide a table's rows into as many as fit on a page, and yield their numbers."""
    names = map(_width, table.names) if columns.style == _TURNED else []
    heading = max(2 * _LINE_HEIGHT, _height(table.headings, columns.widths), *names)
    prose = sum(_height([line], [_LINE_WIDTH]) for line in [*table.before, *table.below])
    room = max(_PAGE_HEIGHT - heading - prose, _PAGE_HEIGHT / 4)
    start, height = 0, 0
    for k, row in enumerate(table.rows):
        needed = _height(row.texts, columns.widths)
        if height + needed > room and k > start:
            yield range(start, k)
            start, height = k, 0
        height += needed
    yield range(start, len(table.rows))


def _tabular(table: TableLayout, columns: _Columns, numbers: range) -> str:
    """Return a LaTeX `tabular` with a table's header and the rows that have these numbers."""

    def text_cells(texts: Sequence[str]) -> Iterator[str]:
        for text, width in zip(map(styled.as_latex, texts), columns.widths, strict=True):
            yield text.replace("+", "+\\allowbreak{}") if width else text

    names = [_heading(name, columns.style) for name in table.names]
    # The heading stands on the rule below it, but a row starts level with its letter and marks.
    headings = (
        f"\\parbox[b]{{\\linewidth}}{{\\raggedright\\strut {text}\\strut}}" if width else text
        for text, width in zip(text_cells(table.headings), columns.widths, strict=True)
    )
    rows = [["", *headings, *names]]
    for k in numbers:
        texts, marks, wins = table.rows[k]
        shown = ("\\cellcolor{black!15}" + text if shaded else text for text, shaded in marks)
        rows.append([letter(k) + (".~\\ding{43}" if wins else "."), *text_cells(texts), *shown])
    wrapped = ">{{\\raggedright\\arraybackslash}}p{{{:.1f}em}}"
    kinds = "|".join(wrapped.format(width / 10) if width else "l" for width in columns.widths)
    if names:
        kinds += "|" + "".join(":c" if k in table.dashed else "|c" for k in range(len(names)))
    heading, *body = (" & ".join(row) + " \\\\ \\hline\n" for row in rows)
    padding = _PADDING if columns.style == _UPRIGHT else _TIGHT_PADDING
    return (
        f"{latex.FIT_LINE}{{\\setlength{{\\tabcolsep}}{{{padding}pt}}%\n"
        f"\\begin{{tabular}}{{|l{kinds}|}} \\hline\n{heading}\\hline\n{''.join(body)}"
        "\\end{tabular}}"
    )


def _prose(lines: Sequence[str], size: str = "") -> Iterator[str]:
    """Yield lines of prose as rows of a stack. One that might pass the margin is wrapped."""
    for line in lines:
        text = size + styled.as_latex(line)
        is_short = _width(line) < 0.8 * _LINE_WIDTH
        yield text if is_short else f"\\parbox[t]{{\\linewidth}}{{\\raggedright {text}\\strut}}"


def _environments(table: TableLayout, prose_shown: bool) -> Iterator[str]:
    """Yield a table as LaTeX `tableau` environments, one for each page that it needs."""
    grids: list[list[str]] = [[]]
    if table.rows:
        columns = _choose_columns(table)
        grids = [[_tabular(table, columns, numbers)] for numbers in _pages(table, columns)]
    for grid in grids:
        if prose_shown:
            comments, parts = [], [*_prose(table.before), *grid, *_prose(table.below)]
        else:
            comments = [f"% {line}\n" for line in [*table.before, *table.after]]
            parts = [*grid, *_prose(table.caption, "\\footnotesize ")]
        stack = "\\\\[2pt]\n".join(parts)
        page = f"\\noindent\\begin{{tabular}}{{@{{}}l@{{}}}}\n{stack}%\n\\end{{tabular}}"
        yield f"\\begin{{tableau}}\n{''.join(comments)}{page}%\n\\end{{tableau}}\n"


def document(tables: Sequence[TableLayout], language: str, prose_shown: bool = True) -> str:
    """Return a LaTeX document with a page for each table.

    Without `prose_shown`, the lines before and after a table become comments, but not its caption.
    """
    body = "".join(page for table in tables for page in _environments(table, prose_shown))
    dashes = ", arydshln" if any(table.dashed for table in tables) else ""
    return (
        "\\documentclass[border=4pt, multi=tableau]{standalone}\n"
        f"{latex.font_packages(load_language(language), body)}"
        "% What is inside each tableau can be pasted into a paper that has these packages.\n"
        f"\\usepackage{{array, colortbl, graphicx, pifont, xcolor{dashes}}}\n"
        f"\\newenvironment{{tableau}}{{}}{{}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
