"""A format's declaration is all that the rest of the package needs in order to read it."""

import zlib

import pytest

from prosody_tree import Phraser, compare
from prosody_tree.formats import registry
from prosody_tree.formats.declaration import BinaryFormat, Unpacked

SHEET = "id\tsentence\na\tThe ferry | sank.\nb\tThe crew | swam home.\n"


@pytest.fixture
def packed(file):
    """List a binary format of compressed tables, and write a file in it."""
    form = BinaryFormat(
        name="packed",
        extensions=(".packed",),
        signatures=(b"\0PACKED",),
        read=lambda data, _source: Unpacked(zlib.decompress(data[7:]).decode().split("\n"), ".tsv"),
    )
    registry.BINARY_FORMATS.append(form)
    yield file("items.packed", form.signatures[0] + zlib.compress(SHEET.encode()))
    registry.BINARY_FORMATS.remove(form)


def test_a_listed_binary_format_is_read_from_a_file_a_folder_and_a_pipe(packed, cli):
    for path in packed, packed.parent:
        assert [phrasing.id for phrasing in Phraser().phrase_file(path)] == ["a", "b"]
    assert cli("phrase", "--to", "ids", stdin=packed.read_bytes()).stdout.startswith("a\tThe")


def test_a_listed_binary_format_can_be_the_gold(packed):
    assert compare(packed)[0]["human_breaks"] == 2


def test_every_extension_is_in_lower_case_and_has_its_dot():
    extensions = [x for form in registry.FORMATS for x in form.extensions + form.shared_extensions]
    assert [x for x in extensions if x != x.lower() or not x.startswith(".")] == []
