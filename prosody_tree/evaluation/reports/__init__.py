"""A comparison, written out for a terminal, a program, a paper or a browser."""
