"""Names the page's controls in errors and warnings, where the command line would name a flag."""

from prosody_tree.library.explorer import Flag, Message

#: What the page calls each option.
_CONTROLS = {
    "lang": "Language",
    "from": "Format",
    "column": "Column",
    "tier": "Tier",
    "parser": "Parser",
    "rate": "Rate",
    "gen": "GEN",
    "phrasings": "sets of breaks",
}


def for_the_page(message: str) -> str:
    """Return a warning or an error with each flag replaced by the page's control.

    >>> for_the_page(Message("take it out, or name the format ", Flag("from", lead="with")))
    'take it out, or name the format under Format'
    """
    return Message(message).reworded(_control)


def _control(flag: Flag) -> str:
    """Return the page's words for a flag. A flag that has no control on the page is kept."""
    if flag.option.startswith("no_"):
        return f"switch off {flag.option.removeprefix('no_')}"
    if (control := _CONTROLS.get(flag.option)) is None:
        return str(flag)
    if flag.value:
        return f"choose {flag.value} under {control}"
    return f"under {control}" if flag.lead else control
