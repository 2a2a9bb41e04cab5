"""Limits on the size of one sentence, tree or office file. They are well above real use."""

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.messages import Flag, Message

SENTENCE = {"words": 2_500, "tokens": 10_000, "characters": 100_000}
TREE_DEPTH = 1_000
#: The most XML that a workbook or a Word document may unpack to.
UNPACKED_MEGABYTES = 100
#: The most cells in the rectangle from A1 to the last filled row and column of a sheet.
SHEET_CELLS = 5_000_000


def check_sentence(size: int, unit: str, place: Place) -> None:
    """Raise an error if a sentence has too many words, tokens or characters, as `unit` says."""
    if size > SENTENCE[unit]:
        cause = f"this sentence has {size:,} {unit}, and the limit is {SENTENCE[unit]:,}. "
        advice = "If the file has one sentence a line, ", Flag("from", "lines", "use")
        raise ProsodyError(Message(cause, *advice), place)
