"""Says which item each recording may be of, by a manifest or else by the recording's name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import PurePath

from prosody_tree.base.errors import Place, list_a_few, warn
from prosody_tree.base.sentence import Design, Sentence
from prosody_tree.evaluation.experiment.file_names import Naming, without_design
from prosody_tree.evaluation.experiment.manifest import Manifest, ManifestRow
from prosody_tree.evaluation.experiment.speaker_names import SpeakerClues

#: For each recording, a set of clues for each sentence that it may be a reading of.
Assignment = dict[PurePath, list[SpeakerClues]]


class Study:
    """An experiment's items, with the user's `--naming` pattern and manifest if there are any.

    A path is always that within the study's folder, such as `s1/7_early.wav`. Its extension does
    not count. What a manifest says overrules the path, and the path supplies any column it lacks.
    """

    def __init__(
        self,
        items: Mapping[str, Sentence],
        pattern: str | None = None,
        manifest: Manifest | None = None,
    ) -> None:
        self.items = _with_conditions(items, manifest) if manifest else items
        self.naming, self.manifest = Naming(self.items, pattern), manifest

    def possible_items(self, path: PurePath) -> list[Sentence]:
        """Return the sentences that a recording may be a reading of, without opening it.

        There is one if the name or the manifest settles it. If only the item is known, there is
        one for each of its conditions. There is none if the recording would be passed over.
        """
        entries = self.manifest.entries_for([path]) if self.manifest else {}
        if self.manifest and not entries:
            return []
        assignments = self.assignments({path: Place(str(path))}, entries)
        names = dict.fromkeys(clues.item for _, found in assignments for clues in found[path])
        return [self.items[name] for name in names if name in self.items]

    def assignments(
        self, places: Mapping[PurePath, Place], entries: Mapping[PurePath, ManifestRow]
    ) -> Iterator[tuple[int | None, Assignment]]:
        """Yield each way to read the file names, with a map from each path to its possible items.

        A way to read them is a *layout* from `Naming.layouts`. The items are `SpeakerClues`.

        `places` has each recording's place for a message, and `entries` its row of the manifest.
        A recording that is of no item gets one set of clues, with the name that was not found.
        """
        settled = {path for path, entry in entries.items() if entry.speaker and entry.design.item}
        named = [path for path in places if path not in settled]
        layouts = self.naming.layouts(named)
        for layout in layouts:
            found = {p: self.naming.read(p, places[p], layout, len(layouts) == 1) for p in named}
            found = without_design(found, self.items)
            for path, entry in entries.items():
                found[path] = self._by_entry(path, entry, found.get(path, []))
            yield layout, {path: found[path] or [SpeakerClues(path.stem)] for path in places}

    def _by_entry(
        self, path: PurePath, entry: ManifestRow, by_name: list[SpeakerClues]
    ) -> list[SpeakerClues]:
        """Return the possible sentence ids and the speaker of a recording, by its manifest row.

        `by_name` is what the recording's path says, which supplies whatever the row leaves out.
        """
        experiment, item, condition = entry.design
        if item:
            names = self.naming.ids_of(item, condition)
        elif by_name and condition:
            named = by_name[0].item
            names = self.naming.ids_of(self.items[named].design.item or named, condition)
        else:
            names = [clues.item for clues in by_name]
        names = [name for name in names if self.naming.fits(name, experiment)]
        if not names:
            return [SpeakerClues("_".join(filter(None, entry.design)) if item else path.stem)]
        speaker = entry.speaker or self.naming.stated_speaker(path)
        rest = next((clues.rest for clues in by_name if clues.item in names), "")
        return [SpeakerClues(name, rest, speaker=speaker) for name in names]


def _with_conditions(items: Mapping[str, Sentence], manifest: Manifest) -> dict[str, Sentence]:
    """Return the sentences by id, with missing items and conditions filled in from a manifest.

    For example, the sentence `7_a` of a plain list gets item 7 and condition a. A sentence is left
    as it is if the manifest's rows disagree about it, and a warning says so.
    """
    naming, designs = Naming(items), defaultdict[str, set[Design]](set)
    for entry in manifest.entries.values():
        _, item, condition = entry.design
        for name in naming.ids_of(item, condition) if item and condition else ():
            if not items[name].design.condition:
                designs[name].add(entry.design)
    if mixed := [name for name, found in designs.items() if len(found) > 1]:
        warn(
            f"several conditions share the one sentence of {list_a_few(mixed)}, so they are not "
            "told apart; give the items a row for each condition",
            manifest.place,
        )
    agreed = {name: found.pop() for name, found in designs.items() if len(found) == 1}
    return {name: replace(s, design=agreed.get(name, s.design)) for name, s in items.items()}
