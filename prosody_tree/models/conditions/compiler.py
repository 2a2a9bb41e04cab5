"""Compiles an expression to one Python function, so that it is not walked for every juncture.

    feet(Y) <= 1 and Y is PP        def compiled(bindings):
                                        p0 = bindings.get(v1)
                                        return (...p0.end...) <= 1 and not v2.isdisjoint(p0.labels)

Nothing that a user wrote goes into the code. Names, labels and words are passed beside it, as the
values `v1` and `v2` are, and only whole numbers are written out.
"""

from collections.abc import Callable, Sequence
from typing import Any

#: Python nests a long sum as deep as it is long, and could not compile it.
_LONGEST_SUM = 30


class Compiler:
    """Names the phrases and the values that the code of one function mentions."""

    def __init__(self) -> None:
        self._phrases: dict[str, str] = {}
        self._values: dict[str, object] = {}

    def phrase(self, name: str) -> str:
        """Return the variable for the phrase of a name. It is None if the phrase is absent."""
        return self._phrases.setdefault(name, f"p{len(self._phrases)}")

    def value(self, value: object) -> str:
        """Return a variable that holds a value."""
        self._values[variable := f"v{len(self._values)}"] = value
        return variable

    def call(self, function: Callable[..., object]) -> str:
        """Return the code that calls a function of the bindings."""
        return f"{self.value(function)}(bindings)"

    def function(self, code: str, *parameters: str) -> Callable[..., Any]:
        """Return the function of the bindings, and any more parameters, that gives `code`."""
        lines = [f"def compiled({', '.join(('bindings', *parameters))}):"]
        lines += [
            f"{own} = bindings.get({self.value(name)})" for name, own in self._phrases.items()
        ]
        namespace: dict[str, Any] = dict(self._values)
        exec("\n    ".join([*lines, f"return {code}"]), namespace)
        return namespace["compiled"]  # type: ignore[no-any-return]


def added(terms: Sequence[str]) -> str:
    """Return the code for a sum."""
    if len(terms) > _LONGEST_SUM:
        return f"sum([{', '.join(terms)}])"
    return f"({' + '.join(terms) or 0})"
