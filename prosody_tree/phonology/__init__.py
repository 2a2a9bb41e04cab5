"""Phonological words and φ-phrases (B&F section 2.2.1), and the two results that rest on them.

An `Analysis` is what a model is given, and a `Phrasing` is what it returns.
"""
