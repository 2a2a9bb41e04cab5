"""Characters to words: decoding, sentence splitting, tokens, syllables and marks."""
