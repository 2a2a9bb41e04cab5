"""Writes a comparison as a LaTeX document.

The appendix between the two comments in that document can be pasted into a paper.
"""

from collections.abc import Iterator

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.reports.appendix import Entry, entries, legend
from prosody_tree.evaluation.reports.tables import ReportTable, tables
from prosody_tree.text.latex import MARKS, escape, font_packages

_SIGNS = {"missed": "$^{-}$", "inserted": "$^{+}$", "strength differs": r"$^{\sim}$", "": ""}
#: A table with more rows than this is divided.
_MOST_ROWS = 45


def write(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield the comparison as a complete LaTeX document, with or without the sentences."""
    body, language = "".join(_body(comparison, sentences)), comparison.gold.analyses[0].language
    yield (
        f"\\documentclass{{article}}\n{font_packages(language, body)}"
        "\\usepackage[margin=2.2cm]{geometry}\n\\usepackage{booktabs, graphicx}\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n"
    )


def _body(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield the LaTeX of the appendix: the design, the tables, the signature, any sentences."""
    yield (
        "% The appendix starts here. It needs the booktabs and graphicx packages.\n"
        "\\section*{Appendix: system and human phrasing}\n"
    )
    design = escape(" ".join(comparison.design.sentences()))
    yield f"\\begin{{flushleft}}{design}\\end{{flushleft}}\n\n"
    yield from map(_table, reversed(list(tables(comparison))))
    signature = escape(comparison.signature).replace(r"\textbar{}", r"\textbar\allowbreak{}")
    yield f"\\begin{{flushleft}}\\footnotesize Signature: {signature}\\end{{flushleft}}\n\n"
    if sentences:
        yield (
            f"\\noindent {escape(legend(comparison))}. "
            f"Primary boundaries are marked by {MARKS[3]}, secondary by {MARKS[2]} and "
            f"tertiary by~{MARKS[1]}. In the system's lines, $-$ marks a missed break, "
            "$+$ an inserted one, and $\\sim$ one of another strength.\n"
            "\\begin{description}\\raggedright\n"
        )
        yield from map(_entry, entries(comparison))
        yield "\\end{description}\n"
    yield "% The appendix ends here.\n"


def _table(table: ReportTable) -> str:
    """Return one table as LaTeX, with its title and its note.

    A long table is divided, so that a page can end within it. A wide one is shrunk to fit.
    """
    heading, *rows = (
        "{}" + " & ".join(escape(str(cell)) for cell in row) + " \\\\\n"
        for row in (table.headings, *table.rows)
    )
    parts = (
        "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{"
        f"\\begin{{tabular}}{{l{'r' * (len(table.headings) - 1)}}}\n\\toprule\n{heading}\\midrule\n"
        f"{''.join(rows[k : k + _MOST_ROWS])}\\bottomrule\n\\end{{tabular}}}}\n\n"
        for k in range(0, len(rows), _MOST_ROWS)
    )
    note = f"\\nopagebreak\\smallskip\\footnotesize {escape(table.note)}\n" if table.note else ""
    return (
        f"\\begin{{center}}\\small\n\\textbf{{{escape(table.title)}}}\\\\*[3pt]\n"
        f"{''.join(parts)}{note}\\end{{center}}\n"
    )


def _entry(entry: Entry) -> str:
    """Return one sentence as a LaTeX list item, with a line for each reading and each system."""
    lines, words = [], list(map(escape, entry.words))
    label_width = max(2, *(round(0.6 * len(line.label)) + 1 for line in entry.lines))
    for label, strengths, verdicts in entry.lines:
        marks = (MARKS.get(s, "") + _SIGNS[v] for s, v in zip(strengths, verdicts, strict=True))
        marked = (f"{w}~{mark}" if mark else w for w, mark in zip(words, marks, strict=True))
        lines.append(f"\\makebox[{label_width}em][l]{{{escape(label)}:}}{' '.join(marked)}")
    return f"\\item[{{{escape(entry.id)}}}] \\mbox{{}}\\\\*\n" + "\\\\\n".join(lines) + "\n"
