"""Recordings: decoding them, finding the times of their words, and measuring their pitch.

Everything here needs the extra `sound`, which is imported only when a recording is opened.
"""
