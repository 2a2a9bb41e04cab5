"""Bracketed parses: Penn trees, their kin in other treebanks, and trees as linguists type them."""
