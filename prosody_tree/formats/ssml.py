"""SSML 1.1 for speech synthesis: one `<s>` a sentence, with a `<break>` at each boundary."""

from collections.abc import Iterable, Iterator
from html import escape

from prosody_tree.base.language import Language
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, leaves
from prosody_tree.text.characters import printable

_STRENGTHS = {3: "strong", 2: "medium", 1: "x-weak"}


def write(phrasing: Phrasing) -> str:
    """Return one `<s>` element."""
    analysis = analysis_of(phrasing)
    breaks = [f' <break strength="{_STRENGTHS[b.strength]}"/> ' for b in phrasing.boundaries]
    stretches = (escape(printable(analysis.text_of(*s)), quote=False) for s in leaves(phrasing))
    return f"  <s>{''.join(map(str.__add__, stretches, [*breaks, '']))}</s>\n"


def document(sentences: Iterable[str], language: Language) -> Iterator[str]:
    """Wrap the sentences in a `<speak>` element."""
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" '
        f'xml:lang="{language.code}">\n'
    )
    yield from sentences
    yield "</speak>\n"
