"""Several inputs under the workbench's one grammar: their winners, and their typology."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.messages import Message
from prosody_tree.formats.source import Record
from prosody_tree.library.phrasing import Phraser, stream_of
from prosody_tree.library.workbench import check_length, model_of, runs_of
from prosody_tree.models.optimality import learning, learning_data
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.learning import LearningInput
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.grammars import Form, Typology

#: Beyond these, the answer would take longer than anyone waits for a page.
_MOST_INPUTS, _MOST_LANGUAGES, _MOST_LISTED = 20, 500, 50_000


class GrammarInputs:
    """The first sentences of a text, as the inputs of one grammar.

    `attested` has the form that should win for some of them, by the input as its tableau shows it.
    """

    def __init__(
        self, phraser: Phraser, records: Iterable[Record], attested: Mapping[str, str]
    ) -> None:
        self._model, self._attested = model_of(phraser), attested
        analyses = list(islice(or_raise(stream_of(phraser).analyses(records)), _MOST_INPUTS + 1))
        self._analyses, self._has_more = analyses[:_MOST_INPUTS], len(analyses) > _MOST_INPUTS
        self._listed = 0

    def winners_data(self) -> dict[str, Any]:
        """Return each input's winner and any attested form, as JSON data for the page."""
        note = f"These are the first {_MOST_INPUTS} inputs." if self._has_more else ""
        return {"rows": list(map(self._row, self._analyses)), "note": note}

    def _row(self, analysis: Analysis) -> dict[str, Any]:
        """Return the data of one input. If it cannot be evaluated, its `fault` says why."""
        row: dict[str, Any] = {"input": analysis.sentence.text}
        try:
            candidates = self._model.candidate_set(analysis)
            row["input"] = candidates.syntax
            winner = candidates.write(self._counted(candidates).best)
            row |= {"winner": winner, "shown": runs_of(winner, candidates.features)}
            row["ties"] = candidates.search.winners() - 1
            if form := self._attested.get(candidates.syntax):
                row["attested"] = runs_of(form, candidates.features)
                least = candidates.cost(candidates.best)
                row["wins"] = candidates.cost(candidates.read(form)) == least
        except ProsodyError as error:
            row["fault"] = error.cause
        return row

    def attested_inputs(self, but: str) -> Iterator[LearningInput]:
        """Yield each input that has an attested form, for learning. The input `but` is left out."""
        for analysis in self._analyses:
            try:
                candidates = self._model.candidate_set(analysis)
            except ProsodyError:  # it has no tableau, so the page cannot show a form for it
                continue
            if candidates.syntax != but and (form := self._attested.get(candidates.syntax)):
                try:
                    yield learning_data.for_structure(check_length(self._counted(candidates)), form)
                except ProsodyError as error:
                    raise ProsodyError(Message(f"{form}: ", error.cause)) from None

    def typology(self) -> Typology:
        """Find every language that some ranking of the constraints gives the inputs."""
        if self._has_more:
            cause = f"the explorer finds the typology of at most {_MOST_INPUTS} inputs"
            raise ProsodyError(f"{cause}; the command 'typology' takes more")
        every = map(self._model.candidate_set, self._analyses)
        sets = [check_length(self._counted(candidates)) for candidates in every]
        if not sets:
            raise ProsodyError("there is no input")
        inputs = map(learning_data.for_typology, sets)
        return learning.typology(self._model.theory, inputs, most=_MOST_LANGUAGES)

    def _counted(self, candidates: CandidateSet) -> CandidateSet:
        """Return an input's candidates, or raise an error if too many would be listed in all."""
        self._listed += candidates.total if self._model.why_listed else 0
        if self._listed > _MOST_LISTED:
            cause = f"the explorer lists at most {_MOST_LISTED:,} candidates over all the inputs"
            raise ProsodyError(f"{cause}; the commands take more")
        return candidates


def typology_data(typology: Typology) -> dict[str, object]:
    """Return a typology as JSON data for the page."""

    def cell(form: Form) -> dict[str, object]:
        shown = runs_of(form.structures[0], form.features)
        return {"structure": form.structures[0], "shown": shown, "ties": form.count - 1}

    languages = [
        {
            "strata": language.strata,
            "needed": list(map(str, language.needed)),
            "forms": list(map(cell, language.forms)),
        }
        for language in typology.languages
    ]
    return {"inputs": [form.input for form in typology.languages[0].forms], "languages": languages}
