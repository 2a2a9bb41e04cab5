"""Parses the text of a rule file or a ranking file into statements, with readable syntax errors."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import lark
from lark.lexer import PatternRE, TerminalDef

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.resources import GRAMMARS
from prosody_tree.models.conditions import preparsed
from prosody_tree.models.conditions.brackets import UNDER
from prosody_tree.text.decoding import split_lines

Statement = lark.Tree[lark.Token]

_VERSION = regex(r"^[^\S\n]*version[^\S\n]+([0-9]{1,6})\b", re.MULTILINE)
_MAX_DEPTH, _MAX_SIZE = 60, 20_000
_TERMINALS = {
    "NAME": "a name",
    "INT": "a number of up to six digits",
    "WORD": "a word in double quotes",
    "FEATURE": "a feature in square brackets",
    "COMPARISON": "a comparison (<, <=, =, !=, >=, >)",
    "SIGN": "'+', '-'",
    "PLACE": "'ending', 'starting', 'around'",
    "BOUND": "'min', 'max'",
    "_NL": "the end of the line",
    "$END": "the end of the file",
}


@dataclass(frozen=True, eq=False)
class Notation:
    """The description of a file language that has conditions in it: rule files or ranking files."""

    #: What messages call its files, as in "rule files".
    kind: str
    #: The name of its Lark file in `grammars/`.
    grammar: str
    #: For each version from 1, the terminals that came in with it.
    keywords: Sequence[Sequence[str]]
    #: What an error calls each of its own terminals that is no plain word.
    terminals: Mapping[str, str]

    @property
    def version(self) -> int:
        """The number of the language's newest version."""
        return len(self.keywords)

    def later_than(self, version: int) -> set[str]:
        """Return the terminals that a file of this version does not have."""
        return {name for names in self.keywords[version:] for name in names}


class _Daughters(lark.Transformer[lark.Token, Statement]):
    """A Lark transformer that merges the words `NP under S` into a single label token.

    A constituent carries that label as one string.
    """

    def daughter(self, names: list[lark.Token]) -> lark.Token:
        return names[0].update(value=UNDER.join(names))


@cache
def _parser(notation: Notation, version: int) -> lark.Lark:
    """Build the Lark parser for one version of a language, with later keywords switched off."""

    def switch_off(terminal: TerminalDef) -> None:
        if terminal.name in notation.later_than(version):
            terminal.pattern = PatternRE(r"[^\s\S]")

    files = (GRAMMARS / name for name in ("conditions.lark", notation.grammar))
    grammar = "\n".join(file.read_text("utf-8") for file in files)
    return lark.Lark(grammar, parser="lalr", transformer=_Daughters(), edit_terminals=switch_off)


