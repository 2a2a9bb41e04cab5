"""Writes a fitted MaxEnt grammar as text: its ranking file, the report on it, and warnings."""

from collections.abc import Iterator, Sequence
from itertools import chain

from prosody_tree.base.errors import counted
from prosody_tree.models.optimality.fitting import FOLDS, Fit, Prior
from prosody_tree.models.optimality.rankings import VERSION_LINE, Ranking, settings

_SEPARATED = "no finite estimate (separation)"


def ranking_file(ranking: Ranking, fit: Fit, prior: Prior, data: Sequence[str]) -> str:
    """Return the text of the ranking file for a fitted grammar.

    It has the ranking's settings and definitions, and then each constraint with its fitted weight.
    `data` names the training files.
    """
    named = ", ".join(" ".join(name.split()) for name in data)
    comments = [f"Fitted to {named}, with sigma {prior.sigma:g}.", *_legend(fit)]
    head = [f"# {comment}" for comment in comments]
    head += [VERSION_LINE, *settings(ranking.gen, ranking.clauses, ranking.leaning)]
    weights = []
    for k, name in enumerate(_padded_names(ranking)):
        if k in chain(*fit.separating):
            comment = f"{_SEPARATED}; the prior set this number"
        else:
            comment = _uncertainty(fit, prior, k, digits=4)
        weights.append(f"{name} = {fit.weights[k]:z8.4f}  # {comment}")
    parts = "\n".join(head), ranking.own_constraints, "\n".join(weights)
    return "\n\n".join(filter(None, parts)) + "\n"


def report(ranking: Ranking, fit: Fit, prior: Prior) -> str:
    """Return the report that is printed after fitting: weights, intervals and log-likelihoods."""
    lines = []
    for k, name in enumerate(_padded_names(ranking)):
        if k in chain(*fit.separating):
            lines.append(f"{name}    {_SEPARATED}")
        else:
            lines.append(f"{name} {fit.weights[k]:z8.3f} {_uncertainty(fit, prior, k, digits=3)}")
    noun = "observation" if fit.observations == 1 else "observations"
    seen = f"{fit.observations:,.10g} {noun} of {counted(fit.items, 'item')}"
    if fit.speakers and fit.names_all_speakers:
        seen += f" by {counted(fit.speakers, 'speaker')}"
    lines.append(f"Log-likelihood {fit.log_likelihood:z.1f}, for {seen}.")
    if fit.held_out is not None:
        folds = min(FOLDS, fit.items)
        lines.append(f"Cross-validated by item, in {folds} folds: {fit.held_out:z.1f}.")
    return "\n".join([*lines, *_legend(fit)])


def _padded_names(ranking: Ranking) -> list[str]:
    """Return the constraints' names, padded so that what follows them lines up."""
    room = max(map(len, ranking.constraints))
    return [name.ljust(room) for name in ranking.constraints]


def _uncertainty(fit: Fit, prior: Prior, k: int, digits: int) -> str:
    """Return the standard error and interval of the weight with index `k`, and any caveats."""
    low, high = fit.interval(k)
    notes = []
    if not prior.allows_negative:
        low = max(low, 0)
        if fit.weights[k] < 1e-6:
            notes.append("held at 0")
    if k in chain(*fit.confounded):
        notes.append("not fixed by the data")
    elif fit.uncertainty.has_one_item[k]:
        notes.append("rests on one item")
    elif fit.uncertainty.has_one_speaker[k]:
        notes.append("rests on one speaker")
    error = f"± {fit.uncertainty.errors[k]:.{digits}f}"
    text = f"{error}  95% interval {low:z.{digits}f} to {high:z.{digits}f}"
    return f"{text}  ({'; '.join(notes)})" if notes else text


def _legend(fit: Fit) -> Iterator[str]:
    """Yield the sentences that say what the standard errors and the intervals allow for."""
    yield "± is a standard error. Quote the interval, since ± 1.96 of those can be too narrow."
    if fit.items == 1:
        yield "There is one item, so the intervals do not allow for differences between items."
    else:
        yield "The intervals allow for differences between items."
    if fit.speakers > 1 and fit.names_all_speakers:
        yield "They allow for differences between speakers."
    elif fit.speakers > 1:
        yield f"They allow for the {fit.speakers:,} named speakers, but some data name no speaker."
    elif fit.speakers and fit.names_all_speakers:
        yield "There is one speaker, so they do not allow for differences between speakers."
    else:
        yield "The speakers are not known. If speakers differ, the intervals are too narrow."
    rests_on_one = fit.uncertainty.has_one_item | fit.uncertainty.has_one_speaker
    rests_on_one[list(chain(*fit.separating, *fit.confounded))] = False
    if fit.items > 1 and rests_on_one.any():
        yield "Where a weight rests on one item or speaker, its interval holds for that one alone."


def warnings(ranking: Ranking, fit: Fit) -> Iterator[str]:
    """Yield a warning for each group of weights that the data do not determine."""
    for group in fit.separating:
        names = _joined(ranking, group)
        if len(group) == 1:
            cause = f"{names} separates the data, so its weight has no finite estimate"
        else:
            cause = f"{names} together separate the data, so their weights have no finite estimate"
        yield f"{cause}: the fit improves without end, and only the prior stops it"
    for group in fit.confounded:
        if set(group) <= set(chain(*fit.separating)):
            continue
        if len(group) == 1:
            yield f"the data do not fix the weight of {_joined(ranking, group)}"
        else:
            yield f"the data cannot tell the weights of {_joined(ranking, group)} apart"


def _joined(ranking: Ranking, group: Sequence[int]) -> str:
    """Return the names of the constraints with these indices, as in `a, b and c`."""
    *others, last = (ranking.constraints[k] for k in group)
    return f"{', '.join(others)} and {last}" if others else last
