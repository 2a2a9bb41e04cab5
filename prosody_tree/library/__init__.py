"""The public functions, and the code that they share with the command line and the explorer.

docs/library.md is their manual.
"""
