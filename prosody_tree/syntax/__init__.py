"""Words to constituents: taggers, word classes, parsers and pruning."""
