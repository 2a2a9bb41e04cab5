"""Writes SSML for speech synthesis.

A paragraph is a `<p>`, a sentence is an `<s>`, and a boundary is a `<break>`. Tertiary boundaries
are left out unless they are asked for, since some engines make a real pause of even the weakest
break.
"""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import pairwise

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import STRENGTHS

_BREAKS = {3: "strong", 2: "medium", 1: "x-weak"}
#: The locale at the start of a voice's name. Azure and Google name their voices so, as in
#: en-GB-SoniaNeural.
_LOCALE = regex(r"[a-z]{2,3}-[A-Z]{2}(?=-)")


def write(phrasing: Phrasing, weakest: str = "secondary") -> tuple[str, bool]:
    """Return a phrased sentence as an SSML `<s>` element, and whether it starts a paragraph.

    Each boundary that is at least as strong as `weakest` becomes a `<break>`.
    """
    analysis = analysis_of(phrasing)
    kept = [b for b in phrasing.boundaries if b.strength >= STRENGTHS[weakest]]
    breaks = [f' <break strength="{_BREAKS[b.strength]}"/> ' for b in kept]
    spans = pairwise([0, *(boundary.position for boundary in kept), len(analysis.words)])
    stretches = (escape(printable(analysis.text_of(*span)), quote=False) for span in spans)
    content = "".join(text + pause for text, pause in zip(stretches, [*breaks, ""], strict=True))
    return f"  <s>{content}</s>\n", analysis.sentence.starts_paragraph


def document(
    sentences: Iterable[tuple[str, bool]], language: Language, voice: str | None = None
) -> Iterator[str]:
    """Yield the pieces of an SSML document, with the sentences in paragraphs inside `<speak>`.

    With a voice, the document declares version 1.0, which Azure asks for.
    """
    locale = _LOCALE.match(voice or "")
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<speak version="{"1.0" if voice else "1.1"}" xmlns="http://www.w3.org/2001/10/synthesis" '
        f'xml:lang="{locale[0] if locale else language.code}">\n'
    )
    if voice:
        yield f'<voice name="{escape(printable(voice))}">\n'
    paragraph_end = ""
    for sentence, starts_paragraph in sentences:
        if starts_paragraph:
            yield f"{paragraph_end}<p>\n"
            paragraph_end = "</p>\n"
        yield sentence
    yield paragraph_end + ("</voice>\n" if voice else "") + "</speak>\n"
