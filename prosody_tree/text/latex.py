"""Helpers for all the LaTeX outputs: escaping text, and choosing the font packages."""

from prosody_tree.base.errors import warn
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import printable

#: The LaTeX for the mark of each strength of boundary.
MARKS = {3: r"$\|$", 2: "$|$", 1: "!"}
#: A command of `graphicx` that shrinks its argument to the width of the line, if it is wider.
FIT_LINE = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_NAMED = {
    "\\": "backslash",
    "^": "asciicircum",
    "~": "asciitilde",
    "<": "less",
    ">": "greater",
    "|": "bar",
    '"': "quotedbl",
    "`": "asciigrave",
}
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "{}$&#_%"}
    | {character: f"\\text{name}{{}}" for character, name in _NAMED.items()}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "∅": r"$\emptyset$", "′": "$'$", "⁰": "$^0$"}
    | {"⟨": r"$\langle$", "⟩": r"$\rangle$", "√": r"$\surd$", "−": "$-$", "≫": r"$\gg$"}
    | {"∼": r"$\sim$"}
    | {sign: f"$_{name}$" for sign, name in zip("₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ", "0123456789ijk", strict=True)}
)
_GREEK = {"φ": "varphi", "ε": "varepsilon", "ι": "iota", "ω": "omega", "ρ": "rho", "σ": "sigma"}
_GREEK |= {"Σ": "Sigma", "Φ": "Phi", "α": "alpha", "β": "beta", "μ": "mu", "π": "pi"}
#: A Greek letter that stands alone as a symbol, and is not part of a Greek word.
_SYMBOL = regex(rf"(?<![\u0370-\u03ff])[{''.join(_GREEK)}](?![\u0370-\u03ff])")
_BEYOND_PDFLATEX = regex("[^\0-\u017f‘’‚“”„–—…€]|[ĦħĸĿŀŉŦŧſ]")
_CJK = regex("[\u1100-\u11ff\u3000-\u9fff\uac00-\ud7af\uff00-\uffef]")
#: Fonts that have the IPA, Greek and Cyrillic, the least preferred first.
_WIDE_FONTS = ("DejaVu Serif", "Times New Roman", "Noto Serif", "Doulos SIL", "Charis SIL")


def escape(text: str) -> str:
    """Return LaTeX that prints the text as it is, in a paragraph, a table or a `forest` node."""
    escaped = printable(text).translate(_ESCAPES).replace("--", "-{}-")
    return _SYMBOL.sub(lambda letter: f"$\\{_GREEK[letter[0]]}$", escaped)


def font_packages(language: Language, body: str) -> str:
    """Return the lines of a preamble that make the characters of a document's body print."""
    if not language.spaced:
        return "\\usepackage{xeCJK} % compile with xelatex\n"
    if not (beyond := _BEYOND_PDFLATEX.search(body)):
        return (
            "\\usepackage{iftex}\n\\ifPDFTeX\\usepackage[T1]{fontenc}\\usepackage{times}"
            "\\else\\usepackage{fontspec}\\fi\n"
        )
    warn(f"pdflatex cannot set {beyond[0]!r}, so compile this with xelatex")
    lines = [
        "\\usepackage{iftex}",
        "\\ifPDFTeX\\errmessage{This document needs xelatex}\\fi % compile with xelatex",
        "\\usepackage{fontspec}",
        *(_if_installed(font, "setmainfont") for font in _WIDE_FONTS),
        "\\tracinglostchars=3 % stop at a character that the font lacks; then name another font",
    ]
    if _CJK.search(body):
        lines += ["\\usepackage{xeCJK}", _if_installed("Noto Serif CJK JP", "setCJKmainfont")]
    return "\n".join(lines) + "\n"


def _if_installed(font: str, command: str) -> str:
    """Return LaTeX that selects a font with `command`, provided that the font is installed."""
    return f"\\IfFontExistsTF{{{font}}}{{\\{command}{{{font}}}}}{{}}"
