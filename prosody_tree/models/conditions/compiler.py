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
    """Builds one Python function from generated source code.

    It hands out the variable names for the phrases and the values that the code mentions.
    """

    def __init__(self) -> None:
        self._phrases: dict[str, str] = {}
        self._values: dict[str, object] = {}

    def phrase(self, name: str) -> str:
        """Return the Python variable that will hold the phrase with a name such as `X`.

        The variable is None if the phrase is absent.
        """
        return self._phrases.setdefault(name, f"p{len(self._phrases)}")

    def value(self, value: object) -> str:
        """Make an object available to the generated code, and return the name of its variable."""
        self._values[variable := f"v{len(self._values)}"] = value
        return variable

    def function(self, code: str, *parameters: str) -> Callable[..., Any]:
        """Compile the Python expression `code` into a function that returns its value.

        The function takes the bindings of names to phrases, and then any further `parameters`.
        """
        lines = [f"def compiled({', '.join(('bindings', *parameters))}):"]
        for name, variable in self._phrases.items():
            lines.append(f"{variable} = bindings.get({self.value(name)})")
        namespace: dict[str, Any] = dict(self._values)
        exec("\n    ".join([*lines, f"return {code}"]), namespace)
        return namespace["compiled"]  # type: ignore[no-any-return]


def sum_code(terms: Sequence[str]) -> str:
    """Return the Python source that adds up some terms, each of which is source too."""
    if len(terms) > _LONGEST_SUM:
        return f"sum([{', '.join(terms)}])"
    return f"({' + '.join(terms) or 0})"
