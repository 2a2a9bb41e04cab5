"""Names the page's controls in errors and warnings, where the command line would name a flag."""

from prosody_tree.library.catalogue import language_names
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
    text = Message(message).reworded(_control)
    # Examples of codes help on the command line, but the page's menu lists languages by name.
    advice, codes_follow, _ = text.partition(" under Language, as in ")
    return f"{advice} under Language" if codes_follow else text


def _control(flag: Flag) -> str:
    """Return the page's words for a flag. A flag that has no control on the page is kept."""
    if flag.option.startswith("no_"):
        return f"switch off {flag.option.removeprefix('no_')}"
    if (control := _CONTROLS.get(flag.option)) is None:
        return str(flag)
    if not flag.value:
        return f"under {control}" if flag.lead else control
    if flag.is_described:
        return f"choose {flag.value} if {control} has one"
    if flag.option != "lang":
        return f"choose {flag.value} under {control}"
    # The browser supplies the names in the menu, and it calls Mandarin Chinese.
    if name := (language_names() | {"zh": "Chinese"}).get(flag.value):
        return f"choose {name} under Language"
    return f"choose Any other under Language, and type {flag.value} under Code"
