"""Puts the page's controls in the place of the flags that a message names."""

import re

_CONTROLS = {
    r"add --lang zh": "choose Chinese under Language",
    r"with --lang, as in .*": "under Language",
    r"use --lang \w+": "choose that under Language",
    r"use --from lines": "choose lines under Format",
    r"with --from": "under Format",
    r"with --column": "under Column",
    r"with --tier": "under Tier",
    r"--column applies": "Column applies",
    r"--tier applies": "Tier applies",
    r"try --no-leaning": "switch off leaning",
    r"or use a full parser": "or choose a full parser if Parser has one",
    r"--phrasings": "sets of breaks",
    r"--gen\b": "GEN",
    r"--rate\b": "Rate",
}


def for_the_page(message: str) -> str:
    """Reword a warning or an error.

    >>> for_the_page("take it out, or name the format with --from")
    'take it out, or name the format under Format'
    """
    first, newline, excerpt = message.partition("\n")
    for flag, control in _CONTROLS.items():
        first = re.sub(flag, control, first)
    return first + newline + excerpt
