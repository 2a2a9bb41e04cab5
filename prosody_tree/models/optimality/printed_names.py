"""Works out the printed name of a constraint that has a qualifier, such as `Match(XP_lex, φ)`."""

from prosody_tree.phonology.structure import IOTA, OMEGA, PHI

#: For each qualifier: the sign that it changes in a printed name, and what that sign becomes.
_SIGNS = {
    "lexical": ("XP", "XP_lex"),
    "overt": ("XP", "XP_overt"),
    "maximal": (PHI, f"{PHI}^max"),
    "minimal": (PHI, f"{PHI}^min"),
    "iota": (PHI, IOTA),
    "omega": (PHI, OMEGA),
}


def with_qualifier(printed: str, qualifier: str) -> str:
    """Return a printed name with a qualifier in it. A name that lacks the sign gets it at the end.

    >>> with_qualifier("Match(XP, φ)", "lexical"), with_qualifier("BinMax", "iota")
    ('Match(XP_lex, φ)', 'BinMax(ι)')
    """
    if not printed:
        return ""
    sign, limited = _SIGNS[qualifier]
    if sign in printed:
        return printed.replace(sign, limited)
    return f"{printed[:-1]}, {limited})" if printed.endswith(")") else f"{printed}({limited})"
