"""The reports of a comparison: text, JSON, CSV, LaTeX and HTML."""
