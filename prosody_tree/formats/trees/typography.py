r"""Takes the typography off the text of a typed tree: LaTeX's, HTML's and RSyntaxTree's.

What it means is kept, in one plain spelling:

>>> plain(r"\textit{m\'ala}$_i$ \sout{Mary} V\\$\Sigma'$ **eat**")
"mála_i <Mary> V\nΣ' eat"
"""

import re
import unicodedata

from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees.leaves import is_feature, is_treebank_null

_ACCENTS = dict(
    zip(
        "'`^\"~=.vucHkrd",
        "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u030c\u0306\u0327\u030b\u0328\u030a\u0323",
        strict=True,
    )
)
_ACCENTED = regex(r"""\\(['`^"~=.]|[vucHkrd](?=[{ ])) ?(?:\{\\?(\w)\}|\\?(\w))""")
_SYMBOLS = {
    **dict.fromkeys(("emptyset", "varnothing", "O"), "∅"),
    **dict.fromkeys(("langle", "textless"), "<"),
    **dict.fromkeys(("rangle", "textgreater"), ">"),
    **dict.fromkeys(("dots", "ldots"), "…"),
    **{
        "prime": "'",
        "1": "'",
        "2": "''",
        "0": "⁰",
        "circ": "⁰",
        "pm": "±",
        "trace": "t",
        "pro": "pro",
    },
    **{"ss": "ß", "ae": "æ", "oe": "œ", "o": "ø", "l": "ł", "i": "ı", "ng": "ŋ", "sqrt": "√"},
}
#: What tipa's `\textipa` makes of capitals, digits and signs.
_TIPA = str.maketrans(
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789@:"', "ɑβɕðɛɸɣɦɪʝʁʎɱŋɔʔʕɾʃθʊʋɯχʏʒʉɨʌɜɥɐɒɤɵɘəːˈ"
)
_AROUND = {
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
#: While the markup is taken off, the user's own signs and the braces that stay are put aside.
_SIGNS = "{}&%$#_^*~+"
_ASIDE = {sign: chr(0xE001 + k) for k, sign in enumerate(_SIGNS)}
_BACK = str.maketrans({aside: sign for sign, aside in _ASIDE.items()})
_WEB = [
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


def plain(text: str) -> str:
    """Return the text with `\\n` for a new line, `<...>` for a copy, and `_` before a subscript."""
    text = re.sub(r"\s+", " ", text)
    if "\\" in text or "{" in text or "$" in text:
        text = _without_latex(text)
    for pattern, meaning in _WEB:
        text = re.sub(pattern, meaning, text)
    text = _STARRED.sub(lambda found: found[0] if is_treebank_null(found[0]) else found[2], text)
    return unicodedata.normalize("NFC", re.sub(r"\ue001(\w)\ue002", r"\1", text).translate(_BACK))


def _without_latex(text: str) -> str:
    text = _ACCENTED.sub(lambda m: (m[2] or m[3]) + _ACCENTS[m[1]], text.replace("\\\\", "\n"))
    text = re.sub(r"\\(.)", _unescaped, text)
    text, count = _MATH.sub(r"{\1}", text), 1
    while count:
        text, count = _INNERMOST.subn(_group, text)
    return re.sub(r"\^\ue001?('+|⁰)\ue002?", r"\1", _COMMAND.sub(_symbol, text))


def _unescaped(found: re.Match[str]) -> str:
    if found[1].isalnum():
        return found[0]
    return " " if found[1] in " ,;" else "" if found[1] in "/-!" else _ASIDE.get(found[1], found[1])


def _group(found: re.Match[str]) -> str:
    command, inside = found[1] or found[2] or "", _COMMAND.sub(_symbol, found[3])
    if command in _AROUND:
        return _AROUND[command].format(inside)
    if command == "textsc" and (is_feature(inside.upper()) or inside.upper() == "PRO"):
        return inside.upper()
    if command == "textipa":
        return inside.translate(_TIPA)
    return (_COMMAND.sub(_symbol, f"\\{command}") if command else "") + inside


def _symbol(found: re.Match[str]) -> str:
    """A command that we do not know only sets the type. RSyntaxTree's `\\n` ends a line."""
    name, space = found[1], found[2]
    if name in _SYMBOLS:
        return _SYMBOLS[name] + space
    try:
        size = "CAPITAL" if name[0].isupper() else "SMALL"
        greek = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
        return unicodedata.lookup(f"GREEK {size} LETTER {greek}") + space
    except KeyError:
        return f"\n{name[1:]}{space}" if name[0] == "n" and "normal" not in name else ""
