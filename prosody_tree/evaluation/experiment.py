"""A reading experiment: the items as they were written, and each speaker's reading of each.

An item supplies the spelling, the punctuation and any parse. A reading supplies only boundaries
and times, once its words are found to be the item's.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, or_raise, warn
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.alignment import GoldSentence
from prosody_tree.evaluation.naming import Naming
from prosody_tree.evaluation.readings import Reading
from prosody_tree.formats.json_lines.reading import as_sentences
from prosody_tree.formats.reading import GoldFile, read_file
from prosody_tree.formats.source import Source
from prosody_tree.formats.textgrid.speakers import UNKNOWN_WORD
from prosody_tree.text.characters import letters

Items = Mapping[str, Sentence]


def read_items(source: Source, encoding: str | None) -> Items:
    """Return the sentences of a file or a folder by their ids."""
    items: dict[str, Sentence] = {}
    records = read_file(replace(source, has_ids=not Path(source.name).is_dir()), None, encoding)
    for item in or_raise(as_sentences(records, source.language)):
        if not item.id:
            raise ProsodyError("this item has no id; put one and a tab before it", item.place)
        if (first := items.setdefault(item.id, item)).text != item.text:
            raise ProsodyError(f"the id {item.id!r} is also that of {first.place}", item.place)
    if not items:
        raise ProsodyError("there is no item here", source.at(0))
    return items


def gather(items: Items, file: GoldFile, pattern: str | None) -> list[GoldSentence]:
    """Return the items that were read, in their own order. Whatever is left out is reported."""
    if file.format == "textgrid":
        said = _recordings(items, file, pattern)
    elif pattern is None:
        said = file.sentences()
    else:
        raise ProsodyError("--naming applies only to TextGrids", file.source.at(0))
    gold = {name: GoldSentence(name, item) for name, item in items.items()}
    if not any(sentence.id in gold for sentence in said):
        hint = "; --naming says where the id is" if file.format == "textgrid" else ""
        cause = f"nothing here is named after an item ({_some(items)}){hint}"
        raise ProsodyError(cause, file.source.at(0))
    if others := [
        sentence.id or str(sentence.place) for sentence in said if sentence.id not in gold
    ]:
        warn(f"passed over, as no item has the id: {_some(others)}", file.source.at(0))
    for sentence in (sentence for sentence in said if sentence.id in gold):
        try:
            junctures = _junctures_in(items[sentence.id], sentence, file.source.language)
        except ProsodyError as error:
            whose = f"{sentence.speaker}'s" if sentence.speaker else "this"
            warn(f"{whose} reading of {sentence.id} is left out: {error.cause}", sentence.place)
        else:
            gold[sentence.id].readings.append(Reading.of(sentence).moved(junctures))
    if unread := [name for name, item in gold.items() if not item.readings]:
        warn(f"left out, for want of a reading: {_some(unread)}", file.source.at(0))
    return [item for item in gold.values() if item.readings]


def _some(names: Iterable[str], most: int = 12) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more


def _recordings(items: Items, file: GoldFile, pattern: str | None) -> list[Sentence]:
    """Return what each speaker says in each grid as one sentence, with its item's id."""
    naming, root = Naming(items, pattern), Path(file.source.name)
    fillers = file.source.language.names("text", "fillers")
    found: list[tuple[Sentence, str]] = []
    for path in map(Path, file.names):
        within = path.relative_to(root) if root.is_dir() else Path(path.name)
        if not (name := naming.read(within, Place(str(path)))):
            found.append((Sentence("", id=path.stem), ""))
            continue
        text = items[name.item].text.lower()
        written = re.findall(r"\w+" if file.source.language.spaced else r"\w", text)
        source = replace(
            file.source, name=str(path), fillers=fillers.difference(written), undivided=True
        )
        found += [(replace(s, id=name.item), name.speaker) for s in file.sentences_of(source)]
    # A tier that has the same name in every grid tells no one apart.
    tiers_differ = len({sentence.speaker for sentence, _ in found if sentence.text}) > 1
    by_tier = tiers_differ and "{speaker}" not in (pattern or "")
    return [
        replace(s, speaker=(s.speaker or by_path) if by_tier else (by_path or s.speaker))
        for s, by_path in found
    ]


def _junctures_in(item: Sentence, said: Sentence, language: Language) -> list[int]:
    """Return the item's juncture for each juncture of a reading, or say where the two differ."""
    wanted, written = _spelling(item.text), item.text.split()
    ends = list(accumulate(len(letters(word)) for word in written))
    words = list(filter(letters, [token.text for token in said.tokens] or said.text.split()))
    junctures = [0]
    for k, word in enumerate(words):
        at, spelt = junctures[-1], _spelling(word)
        if wanted.startswith(spelt, at):
            junctures += range(at + 1, at + len(spelt) + 1)
        elif UNKNOWN_WORD.fullmatch(word) and at < len(wanted):
            end = next(end for end in ends if end > at)
            if not language.spaced and k + 1 < len(words):
                end = max(wanted.find(_spelling(words[k + 1]), at + 1), at + 1)
            junctures += [end] * len(spelt)
        else:
            raise ProsodyError(f"it has {word!r} where the item has {_word_at(at, written, ends)}")
    if junctures[-1] < len(wanted):
        raise ProsodyError(f"it stops before {_word_at(junctures[-1], written, ends)}")
    return junctures


def _spelling(text: str) -> str:
    """Lower the case of the letters and digits, keeping their number."""
    return "".join(character.lower()[0] for character in letters(text))


def _word_at(juncture: int, written: Sequence[str], ends: Sequence[int]) -> str:
    for word, end in zip(written, ends, strict=True):
        if end > juncture:
            return repr(word[:30])
    return "ended"
