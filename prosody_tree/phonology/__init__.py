"""The boundary location rules: phonological words and φ-phrases (B&F section 2.2.1)."""
