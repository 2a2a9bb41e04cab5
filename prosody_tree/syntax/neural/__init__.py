"""The neural parser: Kitaev & Klein's (2018) span chart over a small pretrained encoder."""
