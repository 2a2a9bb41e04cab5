"""JSON Lines: one phrasing an object, complete enough to be read back. See docs/formats.md."""
