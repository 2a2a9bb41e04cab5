"""Markdown, subtitles, and markup that we do not read."""

import re

import pytest
from helpers import phraser, record

from prosody_tree import ProsodyError, ProsodyWarning

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")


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


def nested(levels):
    return "".join(f"{'  ' * k}- Deck {k}\n" for k in range(levels)) + "\nPaint the bow"


def test_a_deep_list_is_read_whole_or_else_reported(read):
    assert read("a.md", nested(100)) == [*(f"Deck {k}" for k in range(100)), "Paint the bow"]
    assert read("a.md", "> " * 150 + "Deep\n\nShallow") == ["Deep", "Shallow"]
    assert read("a.md", "[" * 300 + "Row" + "](a)" * 300)[0].count("Row") == 1
    with pytest.raises(ProsodyError, match=r"a\.md, line 101: .* nested too deep"):
        read("a.md", nested(101))


def test_html_items_and_cells_end_sentences(read):
    table = "<table><tr><th>Port</th><td>Deep <b>e</b>nough\nfor us</td></tr></table>\n\n"
    assert read("a.md", table + "Bring <ul><li>rope<li>tar<br>and oil</ul>") == [
        *("Port", "Deep enough for us", "Bring", "rope", "tar and oil")
    ]
    assert read("a.md", "<p>If a < b and b > c &amp; d</p>") == ["If a < b and b > c & d"]


def test_cells_beyond_the_heading_are_not_dropped_silently(read):
    with pytest.warns(ProsodyWarning, match="line 3: the cells that have no heading"):
        read("a.md", "| Port |\n| --- |\n| Leith | deep |\n")


@pytest.mark.parametrize(
    "front",
    [
        "---\n# draft\n\ntitle: Log\n---",
        "---\ntags:\n- sea\nnote: |\n  two\n\n  lines\nauthors: [\n  Ida\n]\n---",
        "--- \n'title': Log\n...",
        "+++\ntitle = 'Log'\n+++",
    ],
)
def test_front_matter_is_no_speech(read, front):
    assert read("a.md", f"{front}\nRow home.") == ["Row home."]


def test_a_heading_between_rules_is_no_front_matter(read):
    assert len(read("a.md", "---\n# Tides\nNote: they turn.\n\nWe wait.\n\n---\nRow.")) == 4
    assert len(read("a.md", "---\n\n# Tides\n\nNote: they turn.\n\n---\nRow.")) == 3
    assert read("a.md", "---\n# Tides\n\nThey turn.\n\n---\nRow.") == [
        "Tides",
        "They turn.",
        "Row.",
    ]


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


def webvtt(*cues):
    """Each cue is its start, its end and its text."""
    blocks = (f"00:{start:06.3f} --> 00:{end:06.3f}\n{text}\n" for start, end, text in cues)
    return "\n".join(["WEBVTT\nKind: captions\n", *blocks])


ROLLING = webvtt(
    (0, 2, " \nwe<00:01.500><c> row</c>"),
    (2, 2.01, "we row\n "),
    (2.01, 6, "we row\nwe<00:02.500><c> row</c>"),
    (6, 6.01, "we row\n "),
    (6.01, 8, "we row\nthen<00:07.500><c> rest</c>"),
)


@pytest.mark.parametrize("text", [ROLLING, ROLLING.replace(" \n", "\n")])
def test_rolling_captions_count_each_line_once_and_end_at_a_pause(read, text):
    assert read("a.vtt", text) == ["we row we row", "then rest"]


def test_rolling_captions_with_no_pause_are_still_divided(read):
    lines = [f"on we go past buoy {k}" for k in range(26)]
    cues = ((k, k + 1, "\n".join(lines[max(k - 1, 0) : k + 1])) for k in range(26))
    assert read("a.vtt", webvtt(*cues)) == [" ".join(lines[k : k + 10]) for k in (0, 10, 20)]


def test_a_line_is_kept_when_it_is_said_again_but_not_when_it_is_highlighted(read):
    assert read("a.vtt", webvtt((0, 1, "Row!"), (1, 2, "Row!"))) == ["Row!", "Row!"]
    assert len(read("a.vtt", webvtt((0, 1, "No."), (1, 2, "No."), (2, 3, "No.\nNever.")))) == 4
    lit = webvtt((0, 1, "<u>Row</u> home."), (1, 2, "Row <u>home.</u>"))
    assert read("a.vtt", lit) == ["Row home."]


def test_voices_ruby_and_entities():
    text = webvtt(
        (0, 1, "<v.loud Ida &amp; Tom>We row</v> <v\tRen><ruby>Kobe<rt>ko\nbe</ruby> is near"),
        (1, 2, "&lrm;<lang en>now</lang> <x.y>&lt;3.</x>"),
    )
    assert [(record(p)["speaker"], p.text) for p in phraser().phrase(text)] == [
        ("Ida & Tom", "We row"),
        ("Ren", "Kobe is near now <3."),
    ]


