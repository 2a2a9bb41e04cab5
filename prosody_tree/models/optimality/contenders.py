"""Finds the contenders, which are the candidates that win under some strict ranking.

They are found as violation profiles, from the chart and with no list of candidates. Random rankings
give the first ones. The rest of the work proves that none is missing, or finds those that are.

The proof explores rankings from the top; `survivors.py` explains a *prefix* and its *survivors*.
For each prefix, the chart says how few violations a survivor can have of each other constraint. If
no known contender does as well, a new one has been found. The prefix is then extended by each
constraint on which its known contenders differ. Another constraint would eliminate none of them.

A new contender can make a difference to a prefix that has been passed already. So the exploring is
repeated until it finds nothing. The chart's answers are cached, and a repeat takes little time.
"""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.models.examples import SEED, Progress, no_progress
from prosody_tree.models.optimality.survivors import Prefix, Survivors
from prosody_tree.models.optimality.violations import Profile, Violations

#: The most ω and constraints of a sentence whose contenders are found, and the most contenders.
_MOST_WORDS, _MOST_CONSTRAINTS, _MOST_CONTENDERS = 25, 16, 5000
_SAMPLE = 64  # random rankings that are tried at a time
#: A prefix without its order, which makes no difference to its survivors.
_Steps = frozenset[tuple[int, int]]


def check_size(size: int, leaves: str, constraints: int, place: Place) -> None:
    """Raise an error if there are too many leaves or constraints to find contenders quickly.

    `size` counts the leaves, and `leaves` says what they are: ω or words.
    """
    if constraints > _MOST_CONSTRAINTS:
        cause = f"contenders can be found for {_MOST_CONSTRAINTS} constraints, not {constraints}"
        raise ProsodyError(cause)
    if size > _MOST_WORDS:
        raise ProsodyError(f"contenders can be found for {_MOST_WORDS} {leaves}, not {size}", place)


def contenders(
    violations: Violations, place: Place, progress: Progress = no_progress
) -> dict[Profile, list[int]]:
    """Return each violation profile that wins under some strict ranking, with such a ranking.

    The ranking lists the constraints' indices, highest first. `place` is for errors.
    """
    check_size(violations.size, violations.gen.leaves, len(violations.baseline), place)
    explorer = _Explorer(Survivors(violations), place)
    # While many rankings give a new contender, this is the quickest way to learn of too many.
    for _ in progress(range(4 * _MOST_CONTENDERS // _SAMPLE), "Random rankings"):
        if explorer.add_winners([()] * _SAMPLE) < _SAMPLE / 4:
            break
    while explorer.explore(progress):
        pass
    return explorer.rankings


class _Explorer:
    """The contenders that are known so far, and the search for more.

    A set of known contenders is a bit mask, in the order in which they were found.
    """

    def __init__(self, survivors: Survivors, place: Place) -> None:
        self._survivors, self._place, self._random = survivors, place, random.Random(SEED)
        self._constraints = range(survivors.constraints)
        self.rankings: dict[Profile, list[int]] = {}
        #: For each constraint and each count of it, the contenders that have that count.
        self._having = [defaultdict[int, int](int) for _ in self._constraints]
        #: For each prefix that has been explored, the survivors' least count of each constraint.
        self._least: dict[_Steps, list[int]] = {frozenset(): survivors.lowest}
        #: For each constraint and each count, the prefixes for which the chart gave that count.
        self._answers = [defaultdict[int, list[_Steps]](list) for _ in self._constraints]
        # Each least count needs a known contender that has it, also those of the empty prefix.
        self.add_winners([(step,) for step in enumerate(survivors.lowest)])

    def add_winners(self, prefixes: Sequence[Prefix]) -> int:
        """Add the winner of some ranking that starts with each prefix. Return how many are new."""
        before = len(self.rankings)
        orders = [self._random.sample(self._constraints, len(self._constraints)) for _ in prefixes]
        for steps in self._survivors.completed(prefixes, orders):
            if (profile := tuple(count for _, count in sorted(steps))) not in self.rankings:
                for k, count in steps:
                    self._having[k][count] |= 1 << len(self.rankings)
                self.rankings[profile] = [k for k, _ in steps]
        if len(self.rankings) > _MOST_CONTENDERS:
            cause = f"these constraints give over {_MOST_CONTENDERS:,} contenders; leave some out"
            raise ProsodyError(cause, self._place)
        return len(self.rankings) - before

    def explore(self, progress: Progress) -> int:
        """Go through the prefixes, the shortest first. Return how many contenders were new."""
        before, batch = len(self.rankings), self._survivors.batch
        level: list[Prefix] = [()]
        while level:
            following: dict[_Steps, Prefix] = {}
            description = f"Rankings {len(level[0])} deep, of at most {len(self._constraints)}"
            for at in progress(range(0, len(level), batch), description):
                prefixes = level[at : at + batch]
                self._find_least([p for p in prefixes if frozenset(p) not in self._least])
                for prefix in prefixes:
                    following |= {frozenset(longer): longer for longer in self._extended(prefix)}
            level = [prefix for prefix in following.values() if not self._has_idle_step(prefix)]
        return len(self.rankings) - before

    def _known(self, prefix: Prefix) -> int:
        """Return the known contenders that survive a prefix."""
        known = (1 << len(self.rankings)) - 1
        for k, count in prefix:
            known &= self._having[k][count]
        return known

    def _extended(self, prefix: Prefix) -> Iterator[Prefix]:
        """Yield the prefix with each further constraint that eliminates a known contender."""
        known = self._known(prefix)
        for k, count in enumerate(self._least[frozenset(prefix)]):
            if known & ~self._having[k][count]:
                yield (*prefix, (k, count))

    def _has_idle_step(self, prefix: Prefix) -> bool:
        """Whether an explored prefix with one step fewer has just the same known survivors.

        What is proved for that one holds for this one too, so this one need not be explored.
        """
        known, steps = self._known(prefix), frozenset(prefix)
        shorter = (steps - {step} for step in prefix)
        return any(s in self._least and self._known(tuple(s)) == known for s in shorter)

    def _find_least(self, prefixes: Sequence[Prefix]) -> None:
        """Find the least counts for some prefixes, and add a contender that has each of them."""
        questions = []
        for prefix in prefixes:
            steps, known = frozenset(prefix), self._known(prefix)
            # More steps leave fewer survivors, so a count is at least that of a shorter prefix.
            shorter = filter(None, (self._least.get(steps - {step}) for step in prefix))
            least = self._least[steps] = list(map(max, self._survivors.lowest, *shorter))
            for k, bound in enumerate(least):
                while not known & self._having[k][least[k]]:
                    least[k] += 1
                if least[k] > bound and not any(map(steps.issuperset, self._answers[k][least[k]])):
                    questions.append((prefix, k, least[k]))
        better = []
        for (prefix, k, known_count), count in zip(
            questions, self._survivors.least(questions), strict=True
        ):
            self._least[frozenset(prefix)][k] = count
            self._answers[k][count].append(frozenset(prefix))
            if count < known_count:
                better.append((*prefix, (k, count)))
        self.add_winners(better)
