"""The types that all readers share: the `Source` that they read, and the `Record` that they yield.

A `Source` is an input's name and settings. A `Record` is a sentence, a saved phrasing or an error.
"""

from dataclasses import dataclass
from pathlib import PurePath

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.phonology.phrasing import Phrasing

#: A reader yields an error in the place of a malformed record, and goes on to the next.
Record = Sentence | Phrasing | ProsodyError


@dataclass(frozen=True)
class Source:
    """The name of an input, and the settings that it is read with."""

    name: str
    language: Language
    #: The encoding of a text file; None if it is to be detected.
    encoding: str | None = None
    #: Whether the user named no language, so that a transcript which names another gets a warning.
    assumes_language: bool = False
    #: Whether the input should carry a phrasing of its own.
    gold: bool = False
    #: Whether each line should start with an id, so that it cannot be running prose.
    has_ids: bool = False
    #: In the paper's appendix layout, read the system's lines and not the people's.
    system_lines: bool = False
    #: In a table, the heading or the number of the column of sentences; empty if we must find it.
    column: str = ""
    #: In a workbook, the name or the number of the sheet to read; empty for the first.
    sheet: str = ""
    #: In timed words, the shortest pauses, in seconds, that are secondary and primary boundaries.
    pauses: tuple[float, float] | None = None
    #: In timed words, the tiers or speakers to read; with none, every speaker.
    tiers: tuple[str, ...] = ()
    #: In timed words, the words to pass over, in lower case. Their time counts as a pause.
    fillers: frozenset[str] = frozenset()
    #: In timed words, score a sentence even if the aligner noted a misreading in it.
    keeps_misread: bool = False
    #: In timed words, take all that a speaker says as one sentence.
    undivided: bool = False
    #: For a binary file, the extension of the text that it was unpacked to, such as `.tsv`.
    unpacked_to: str = ""

    @property
    def extension(self) -> str:
        """The extension that hints at the format of the input's lines, in lower case."""
        return self.unpacked_to or PurePath(self.name).suffix.lower()

    def at(self, line: int, column: int = 0) -> Place:
        """Return the `Place` of a line and column of this input, for a message.

        Line 0 stands for the input as a whole.
        """
        return Place(self.name, line, column)
