"""Limits on one input record, well above real use. Past one, the record is refused by name."""

from prosody_tree.base.errors import Place, ProsodyError

SENTENCE = {"words": 2_500, "tokens": 10_000, "characters": 100_000}
TREE_DEPTH = 1_000


def check_sentence(size: int, unit: str, place: Place) -> None:
    """Refuse a sentence whose size, in one of the units of `SENTENCE`, is over the limit."""
    if size > SENTENCE[unit]:
        raise ProsodyError(
            f"this sentence has {size:,} {unit}, and the limit is {SENTENCE[unit]:,}. "
            "If the file has one sentence a line, use --from lines",
            place,
        )
