"""The orders of words that `--gen movement` allows.

Any function word may stand anywhere, and the content words keep their order. Two function words
that are spelt alike keep their order too, since exchanging them would change nothing that is heard.
`phonology/movement.py` says how an order is represented.
"""

from collections.abc import Callable, Iterator, Sequence

from prosody_tree.text.characters import letters


def word_orders(words: Sequence[str], is_content: Sequence[bool]) -> Iterator[tuple[int, ...]]:
    """Yield every order of the words, starting with the input's own, which is the empty order.

    >>> list(word_orders(["saw", "it", "today"], [True, False, True]))
    [(), (0, 2, 1), (1, 0, 2)]
    """
    return _orders(words, is_content, lambda _: True)


def order_spelling(typed: str, words: Sequence[str], is_content: Sequence[bool]) -> tuple[int, ...]:
    """Return the order in which the words spell a typed candidate. It is empty if there is none."""
    spelling = letters(typed).lower()
    return next(_orders(words, is_content, spelling.startswith), ())


def _orders(
    words: Sequence[str], is_content: Sequence[bool], may_start: Callable[[str], bool]
) -> Iterator[tuple[int, ...]]:
    """Yield the orders whose letters, so far as they go, always pass the test `may_start`."""
    spellings = [letters(word).lower() for word in words]
    # Words with one key keep their order. A sign such as & has no letters, and stays in place.
    keys = ["" if fixed else word for word, fixed in zip(spellings, is_content, strict=True)]
    waiting: list[tuple[tuple[int, ...], str]] = [((), "")]
    while waiting:
        order, spelt = waiting.pop()
        if len(order) == len(words):
            yield () if list(order) == sorted(order) else order
        next_of_each = {keys[k]: k for k in reversed(range(len(words))) if k not in order}
        for k in sorted(next_of_each.values(), reverse=True):
            if may_start(spelt + spellings[k]):
                waiting.append(((*order, k), spelt + spellings[k]))
