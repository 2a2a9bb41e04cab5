"""Notices markup that no reader takes out, which would otherwise be phrased as if it were words."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source

#: The name of each kind of markup, and a pattern that finds it in a line.
_SIGNS = {
    "SSML": regex(r"</?(speak|prosody|say-as|phoneme|voice|emphasis)\b[^<>]*>|<break\b[^<>]*/>"),
    "HTML or XML": regex(
        r"</[A-Za-z][\w:-]*>|<[A-Za-z][\w:-]*(\s+[\w:-]+=[\"'\w][^<>]*|\s*/)>|<(p|br|hr|li)>"
        r"|<\?xml|<!(DOCTYPE|doctype|--)"
    ),
    "LaTeX": regex(r"\\(documentclass|begin|(sub)*section|emph|text(bf|it)|cite[pt]?)[{\[]"),
    "Markdown": regex(r"\]\((https?://|\.?/|#)"),
    "wiki markup": regex(r"\[\[[^][]+\]\]|^==+[^=]+==+$"),
}
#: The kinds of markup that are looked for only in prose. In a table they stand around the rows, and
#: are passed over.
_ONLY_IN_PROSE = {
    "a Markdown heading or fence": regex(r"^```|^#{1,6} [A-Z]"),
    "a bracketed tree": regex(
        r"[(\[]\.?(ROOT|TOP|S|[^\W\d]{1,4}P\d?) ?[(\[]|\[\.?(S|[^\W\d]{1,4}P\d?) [^\W\d]"
        r"|\[[^][]*\[[^][]*[^\W\d][^][]*\]|^\s*\[[^][]*[^\W\d]\] ?\[[^\W\d]"
    ),
}
#: A quick first test. A line with none of these characters has no markup.
_ANY_SIGN = regex(r"[<\\`#=(\[\]]")


def watched(lines: Iterable[str], source: Source, is_prose: bool) -> Iterator[str]:
    """Yield the lines unchanged, and warn at the first that has markup such as HTML or LaTeX."""
    signs = _SIGNS | _ONLY_IN_PROSE if is_prose else _SIGNS
    for number, line in enumerate(lines, 1):
        if _ANY_SIGN.search(line):
            for kind, sign in signs.items():
                if match := sign.search(line):
                    cause = f"this looks like {kind}, and is phrased as if it were words"
                    advice = "; take it out, or name the format ", Flag("from", lead="with")
                    warn(Message(cause, *advice), source.at(number, match.start() + 1))
                    signs = {}  # one warning is enough
                    break
        yield line
