"""The library's ways in. docs/library.md is their manual."""
