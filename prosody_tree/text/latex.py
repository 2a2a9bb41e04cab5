"""What the LaTeX outputs share: escaping, and a preamble for the language."""

from prosody_tree.base.language import Language
from prosody_tree.text.characters import printable

MARKS = {3: r"$\|$", 2: "$|$", 1: "!"}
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
    | {"[": "{[}", "]": "{]}", "*": "{*}", "φ": r"$\varphi$", "ε": r"$\varepsilon$"}
    | {"ι": r"$\iota$", "ω": r"$\omega$", "ρ": r"$\rho$", "∅": r"$\emptyset$"}
)


def escape(text: str) -> str:
    """Return LaTeX that prints the text as it is, in a paragraph, a table or a `forest` node."""
    return printable(text).translate(_ESCAPES).replace("--", "-{}-")


def font_packages(language: Language) -> str:
    """Return the lines of a preamble that make the language's characters print."""
    if not language.spaced:
        return "\\usepackage{xeCJK} % compile with xelatex\n"
    return (
        "\\usepackage{iftex}\n"
        "\\ifPDFTeX\\usepackage[T1]{fontenc}\\usepackage{times}\\else\\usepackage{fontspec}\\fi\n"
    )
