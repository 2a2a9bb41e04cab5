"""Compares the phrasing that systems predict with the phrasing that people produced.

The *gold* is a set of sentences with people's *readings* of them. A *system* is one of our models,
another tool's file, or the punctuation baseline. `runner` reads the files and builds a
`Comparison`, which computes the figures. `reports` writes them out.
"""
