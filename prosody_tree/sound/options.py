"""The user's choices for aligning. This module is quick to load, unlike the rest of the folder."""

import os
from pathlib import PurePath
from typing import NamedTuple, Self

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath


class AlignerOptions(NamedTuple):
    """Which aligner to use, with which pronunciations, and in how many processes."""

    #: The name or the folder of a wav2vec2 model; None for PocketSphinx.
    aligner: str | None = None
    #: The path of the user's own pronunciations, for PocketSphinx.
    dictionary: str | None = None
    jobs: int = 1

    @property
    def name(self) -> str:
        """The aligner and any dictionary, as the signature of a comparison names them."""
        names = [self.aligner or "pocketsphinx", *filter(None, [self.dictionary])]
        return "+".join(PurePath(name).name for name in names)

    @classmethod
    def checked(cls, aligner: StrPath | None, dictionary: StrPath | None, jobs: int) -> Self:
        """Return the options that a public function was given, or refuse them."""
        if aligner and dictionary:
            raise ProsodyError(
                "--dictionary does not apply to --aligner, whose model uses only spelling"
            )
        if not isinstance(jobs, int) or jobs < 1:
            raise ProsodyError(f"jobs must be a whole number, 1 or more, not {jobs!r}")
        model, words = (os.fspath(name) if name else None for name in (aligner, dictionary))
        return cls(model, words, jobs)
