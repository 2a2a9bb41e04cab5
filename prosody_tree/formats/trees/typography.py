r"""Removes the markup of LaTeX, HTML and RSyntaxTree from the text of a typed tree.

Markup that has a meaning, such as a subscript or a struck-out copy, gets one plain spelling:

>>> strip_markup(r"\textit{m\'ala}$_i$ \sout{Mary} V\\$\Sigma'$ **eat**")
"mála_i <Mary> V\nΣ' eat"
"""

import re
import unicodedata

from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees.leaves import is_feature, is_treebank_null

#: The combining character for each of LaTeX's accent commands, such as the acute for `\'`.
_COMBINING = "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u030c\u0306\u0327\u030b\u0328\u030a\u0323"
_ACCENTS = dict(zip("'`^\"~=.vucHkrd", _COMBINING, strict=True))
_ACCENTED = regex(r"""\\(['`^"~=.]|[vucHkrd](?=[{ ])) ?(?:\{\\?(\w)\}|\\?(\w))""")
#: The text that each LaTeX command with no argument stands for.
_SYMBOLS = {
    **dict.fromkeys(("emptyset", "varnothing", "O"), "∅"),
    **dict.fromkeys(("langle", "textless"), "<"),
    **dict.fromkeys(("rangle", "textgreater"), ">"),
    **dict.fromkeys(("dots", "ldots"), "…"),
    **dict.fromkeys(("prime", "1"), "'"),
    **dict.fromkeys(("circ", "0"), "⁰"),
    **{"2": "''", "pm": "±", "trace": "t", "pro": "pro"},
    **{"ss": "ß", "ae": "æ", "oe": "œ", "o": "ø", "l": "ł", "i": "ı", "ng": "ŋ", "sqrt": "√"},
}
#: The IPA characters that tipa's `\textipa` makes of capitals, digits and signs.
_TIPA = str.maketrans(
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789@:"', "ɑβɕðɛɸɣɦɪʝʁʎɱŋɔʔʕɾʃθʊʋɯχʏʒʉɨʌɜɥɐɒɤɵɘəːˈ"
)
#: The plain spelling of each LaTeX command that has an argument. `{}` stands for the argument, and
#: `\ue001` and `\ue002` are protected braces.
_TEMPLATES = {
    **dict.fromkeys(("sout", "st", "xout", "cancel"), "<{}>"),
    **dict.fromkeys(("textsubscript", "sub"), "_\ue001{}\ue002"),
    **dict.fromkeys(("textsuperscript", "super"), "^\ue001{}\ue002"),
    **dict.fromkeys(("bar", "overline"), "{}'"),
    **dict.fromkeys(("color", "textcolor", "hspace", "vspace", "phantom", "label", "tikzmark"), ""),
    **{"_": "_\ue001{}\ue002", "^": "^\ue001{}\ue002", "sqrt": "√{}"},
}
_INNERMOST = regex(r"(?:\\([A-Za-z]+) ?|([_^]))?\{([^{}]*)\}")
_COMMAND = regex(r"\\([A-Za-z]+|[012])( ?)")
_MATH = regex(r"\$(?=[\\_^'<\[{+]|[A-Za-z]{1,3}[_^'$])([^$]*)\$")
#: The signs that could be taken for markup. Where one must stay in the text, a private-use
#: character protects it until the markup is gone.
_SIGNS = "{}&%$#_^*~+"
_PROTECT = {sign: chr(0xE001 + k) for k, sign in enumerate(_SIGNS)}
_RESTORE = str.maketrans({aside: sign for sign, aside in _PROTECT.items()})
#: Patterns for the markup of HTML and RSyntaxTree, each with its replacement.
_WEB_MARKUP = [
    (r"<sub>(.*?)</sub>|(?<=[^\W_])_([^\W_]+)_(?!\w)", "_\ue001\\1\\2\ue002"),
    (r"<sup>(.*?)</sup>|__([^\W_]+)__", "^\ue001\\1\\2\ue002"),
    (r"<(?:s|del|strike)>(.*?)</\w+>|(?<!\S)~([^~\n]+)~(?!\w)", r"<\1\2>"),
    (r"<([biu]|em)>(.*?)</\1>", r"\2"),
    (r"<br ?/?>", "\n"),
    (r"(?<=\S)\+-?[<>]?\d+(?=\s|$)(?<!\d\+\d)", ""),  # RSyntaxTree's paths
    (r"^ ?(?:\^|#{1,2}(?=[^\W\d])|@#?\w+:)+|(?<= )\^(?=[^\W\d]|\*)|(?<=P)\^(?= |$)", ""),
    (r"(?<=\S)<>(?=\S)", "\u00a0"),
    (r"(?<=\w)~(?=\w)", " "),
]
_STARRED = regex(r"(?<![\w*])(\*{1,3})(?=\S)([^*\n]+)(?<=\S)\1(?!\*)(?:[-=]\d+)?")


