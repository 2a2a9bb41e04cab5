"""The text of a rule file to a syntax tree, with errors in the words of the rule language."""

from functools import cache

import lark

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.resources import GRAMMARS

Node = lark.Tree[lark.Token]

_MAX_DEPTH = 60
_TERMINALS = {
    "NAME": "a name",
    "INT": "a number of up to six digits",
    "WORD": "a word in double quotes",
    "STRENGTH": "a strength (primary, secondary, tertiary)",
    "COMPARISON": "a comparison (<, <=, =, !=, >=, >)",
    "SIGN": "'+', '-'",
    "_NL": "the end of the line",
    "$END": "the end of the file",
}


@cache
def _parser() -> lark.Lark:
    return lark.Lark((GRAMMARS / "rules.lark").read_text("utf-8"), parser="lalr")


def error_at(text: str, source: str, line: int, column: int, cause: str) -> ProsodyError:
    """Return an error that shows the line of the rule file, with a caret under the column."""
    lines = text.split("\n")
    return ProsodyError(cause, Place(source, line, column), lines[min(line, len(lines)) - 1])


def parse(text: str, source: str) -> list[Node]:
    """Return the statements of a rule file."""
    try:
        tree = _parser().parse(text + "\n")
    except (lark.UnexpectedToken, lark.UnexpectedCharacters) as error:
        if isinstance(error, lark.UnexpectedToken):
            token, expected = error.token, error.accepts or error.expected
            found = _TERMINALS[token.type] if token.type in ("_NL", "$END") else repr(str(token))
        else:
            found, expected = repr(error.char), error.allowed
        wanted = sorted(_describe(name) for name in expected if not name.startswith("__IGNORE"))
        cause = f"found {found}, but expected {' or '.join(wanted)}"
        raise error_at(text, source, error.line, error.column, cause) from None
    statements = [child for child in tree.children if isinstance(child, lark.Tree)]
    level = statements
    for _ in range(_MAX_DEPTH):
        level = [child for node in level for child in node.children if isinstance(child, lark.Tree)]
    if level:
        raise ProsodyError(f"a rule is nested more than {_MAX_DEPTH} deep", Place(source))
    return statements


def _describe(terminal: str) -> str:
    return _TERMINALS.get(terminal) or repr(_parser().get_terminal(terminal).pattern.value)