def test_speakers_in_brackets_and_hyphens_inside_a_cue():
    text = webvtt((0, 1, "[A]: The pro-\nposal was"), (1, 2, "[A]: to-"), (2, 3, "[B]: Go."))
    assert [(record(p)["speaker"], p.text) for p in phraser().phrase(text)] == [
        ("A", "The proposal was to-"),
        ("B", "Go."),
    ]


def test_only_an_empty_line_or_new_times_end_a_cue(read):
    text = (
        "WEBVTT\n\nNOTE-1\n00:01.000 --> 00:02.000\nWe row\n \nhome.\n00:02.000 --> 00:03.000\nGo."
    )
    assert read("a.vtt", text) == [("NOTE-1", "We row home."), "Go."]
    assert read("a.srt", SRT.replace("\n\n", "\n \n")) == read("a.srt", SRT)
    with pytest.raises(ProsodyError, match="line 6: this cue has no line of times"):
        read("a.vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\nGo.\n\n00:02 -> 00:03\nStop.")


@pytest.mark.parametrize(
    "text",
    [
        "Detected language: English\n[00:00.000 --> 00:02.400]  We rowed\n"
        "[00:02.400 --> 00:05.000]  home. Go.",
        "[00:00:00.000 --> 00:00:02.400]   We rowed\n\n[00:00:02.400 --> 00:00:05.000]   home. Go.",
        "[0.00s -> 2.40s] We rowed\n[2.40s -> 5.00s] home. Go.",
        "[00:00.0 --> 00:02.4] We rowed\n[00:02.4\xa0-->\xa000:05.0]\xa0home. Go.",
        "start\tend\ttext\n0\t2400\tWe rowed\n2400\t5000\thome. Go.",
    ],
)
def test_whisper_s_timed_text_is_subtitles(read, text):
    assert read("a.txt", text) == ["We rowed home.", "Go."]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('Row <break time="1s"/> home.', "SSML"),
        ("Row.\n\n<p>Row home.</p>", "HTML"),
        ("Row \\emph{home}.", "LaTeX"),
        ("Row [home](./map).", "Markdown"),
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


@pytest.mark.parametrize(
    ("cues", "said"),
    [
        (["[oars creak\nslowly]", "(people\nshout)", "(sighs) We row."], [("", "We row.")]),
        (["We row", "(as we must) home."], [("", "We row (as we must) home.")]),
        (["- Go. - No.\\NNever."], [("", "Go."), ("", "No."), ("", "Never.")]),
        (["IDA: We row", "MAN 2: Go."], [("IDA", "We row"), ("MAN 2", "Go.")]),
        (
            ["Ida Moe: We", "Ida\xa0Moe:\xa0row.", "ren: Go."],
            [("Ida Moe", "We row."), ("ren", "Go.")],
        ),
        (["ONE RULE: ROW.", "DNA: a code."], [("", "ONE RULE: ROW."), ("", "DNA: a code.")]),
        (["(Or so\nI hear.)", "(Now) I see."], [("", "(Or so I hear.)"), ("", "(Now) I see.")]),
        (
            ["A: Go.", "A: We", "have just one rule: row."],
            [("A", "Go."), ("A", "We have just one rule: row.")],
        ),
        (["One rule: row.", "Go."], [("", "One rule: row."), ("", "Go.")]),
        (["<ruby>Kobe<rp>(</rp><rt>ko</rt><rp>)</rp></ruby> waits."], [("", "Kobe waits.")]),
        (["We", "We row", "We row on", "We row on home."], [("", "We row on home.")]),
        (["We row", "We row\non home", "on home\ntoday."], [("", "We row on home today.")]),
    ],
)
def test_the_conventions_of_captions_are_no_speech(cues, said):
    text = webvtt(*((k, k + 1, cue) for k, cue in enumerate(cues)))
    assert [(record(p)["speaker"], p.text) for p in phraser(parser="speech").phrase(text)] == said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[Ida]: Row.\n\n[Ida]: Go", ["[Ida]: Row.", "[Ida]: Go"]),
        ("See [it].\n\n[it]: chart\n[x]: https://example.org", ["See it."]),
        ("See [it][a].\n\n[old]: NEWS\n[a]: https://example.org", ["See it."]),
        ("We <b>row.\n\nGo</b> on.", ["We row.", "Go on."]),
        ("Say <target> <b>now</b>.", ["Say <target> now."]),
        ("<ruby>Kobe<rt>ko</rt></ruby> waits.", ["Kobe waits."]),
    ],
)
def test_markdown_keeps_words_that_only_look_like_markup(read, text, said):
    assert read("a.md", text) == said