def strip_markup(text: str) -> str:
    r"""Return the text of a typed tree without its LaTeX, HTML or RSyntaxTree markup.

    In the result, a line break is `\n`, a struck-out copy is `<...>`, and a subscript follows `_`.
    """
    text = re.sub(r"\s+", " ", text)
    if "\\" in text or "{" in text or "$" in text:
        text = _strip_latex(text)
    for pattern, meaning in _WEB_MARKUP:
        text = re.sub(pattern, meaning, text)
    text = _STARRED.sub(lambda match: match[0] if is_treebank_null(match[0]) else match[2], text)
    text = re.sub(r"\ue001(\w)\ue002", r"\1", text)  # one character needs no braces
    return unicodedata.normalize("NFC", text.translate(_RESTORE))


def _strip_latex(text: str) -> str:
    """Return text with its LaTeX accents, commands, braces and mathematics made plain."""
    text = _ACCENTED.sub(lambda m: (m[2] or m[3]) + _ACCENTS[m[1]], text.replace("\\\\", "\n"))
    text = re.sub(r"\\(.)", _replace_escape, text)
    text, count = _MATH.sub(r"{\1}", text), 1
    while count:
        text, count = _INNERMOST.subn(_replace_group, text)
    return re.sub(r"\^\ue001?('+|⁰)\ue002?", r"\1", _COMMAND.sub(_replace_command, text))


def _replace_escape(match: re.Match[str]) -> str:
    r"""Return the text for a backslash and one character, such as `\&` or the thin space `\,`.

    A backslash before a letter or a digit starts a command, and is left for later.
    """
    if match[1].isalnum():
        return match[0]
    if match[1] in " ,;":
        return " "
    return "" if match[1] in "/-!" else _PROTECT.get(match[1], match[1])


def _replace_group(match: re.Match[str]) -> str:
    r"""Return the plain text for a LaTeX group in braces, with any command before it applied.

    For example, `\sout{Mary}` gives `<Mary>`, and `\textit{boat}` gives `boat`.
    """
    command, inside = match[1] or match[2] or "", _COMMAND.sub(_replace_command, match[3])
    if command in _TEMPLATES:
        return _TEMPLATES[command].format(inside)
    if command == "textsc" and (is_feature(inside.upper()) or inside.upper() == "PRO"):
        return inside.upper()
    if command == "textipa":
        return inside.translate(_TIPA)
    return (_COMMAND.sub(_replace_command, f"\\{command}") if command else "") + inside


def _replace_command(match: re.Match[str]) -> str:
    r"""Return the text that a LaTeX command with no argument stands for, such as `Σ` for `\Sigma`.

    An unknown command is taken to set the type only, and is dropped. RSyntaxTree's `\n` ends a
    line.
    """
    name, space = match[1], match[2]
    if name in _SYMBOLS:
        return _SYMBOLS[name] + space
    try:
        size = "CAPITAL" if name[0].isupper() else "SMALL"
        greek = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
        return unicodedata.lookup(f"GREEK {size} LETTER {greek}") + space
    except KeyError:
        return f"\n{name[1:]}{space}" if name[0] == "n" and "normal" not in name else ""
