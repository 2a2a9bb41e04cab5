"""Finds the contenders, which are the candidates that win under some strict ranking.

A contender is identified by its *profile*, which is its number of violations of each constraint.
The search never lists the candidates. It asks the chart questions through `survivors.py`, which
also explains the terms *prefix*, *step* and *survivor*.

1. Try random rankings. The winner of each is a contender, and this finds most of them.
2. Build rankings from the top, one constraint at a time. For each prefix and each unranked
   constraint, ask the chart for the fewest violations that any survivor has. If every known
   contender among the survivors has more, a contender is missing, and it is added.
3. Extend the prefix with each constraint that would eliminate one of those known contenders.
4. Repeat from stage 2 until nothing is added, since a new contender can give an earlier prefix
   another extension. The chart's answers are cached, so a repeat is quick.

For example, take the constraints A, B and C, and the known contenders (0, 1, 3) and (2, 0, 0). Only
the first survives the prefix "A has 0 violations". The chart may then say that some survivor has
just 2 violations of C. So a ranking that starts with A >> C gives a contender that was missing.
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
#: The steps of a prefix as a set. Two prefixes with the same steps have the same survivors.
_Steps = frozenset[tuple[int, int]]


def check_size(size: int, leaves: str, constraints: int, place: Place) -> None:
    """Raise an error if there are too many leaves or constraints to find contenders quickly.

    `size` counts the leaves, and `leaves` says what they are: ω or words.
    """
    if constraints > _MOST_CONSTRAINTS:
        cause = f"contenders can be found for at most {_MOST_CONSTRAINTS} constraints"
        raise ProsodyError(f"{cause}, and there are {constraints}")
    if size > _MOST_WORDS:
        cause = f"contenders can be found for at most {_MOST_WORDS} {leaves}"
        raise ProsodyError(f"{cause}, and this sentence has {size}", place)


def contenders(
    violations: Violations, place: Place, progress: Progress = no_progress
) -> dict[Profile, list[int]]:
    """Return each violation profile that wins under some strict ranking, with such a ranking.

    The ranking lists the constraints' indices, highest first. `place` is for errors.
    """
    check_size(violations.size, violations.gen.leaves, len(violations.baseline), place)
    explorer = _Explorer(Survivors(violations), place)
    # Keep sampling while many rankings give a new contender. If there are too many contenders,
    # this finds that out sooner than the exhaustive search would.
    for _ in progress(range(4 * _MOST_CONTENDERS // _SAMPLE), "Random rankings"):
        if explorer.add_winners([()] * _SAMPLE) < _SAMPLE / 4:
            break
    while explorer.explore(progress):
        pass
    return explorer.rankings


class _Explorer:
    """Holds the contenders that are known so far, and searches for the rest.

    The known contenders are numbered in the order in which they were found. A set of them is a bit
    mask, so `0b101` is the first and the third.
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
        # `_find_least` assumes that some known contender has each count in `_least`. Make that true
        # of the empty prefix, by ranking each constraint first in turn.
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
            cause = f"these constraints give over {_MOST_CONTENDERS:,} contenders"
            raise ProsodyError(f"{cause}; use fewer constraints", self._place)
        return len(self.rankings) - before

    def explore(self, progress: Progress) -> int:
        """Check each prefix for missing contenders, shortest first. Return how many were added."""
        before, batch = len(self.rankings), self._survivors.batch
        level: list[Prefix] = [()]
        while level:
            following: dict[_Steps, Prefix] = {}
            description = f"Trying each constraint in place {len(level[0]) + 1} of the ranking"
            for at in progress(range(0, len(level), batch), description):
                prefixes = level[at : at + batch]
                self._find_least([p for p in prefixes if frozenset(p) not in self._least])
                for prefix in prefixes:
                    following |= {frozenset(longer): longer for longer in self._extended(prefix)}
            level = [prefix for prefix in following.values() if not self._has_idle_step(prefix)]
        return len(self.rankings) - before

    def _known(self, prefix: Prefix) -> int:
        """Return the known contenders that survive a prefix, as a bit mask."""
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
        """Whether a prefix has a step that eliminates no known contender, and so can be skipped.

        The prefix without that step must have been explored already. It has the same known
        survivors, so exploring the longer prefix would prove nothing more.
        """
        known, steps = self._known(prefix), frozenset(prefix)
        shorter = (steps - {step} for step in prefix)
        return any(s in self._least and self._known(tuple(s)) == known for s in shorter)

    def _find_least(self, prefixes: Sequence[Prefix]) -> None:
        """Find the fewest violations of each constraint among the survivors of each prefix.

        The results go into `_least`. The chart is asked only if shorter prefixes and earlier
        answers leave the number open. If it beats every known contender, a contender is added.
        """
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
