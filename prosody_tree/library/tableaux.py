"""Makes tableaux: `tableau`, and the `Tableaux` that it returns."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.files import StrPath
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.options import Option, Range
from prosody_tree.formats.tableaux import tableau_writers
from prosody_tree.library.arguments import one_or_more
from prosody_tree.library.phrasing import records_of
from prosody_tree.library.tasks import Task
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.phonology.tableau import MOST_ROWS, Tableau
from prosody_tree.pipeline.grammars import model_of, optimality_stream

_T = TypeVar("_T")
DEFAULT_TOP = 10
TOP = Option(
    "top",
    f"How many candidates to list.  [default: {DEFAULT_TOP}]",
    "N",
    numbers=Range(1, MOST_ROWS),
)


class Tableaux(tuple[Tableau, ...]):
    """The tableau of each sentence of a text. `str()` gives them as text.

    >>> tableau("Cats purr. Dogs bark.", "star-phi", top=1).records()[1]["candidate"]
    '{(Dogs bark)}'
    """

    def records(self) -> list[dict[str, object]]:
        """Return a row for each candidate, ready for `pandas.DataFrame`."""
        return list(tableau_writers.records(self))

    def __str__(self) -> str:
        return "\n\n".join(map(str, self))

    def _repr_html_(self) -> str:
        """Show the tables in Jupyter."""
        return "".join(map(tableau_writers.as_html, self))


def tableau(
    text: Any,
    ranking: StrPath | Sequence[str] | None = None,
    *,
    constraints: StrPath | Sequence[str] | None = None,
    candidates: str | Iterable[str] = (),
    top: int | None = None,
    contenders: bool = False,
    phrasings: bool = False,
    gen: str | Iterable[str] | None = None,
    format: str | None = None,
    lang: str | None = None,
    parser: str | None = None,
    parser_model: StrPath | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
) -> Tableaux:
    """Return a tableau for each sentence of a string, or for an `nltk.Tree`.

    The ranking is a line, a list of names, a bundled name or a file. A tableau has the best `top`
    candidates, or just the `candidates` given, or the `contenders` that some ranking makes optimal.
    With weights, it can have the likeliest `phrasings`. `constraints` is another name for
    `ranking`.

    >>> mine = ["{(cats purr)}", "{(cats) (purr)}"]
    >>> print(tableau("[S [NP cats] [VP purr]]", "bin-min >> match-xp", candidates=mine))
    [S [NP cats] [VP purr]]
                      | bin-min | match-xp
    ☞ {(cats purr)}   |         | (**)
      {(cats) (purr)} | *!*     |
    2 of 7 candidates, as given.
    GEN: the default.
    """
    analysis = {"lang": lang, "parser": parser, "leaning": leaning, "clauses": clauses}
    ranking = either(ranking, constraints)
    stream = optimality_stream(ranking=ranking, gen=gen, parser_model=parser_model, **analysis)
    task = Task(stream, records_of(text, stream, format))
    results = tableaux_of(task, top, one_or_more(candidates), contenders, phrasings)
    return Tableaux(or_raise(results))


def either(ranking: _T | None, constraints: _T | None) -> _T | None:
    """Return the value of whichever of the two names for a ranking was used, if any was."""
    if ranking is not None and constraints is not None:
        flags = Flag("ranking"), " and ", Flag("constraints")
        raise ProsodyError(Message(*flags, " are two names for one option; give just one"))
    return constraints if ranking is None else ranking


def tableaux_of(
    task: Task,
    top: int | None,
    candidates: Sequence[str],
    contenders: bool,
    phrasings: bool,
    progress: Progress = no_progress,
) -> Iterator[Tableau | ProsodyError]:
    """Yield each sentence's tableau, or its error. The task's model must be `optimality`."""
    from prosody_tree.models.optimality import tabulation

    if top is not None and candidates:
        raise ProsodyError("--top does not apply to candidates of your own")
    if sum(map(bool, [contenders, phrasings, candidates])) > 1:
        raise ProsodyError("give just one of --contenders, --phrasings and candidates of your own")
    most = None if top is None else TOP.accept(top)
    for analysis in task.stream.analyses(task.records, task.is_ready):
        if isinstance(analysis, ProsodyError):
            yield analysis
            continue
        try:
            candidate_set = model_of(task.stream).candidate_set(analysis, progress)
            if candidates:
                yield tabulation.of_typed(candidate_set, candidates)
            elif contenders:
                yield tabulation.of_contenders(candidate_set, most)
            else:
                make = tabulation.of_phrasings if phrasings else tabulation.of_best
                yield make(candidate_set, most or DEFAULT_TOP)
        except ProsodyError as error:
            yield error
