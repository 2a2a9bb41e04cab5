"""Turns words into constituents: taggers, word classes, parsers and pruning."""
