"""Regular expressions that are compiled when they are first used.

The readers have some hundreds between them, and one run needs few. Compiling them all would take a
tenth of the time to a first answer.
"""

import re
from typing import Any, cast


class _LazyPattern:
    """A stand-in for a compiled regular expression, which compiles it on first use."""

    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, value)  # so that the next use costs nothing
        return value


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Return a regular expression that is compiled on first use.

    Use it through its own methods, as in `pattern.match(text)`. The functions of `re` refuse it.
    """
    return cast("re.Pattern[str]", _LazyPattern(pattern, flags))
