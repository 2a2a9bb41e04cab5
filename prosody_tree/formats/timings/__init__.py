"""Timed words. Whatever an aligner wrote becomes a `Grid`, and one path leads on to sentences."""
