"""Writes a fitted MaxEnt grammar as text: its ranking file, the report on it, and warnings."""

from collections.abc import Iterator, Sequence

from prosody_tree.base.errors import counted
from prosody_tree.models.optimality.fitting import FOLDS, Fit, Prior
from prosody_tree.models.optimality.rankings import VERSION_LINE, Ranking, settings


def ranking_file(ranking: Ranking, fit: Fit, prior: Prior, data: Sequence[str]) -> str:
    """Return the text of the ranking file for a fitted grammar.

    It has the ranking's settings and definitions, and then each constraint with its fitted weight.
    `data` names the training files.
    """
    named = ", ".join(" ".join(name.split()) for name in data)
    comment = f"# Fitted to {named}, with sigma {prior.sigma:g}. ± is a standard error."
    head = [comment, VERSION_LINE, *settings(ranking.gen, ranking.clauses, ranking.leaning)]
    weights = (f"{name} = {w:z8.4f}  # ± {error:.4f}" for name, w, error in _rows(ranking, fit))
    parts = "\n".join(head), ranking.own_constraints, "\n".join(weights)
    return "\n\n".join(filter(None, parts)) + "\n"


def _rows(ranking: Ranking, fit: Fit) -> Iterator[tuple[str, float, float]]:
    """Return each constraint's name, padded to line up, with its weight and standard error."""
    room = max(map(len, ranking.constraints))
    names = (name.ljust(room) for name in ranking.constraints)
    return zip(names, fit.weights, fit.errors, strict=True)


def report(ranking: Ranking, fit: Fit, prior: Prior) -> str:
    """Return the report that is printed after fitting: weights, errors and log-likelihoods."""
    lines = []
    for name, weight, error in _rows(ranking, fit):
        note = "  (held at 0)" if weight < 1e-6 and not prior.allows_negative else ""
        lines.append(f"{name} {weight:z8.3f} ± {error:.3f}{note}")
    noun = "observation" if fit.observations == 1 else "observations"
    seen = f"{fit.observations:,.10g} {noun} of {counted(fit.items, 'item')}"
    lines.append(f"Log-likelihood {fit.log_likelihood:z.1f}, for {seen}.")
    if fit.held_out is not None:
        folds = min(FOLDS, fit.items)
        lines.append(f"Cross-validated by item, in {folds} folds: {fit.held_out:z.1f}.")
    return "\n".join(lines)


def confounding_warnings(ranking: Ranking, fit: Fit) -> Iterator[str]:
    """Yield a warning for each group of fitted weights that the data do not determine."""
    for group in fit.confounded:
        *others, last = (ranking.constraints[k] for k in group)
        if others:
            yield f"the data cannot tell the weights of {', '.join(others)} and {last} apart"
        else:
            yield f"the data do not fix the weight of {last}"
