"""Draws pictures: it lays a tree out, and writes it with Graphviz or as TikZ."""
