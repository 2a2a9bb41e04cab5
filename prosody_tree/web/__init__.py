"""The explorer: one local page over the public library. It holds no linguistics of its own."""
