"""The `salience` model: a rule set, run on a sentence."""

from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.models.salience.strengths import strengths
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.structure import indexed_tree


class Salience:
    """The `salience` model, which phrases a sentence by applying a set of rules.

    Every boundary is one step of the derivation, and its reason shows the arithmetic.
    """

    def __init__(self, rule_set: RuleSet, name: str) -> None:
        self.rule_set, self.name = rule_set, name

    def __call__(self, analysis: Analysis, explained: bool = True) -> Phrasing:
        """Phrase a sentence. Unless `explained`, its boundaries have no reasons, to save time."""
        material = self.rule_set.material(analysis)
        derivation = Derivation(self.rule_set, material)
        grades = strengths(self.rule_set, derivation, material, explained)
        boundaries = []
        for number, (step, (strength, note)) in enumerate(
            zip(derivation.steps, grades, strict=True), 1
        ):
            rule, reason = step.explain() if explained else (step.rule, "")
            boundary = Boundary(
                offset=analysis.offset(step.right.start),
                strength=strength,
                index=step.node.index,
                rule=rule,
                reason=reason and f"{reason}; {note}",
                position=step.right.start,
                start=step.node.start,
                end=step.node.end,
                step=number,
            )
            boundaries.append(boundary)
        seen = self.rule_set.pruning._replace(drops_heads=False)  # outputs show the categories kept
        tree = indexed_tree(boundaries, analysis)
        return Phrasing(analysis, tree, self.name, _pruning=seen)
