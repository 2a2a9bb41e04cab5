"""The folders that hold the grammars, the rules and the bundled models."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel has grammars/ and rules/ inside the package; a checkout has them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent

GRAMMARS = _ROOT / "grammars"
RULES = _ROOT / "rules"
MODELS = _PACKAGE / "data"
