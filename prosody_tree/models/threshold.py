"""The `threshold` model (Atterer & Klein 2002, section 2).

Punctuation divides a sentence into intonational phrases. Insert Phrase Breaks then divides each
one that is longer than the threshold into phrases of about equal length, at φ edges.
Punctuation makes primary boundaries, and Insert Phrase Breaks makes secondary ones.

How we interpret the paper:

- `db`, the number of breaks desired, is rounded down. Syllables are counted again from 0 after each
  break. This gives the paper's examples.
- The chunks are our φ-phrases. So a weak pronoun leans on a neighbour, where the paper's chunker
  sets it apart.
- German has the paper's four restructurings. The Czech and Mandarin chunk grammars are ours.
- Syllables are counted by spelling rules, which cover numbers, symbols and common abbreviations.
"""

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.options import Option, Range
from prosody_tree.models.declaration import RATE, Declaration, Model, Values
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks

#: Section 4: a lower threshold imitates slower speech. 7 is the paper's best for English.
THRESHOLDS = {"slow": 4, "normal": 7, "fast": 13}


class Threshold:
    """The model that divides a sentence into phrases of at most about `threshold` syllables.

    It needs no training.
    """

    def __init__(self, threshold: int) -> None:
        self._threshold = threshold
        self.name = f"threshold:{threshold}"

    def __call__(self, analysis: Analysis) -> Phrasing:
        breaks = {}
        for start, end in analysis.between_punctuation:
            if kind := analysis.punctuation[end]:
                reason = f"a {kind} always ends an intonational phrase"
                breaks[end] = Decision(3, "punctuation", reason)
            edges = [k for k in range(start + 1, end) if k in analysis.phi_edges]
            breaks |= self._insert_phrase_breaks(analysis.lengths("syllables"), start, edges, end)
        return phrasing_of_breaks(analysis, breaks, self.name)

    def _insert_phrase_breaks(
        self, syllables: list[int], start: int, phi_edges: list[int], end: int
    ) -> dict[int, Decision]:
        """Return the breaks that divide one intonational phrase into parts of about equal length.

        As in the paper, `ns` is its number of syllables, and `db` the number of breaks desired.
        """
        ns = syllables[end] - syllables[start]
        db = ns // self._threshold if ns > self._threshold else 0
        optimum = ns / (db + 1)
        breaks: dict[int, Decision] = {}
        for position in phi_edges:
            counted = syllables[position] - syllables[start]
            if counted >= optimum and len(breaks) < db:
                reason = (
                    f"ns = {ns} > {self._threshold}, so db = {db} and the optimum length is "
                    f"{optimum:.1f}; this φ-phrase ends after {counted} syllables"
                )
                breaks[position] = Decision(2, "insert_phrase_breaks", reason)
                start = position
        return breaks


def _build(values: Values, _language: Language) -> Model:
    """Build the `threshold` model, with the threshold that was given or that the rate implies."""
    if "threshold" in values and "rate" in values:
        cause = " sets the threshold; give it or --threshold, not both"
        raise ProsodyError(Message(Flag("rate"), cause))
    return Threshold(values.get("threshold") or THRESHOLDS[values.get("rate", "normal")])


DECLARATION = Declaration(
    "threshold",
    [
        Option(
            "threshold", "The longest phrase, in syllables.  [default: 7]", "N", numbers=Range(1)
        ),
        RATE,
    ],
    _build,
    sweep={f"th = {value}": {"threshold": value} for value in (*range(2, 16), 18, 22)},
)
