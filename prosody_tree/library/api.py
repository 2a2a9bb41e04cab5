"""Imports every public name, so that `prosody_tree` can hand them out on first use."""

# ruff: noqa: F401
from prosody_tree.base.errors import ProsodyError, ProsodyWarning
from prosody_tree.base.version import __version__
from prosody_tree.formats.trees.nltk_trees import from_nltk, to_nltk
from prosody_tree.library.aligning import Alignment, align
from prosody_tree.library.comparing import Scores, compare
from prosody_tree.library.documents import dumps
from prosody_tree.library.drawing import draw
from prosody_tree.library.learning import rank, typology
from prosody_tree.library.phrasing import Phraser, Phrasings, phrase
from prosody_tree.library.speaking import Speech, speak
from prosody_tree.library.tableaux import Tableaux, tableau
from prosody_tree.library.training import TrainedModel, train
from prosody_tree.models.salience.reader import bundled_rule_sets, rule_text
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.grammars import Hierarchy, Typology
from prosody_tree.phonology.mapping import Mismatch, mismatches
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.pipeline.options import bundled_models
