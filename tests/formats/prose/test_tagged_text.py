"""Text with a tag on each word."""

from helpers import phi


def test_given_tags_are_used():
    assert phi("Fish/NN swim/NN", "tagged") == "Fish swim"
    assert phi("Fish/NN swim/VBP", "tagged") == "Fish | swim"
