"""The public functions, and the code that they share with the command line and the explorer.

docs/reference/library.md is their manual.
"""
