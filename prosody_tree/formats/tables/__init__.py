"""Formats that hold rows and columns: sheets of sentences, lists with ids, and CSV output."""
