"""A reading experiment: the items as they were written, and each speaker's reading of each.

An item supplies the spelling, the punctuation and any parse. A reading supplies only boundaries
and times, once its words are found to be the item's.
"""
