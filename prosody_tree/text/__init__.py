"""Turns characters into words: decoding, sentence splitting, tokens, syllables and marks."""
