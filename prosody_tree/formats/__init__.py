"""Readers and writers for file formats, with one module for each format.

`registry.py` lists the formats that are read, and `writers.py` those that are written.
"""
