"""One module a format, reader beside writer. `registry.py` lists those that are read."""
