"""Sets systems against people: alignment, metrics and the comparison that holds them."""
