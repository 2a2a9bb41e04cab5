"""The text of a rule file to a syntax tree, with errors in the words of the rule language."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import lark

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.resources import GRAMMARS
from prosody_tree.models.salience.brackets import UNDER
from prosody_tree.text.decoding import split_lines

Statement = lark.Tree[lark.Token]

#: The grammar of each version is that of the one before, and its own file.
_GRAMMARS = ("rules.lark", "rules-2.lark")
VERSIONS = range(1, len(_GRAMMARS) + 1)
_VERSION = re.compile(r"^[^\S\n]*version[^\S\n]+([0-9]{1,6})\b", re.MULTILINE)
_MAX_DEPTH = 60
_TERMINALS = {
    "NAME": "a name",
    "INT": "a number of up to six digits",
    "WORD": "a word in double quotes",
    "STRENGTH": "a strength (primary, secondary, tertiary)",
    "COMPARISON": "a comparison (<, <=, =, !=, >=, >)",
    "SIGN": "'+', '-'",
    "EXTREME": "'highest' or 'lowest'",
    "PLACE": "'ending', 'starting', 'around'",
    "BOUND": "'min', 'max'",
    "_NL": "the end of the line",
    "$END": "the end of the file",
}


class _Daughters(lark.Transformer[lark.Token, Statement]):
    """Makes `NP under S` one label, which is how a constituent carries it."""

    def daughter(self, names: list[lark.Token]) -> lark.Token:
        return names[0].update(value=UNDER.join(names))


@cache
def _parser(version: int) -> lark.Lark:
    grammar = "\n".join((GRAMMARS / name).read_text("utf-8") for name in _GRAMMARS[:version])
    return lark.Lark(grammar, parser="lalr", transformer=_Daughters())


class RuleText:
    """A rule file's text. One that states no version is of version 1."""

    def __init__(self, text: str, source: str) -> None:
        self._lines, self.source = split_lines(text), source
        self._text = "\n".join(self._lines)
        stated = _VERSION.search(self._text)
        self.version = int(stated[1]) if stated else 1
        if stated and self.version not in VERSIONS:
            line, column = (
                self._text.count("\n", 0, stated.start()) + 1,
                len(stated[0]) - len(stated[1]) + 1,
            )
            cause = f"this release reads rule files of version 1 to {VERSIONS[-1]}"
            raise self._error_at(line, column, cause)

    @property
    def end(self) -> Place:
        """The last line that is not blank."""
        return Place(self.source, self._text.rstrip().count("\n") + 1)

    def error(self, token: lark.Token, cause: str) -> ProsodyError:
        """Return an error that shows the token's line, with a caret under it."""
        return self._error_at(token.line or 1, token.column or 1, cause)

    def _error_at(self, line: int, column: int, cause: str) -> ProsodyError:
        excerpt = self._lines[min(line, len(self._lines)) - 1]
        return ProsodyError(cause, Place(self.source, line, column), excerpt)

    def statements(self) -> list[Statement]:
        """Parse the file."""
        try:
            tree = _parser(self.version).parse(self._text + "\n")
        except (lark.UnexpectedToken, lark.UnexpectedCharacters) as error:
            raise self._error_at(error.line, error.column, self._cause(error)) from None
        statements = [child for child in tree.children if isinstance(child, lark.Tree)]
        level = statements
        for _ in range(_MAX_DEPTH):
            level = [
                part for node in level for part in node.children if isinstance(part, lark.Tree)
            ]
        if level:
            raise ProsodyError(f"a rule is nested more than {_MAX_DEPTH} deep", Place(self.source))
        return statements

    def _cause(self, error: lark.UnexpectedToken | lark.UnexpectedCharacters) -> str:
        if self.version < VERSIONS[-1] and self._parses_as(VERSIONS[-1]):
            return f"this needs 'version {VERSIONS[-1]}' at the top of the file"
        if isinstance(error, lark.UnexpectedToken):
            token, expected = error.token, error.accepts or error.expected
            found = _TERMINALS[token.type] if token.type in ("_NL", "$END") else repr(str(token))
        else:
            found, expected = repr(error.char), error.allowed
        wanted = sorted(
            self._describe(name) for name in expected if not name.startswith("__IGNORE")
        )
        return f"found {found}, but expected {' or '.join(wanted)}"

    def _parses_as(self, version: int) -> bool:
        try:
            _parser(version).parse(self._text + "\n")
        except lark.UnexpectedInput:
            return False
        return True

    def _describe(self, terminal: str) -> str:
        pattern = _TERMINALS.get(terminal)
        return pattern or repr(_parser(self.version).get_terminal(terminal).pattern.value)


def tokens_of(node: Any) -> Iterator[lark.Token]:
    """Yield the tokens under a node of the syntax tree, from left to right."""
    if isinstance(node, lark.Token):
        yield node
    else:
        yield from node.scan_values(lambda value: isinstance(value, lark.Token))
