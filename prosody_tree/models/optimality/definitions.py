"""Reads the definitions and the settings of a ranking file."""

from functools import cache
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import NEUTRAL, Language, load_language
from prosody_tree.base.resources import RULES
from prosody_tree.models.conditions.labels import Labels
from prosody_tree.models.conditions.notation import FileText, Notation, tokens_of
from prosody_tree.models.optimality.constraint_reader import ConstraintReader
from prosody_tree.models.optimality.constraints import Constraint
from prosody_tree.models.optimality.gen import read_options
from prosody_tree.syntax.categories import category, is_phrase
from prosody_tree.syntax.pruning import NOTHING

RANKING_FILES = Notation(
    "ranking files",
    "constraints.lark",
    keywords=[(), (), ()],
    terminals={
        "ADJECTIVE": "an adjective such as 'lexical' or 'minimal'",
        "QUALITY": "an adjective such as 'lexical' or 'minimal'",
        "_ARTICLE": "'a'",
        "_NOT": "'not'",
        "_NO": "'no'",
        "NOUN": "'XP', 'clause', 'word', 'omega', 'phi', 'iota'",
        "CATEGORY": "a label",
        "HYPHENATED": "a name",
        "STRING": "words in double quotes",
    },
)


class Definitions(NamedTuple):
    """The constraints that a ranking file defines, and its settings.

    `gen` and `clauses` are None if the file does not state them.
    """

    constraints: dict[str, Constraint]
    gen: frozenset[str] | None
    clauses: frozenset[str] | None
    leaning: bool


@cache
def bundled_constraints() -> dict[str, Constraint]:
    """Return the constraints that come with the package, by name. Any ranking can use them."""
    text = (RULES / "bundled.constraints").read_text("utf-8")
    return read_definitions(text, "bundled.constraints", load_language(NEUTRAL), True).constraints


def read_definitions(text: str, source: str, language: Language, any_language: bool) -> Definitions:
    """Read the constraint definitions and the settings of a ranking file.

    `source` names the file in errors. A test that uses only another language's labels is warned of,
    unless the file is meant for `any_language`.
    """
    file = FileText(text, source, RANKING_FILES)
    reader, gen, clauses, leaning = ConstraintReader(file, Labels(language)), None, None, True
    blocks: list[tuple[Any, list[Any]]] = []
    statement: Any
    for statement in file.statements():
        if statement.data == "gen":
            try:
                gen = read_options(statement.children)
            except ProsodyError as error:
                raise file.error(statement.children[0], error.cause) from None
        elif statement.data == "clauses":
            clauses = frozenset(category(name) for name in statement.children if name != "none")
        elif statement.data == "leaning":
            leaning = False
        elif statement.data == "constraint":
            blocks.append((statement.children[0], []))
        elif blocks:
            blocks[-1][1].append(statement)
        else:
            raise file.error(next(tokens_of(statement)), "this must stand below 'constraint NAME:'")
    constraints: dict[str, Constraint] = {}
    for name, lines in blocks:
        if name.lower() in constraints:
            raise file.error(name, f"{name} is already defined")
        constraints[name.lower()] = reader.constraint(name, lines)
    labels = reader.labels
    labels.categories |= {label for use in labels.uses for label in use.labels if is_phrase(label)}
    labels.check(file, NOTHING, full_parse=True, any_language=any_language)
    return Definitions(constraints, gen, clauses, leaning)
