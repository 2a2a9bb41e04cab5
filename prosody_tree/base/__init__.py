"""What every other folder uses: errors, files, options, languages, model files and `Sentence`."""
