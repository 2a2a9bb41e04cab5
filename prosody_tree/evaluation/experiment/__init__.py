"""Matches the recordings of a reading experiment to its items, and finds who is speaking.

An *item* is a sentence as it was written for the speakers. It supplies the spelling, the
punctuation and any parse. A reading supplies only boundaries and times, once its words are found to
be the item's.
"""
