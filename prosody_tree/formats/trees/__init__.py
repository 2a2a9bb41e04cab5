"""Formats that hold a tree: bracketed parses, CoNLL-U, LaTeX, NLTK and our own JSON."""
