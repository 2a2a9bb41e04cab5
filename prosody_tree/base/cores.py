"""Counts the processor cores that work can be spread over."""

import os

_MOST_PROCESSES = 60  # Windows allows no more


def usable_cores() -> int:
    """Return how many processes can run at once: one for each core that we may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_PROCESSES)