class FileText:
    """The text of a rule file or a ranking file, which can be parsed and can locate errors.

    `source` names the file in errors. A file that states no version is of version 1.
    """

    def __init__(self, text: str, source: str, notation: Notation) -> None:
        self._lines, self.source, self._notation = split_lines(text), source, notation
        self._text = "\n".join(self._lines)
        stated = _VERSION.search(self._text)
        self.version = int(stated[1]) if stated else 1
        if stated and not 1 <= self.version <= notation.version:
            line = self._text.count("\n", 0, stated.start()) + 1
            cause = f"this release reads {notation.kind} of version 1 to {notation.version}"
            raise self._error_at(line, len(stated[0]) - len(stated[1]) + 1, cause)

    @property
    def end(self) -> Place:
        """The place of the file's last line that is not blank, for errors about the whole file."""
        return Place(self.source, self._text.rstrip().count("\n") + 1)

    def error(self, token: lark.Token, cause: str) -> ProsodyError:
        """Return an error that shows the token's line, with a caret under it."""
        return self._error_at(token.line or 1, token.column or 1, cause)

    def _error_at(self, line: int, column: int, cause: str) -> ProsodyError:
        """Return an error that shows a line of the file, with a caret under one column."""
        excerpt = self._lines[min(line, len(self._lines)) - 1]
        return ProsodyError(cause, Place(self.source, line, column), excerpt)

    def tree(self) -> Statement:
        """Parse the file, and return the syntax tree just as the grammar gives it."""
        return _parser(self._notation, self.version).parse(self._text + "\n")

    def statements(self) -> list[Statement]:
        """Parse the file, and return the syntax tree of each statement.

        The `version` line and the definitions of named conditions are left out. Each named
        condition is put where it is used, beside its name.
        """
        try:
            tree = preparsed.tree_of(self._text) or self.tree()
        except (lark.UnexpectedToken, lark.UnexpectedCharacters) as error:
            raise self._error_at(error.line, error.column, self._describe_error(error)) from None
        statements = []
        defined: dict[str, Any] = {}
        for statement in _subtrees(tree):
            self._attach_definitions(statement, defined)
            self._check_size(statement)
            match statement.data, statement.children:
                case "definition", [lark.Token() as name, _] if name in defined:
                    raise self.error(name, f"there is already a condition named {name}")
                case "definition", [lark.Token() as name, condition]:
                    defined[name] = condition
                case "version", [lark.Token() as number]:
                    if int(number) != self.version:
                        raise self.error(
                            number, f"the file has already stated version {self.version}"
                        )
                case _:
                    statements.append(statement)
        return statements

    def _attach_definitions(self, statement: Statement, defined: Mapping[str, Any]) -> None:
        """Attach the definition of a named condition to each use of that name in a statement."""
        for use in list(statement.find_data("named")):
            if (name := next(tokens_of(use))) not in defined:
                cause = f"no condition named {name} is defined above; a test looks like 'X is NP'"
                raise self.error(name, cause)
            use.children.append(defined[name])

    def _check_size(self, statement: Statement) -> None:
        """Raise an error if a statement is nested too deeply or is too large to compile."""
        level = [statement]
        for _ in range(_MAX_DEPTH):
            level = [part for node in level for part in _subtrees(node)]
            if len(level) > _MAX_SIZE:
                break
        if level:
            cause = f"a statement is nested more than {_MAX_DEPTH} deep, or is far too long"
            raise ProsodyError(cause, Place(self.source))

    def _describe_error(self, error: lark.UnexpectedToken | lark.UnexpectedCharacters) -> str:
        """Word the message for a syntax error: what was found, and what was expected.

        If a later version of the language would accept the file, the message says that instead.
        """
        later = range(self.version + 1, self._notation.version + 1)
        if needed := next(filter(self._parses_as, later), None):
            return f"this needs 'version {needed}' at the top of the file"
        if isinstance(error, lark.UnexpectedToken):
            kind, expected = error.token.type, error.accepts or error.expected
            unexpected = _TERMINALS[kind] if kind in ("_NL", "$END") else repr(str(error.token))
        else:
            unexpected, expected = repr(error.char), error.allowed
        parser = _parser(self._notation, self.version)
        names = set(expected) - self._notation.later_than(self.version) - set(parser.ignore_tokens)
        described = {**_TERMINALS, **self._notation.terminals}
        wanted = {described.get(n) or repr(parser.get_terminal(n).pattern.value) for n in names}
        return f"found {unexpected}, but expected {' or '.join(sorted(wanted))}"

    def _parses_as(self, version: int) -> bool:
        """Whether the file would parse if it were of the given version."""
        try:
            _parser(self._notation, version).parse(self._text + "\n")
        except lark.UnexpectedInput:
            return False
        return True


def _subtrees(node: Statement) -> list[Statement]:
    """Return a syntax tree's children that are trees themselves, and not tokens."""
    return [child for child in node.children if isinstance(child, lark.Tree)]


def tokens_of(node: Any) -> Iterator[lark.Token]:
    """Yield the tokens under a node of the syntax tree, from left to right."""
    if isinstance(node, lark.Token):
        yield node
    else:
        yield from node.scan_values(lambda value: isinstance(value, lark.Token))
