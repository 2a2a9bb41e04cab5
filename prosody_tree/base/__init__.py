"""What every stage stands on: errors, files, limits, languages, model files, and `Sentence`."""
