"""Praat TextGrids."""
