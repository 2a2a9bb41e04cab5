"""Pictures: the layout of a tree, and its drawing by Graphviz."""
