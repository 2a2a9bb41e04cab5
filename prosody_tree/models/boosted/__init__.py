"""The `boosted` model: gradient-boosted trees over what the grammar knows."""
