"""The headings that columns of each kind have, in any table that we read.

Each is a pattern for a whole cell of the header, in upper or lower case. `ITEM`, for example,
matches `item`, `Item No.` and `item_id`. A heading that only one kind of table has is defined
beside its reader, with `heading`.
"""

import re

from prosody_tree.base.regexes import regex

Heading = re.Pattern[str]


def heading(pattern: str) -> Heading:
    """Return a case-insensitive regular expression that recognises a column's heading."""
    return regex(pattern, re.IGNORECASE)


def identifier(names: str) -> Heading:
    """Return a regular expression for a heading with an optional suffix such as `id` or `number`.

    For example, `identifier("item")` matches `item`, `Item No.` and `item_id`.
    """
    return heading(rf"({names})([ _.-]?(id|no\.?|nr|num|number|name|label|code))?")


ID = heading(
    r"((sent(ence)?|utt(erance)?|item)[ _-]?)?(id|no\.?|number)|item|#|path|file([ _]?name)?"
)
TEXT = heading(
    r"((raw|normali[sz]ed)[ _-])?(sentence|text|utterance|transcript(ion)?|stimulus|prompt)"
)
FILE = heading("file([ _]?name)?|recording")
SPEAKER = identifier("speaker")
PARTICIPANT = identifier("participant|subject|subj|reader")
EXPERIMENT = identifier("exp|experiment")
ITEM = identifier("item")
CONDITION = identifier("cond|condition")
#: How often a form was observed.
COUNT = heading("freq.*|counts?|n|tokens|observed")
NOTE = heading("notes?|comments?|remarks?|gloss|translation|source")
