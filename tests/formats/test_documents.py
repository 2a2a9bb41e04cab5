"""Markdown, subtitles, lists and tables; and markup that we do not read."""

import re

import pytest
from helpers import phraser

from prosody_tree import ProsodyWarning

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")


@pytest.fixture
def read(file):
    def run(name, text, **options):
        phrasings = phraser(parser="speech").phrase_file(file(name, text), **options)
        return [(p.id, p.text) if p.id else p.text for p in phrasings]

    return run


MARKDOWN = """---
title: Log
---
Tides
=====
The *spring* tide[^1] is `high`. See [the
table](https://example.org/a_(b)) &amp; ~~our~~ chart
> Mind the gap

1. Cast off
   - [x] Stow <b>oars</b>

| Port | Depth |
| --- | --- |

[^1]: Twice a month.
"""


def test_markdown_is_spoken_without_its_markup(read):
    assert read("a.md", MARKDOWN) == [
        *("Tides", "The spring tide is high.", "See the table & our chart", "Mind the gap"),
        *("Cast off", "Stow oars", "Port", "Depth", "Twice a month."),
    ]
    assert read("a.txt", "## Tides\nThey turn.") == ["Tides", "They turn."]
    assert read("a.md", "# Tides\nThey *turn*.", format="text") == ["# Tides They *turn*."]


def test_a_block_of_code_is_passed_over_by_name(read):
    with pytest.warns(ProsodyWarning, match="a.md, line 2: this block of code"):
        assert read("a.md", "Run:\n```\nmake\n```\n") == ["Run:"]


SRT = """1
00:00:01,000 --> 00:00:02,000
{\\an8}<i>We sailed. The wind</i>

2
00:00:02,000 --> 00:00:03,000
had dropped
- Row!

3
00:00:04,000 --> 00:00:05,000
[gulls crying]
"""
VTT = """WEBVTT

NOTE checked twice

call
00:01.000 --> 00:02.000 align:start
<v Ida>tide &amp; <00:01.500><c>wind</c>

00:02.000 --> 00:03.000
are with us
"""


@pytest.mark.parametrize("name", ["a.srt", "a.txt"])
def test_subtitles(read, name):
    assert read(name, SRT) == [("1", "We sailed."), ("1-2", "The wind had dropped"), ("2", "Row!")]
    assert read(name, VTT) == [("call", "tide & wind"), "are with us"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("metadata.csv", "a1|Dr. No. 2|Row. Or / swim!\na2|x|Go"),
        ("a.txt", "a1|Row. Or / swim!\na2|Go"),
        ("a.txt", "a1|Row. Or / swim!|7\na2|Go|7"),
        ("a.txt", "file|text|speaker\na1|Row. Or / swim!|Ida\na2|Go|Tom"),
        ("a.txt", "a1\tRow. Or / swim!\na2\tGo"),
        ("a.txt", "id,sentence\na1,Row. Or / swim!\na2,Go"),
        ("a.csv", "# Take one\n,\na1,Row. Or / swim!\na2,Go\n,"),
        ("a.tsv", "client\tpath\tsentence\tvotes\nx y z w v\ta1\tRow. Or / swim!\t2\nx\ta2\tGo\t1"),
    ],
)
def test_lists_and_tables_keep_their_ids_and_rows(read, name, text):
    assert read(name, text) == [("a1", "Row. Or / swim!"), ("a2", "Go")]


def test_quotation_marks_between_tabs_are_the_sentence_s_own(read):
    assert read("a.tsv", 'a1\t"Row," she said.\na2\t"Go') == [
        ("a1", '"Row," she said.'),
        ("a2", '"Go'),
    ]


def test_ids_can_be_written_back(cli, file):
    assert cli("phrase", "-i", file("a.txt", "a1|Rain."), "--to", "ids").stdout == "a1\tRain.\n"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('Row <break time="1s"/> home.', "SSML"),
        ("Row.\n\n<p>Row home.</p>", "HTML"),
        ("Row \\emph{home}.", "LaTeX"),
        ("Row **home**.", "Markdown"),
        ("Our items\n[S [NP We] [VP row]]", "a bracketed tree"),
    ],
)
def test_other_markup_gets_a_warning_unless_it_is_said_to_be_prose(read, text, kind):
    with pytest.warns(ProsodyWarning, match=f"this looks like {kind}"):
        read("a.txt", text)
    assert re.sub(r"\s", "", "".join(read("a.txt", text, format="text"))) == re.sub(r"\s", "", text)


@pytest.mark.parametrize(
    "text",
    [
        "1990 | a year to forget",
        "Text, as ever, is hard.",
        "1.\tRow home",
        "Ida\trowed home.",
        "12\nmen rowed.",
        "a<b and c>d",
        "Sentence #1 was short.",
    ],
)
def test_prose_stays_prose(read, text):
    assert read("a.txt", text) == [" ".join(text.split())]


def test_a_folder_is_read_in_order_and_its_files_name_the_sentences(cli, file, tmp_path):
    (tmp_path / "book/part").mkdir(parents=True)
    for name, text in {"b.txt": "Rain. Sun.", "part/c.md": "*Fog*", "a.wav": "RIFF"}.items():
        file(f"book/{name}", text)
    assert cli("phrase", "-i", "book", "--to", "ids").stdout == "b\tRain.\nb-2\tSun.\npart/c\tFog\n"
    (tmp_path / "empty").mkdir()
    assert "no TextGrid, and no file" in cli("phrase", "-i", "empty", status=1).stderr
