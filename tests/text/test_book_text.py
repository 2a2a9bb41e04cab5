"""Text as books have it: emphasis, notes, headings, scene breaks, dashes and quotation marks."""

import textwrap

import pytest
from helpers import one, phraser, record

from prosody_tree import dumps, phrase


def sentences(text, lang="en"):
    return [p.text for p in phraser(lang=lang, parser="speech").phrase(text, format="text")]


def shape(phrasing):
    return [(b.position, b.strength, b.index) for b in phrasing.boundaries]


@pytest.mark.parametrize("options", [{}, {"rules": "bf1990"}, {"model": "cart"}])
@pytest.mark.parametrize(
    "marked",
    [
        "The pilot's crew, we hear, did _not_ row to the _old harbour_ and the quay.",
        "*The pilot's crew, we hear,* did not row **to** the old harbour _and_ the quay.",
        "The _pilot_'s crew, we hear, did not **_row_** to the old harbour and the quay._",
        "The pilot's crew,12 we hear,† did not row to the old harbour² and the quay.3",
        "The pilot's crew,[1] we hear,[a] did not row[^boats] to the old harbour and the quay.¹,²",
    ],
)
def test_marks_are_kept_and_change_no_boundary(marked, options):
    plain = "The pilot's crew, we hear, did not row to the old harbour and the quay."
    phrasing = one(marked, "text", **options)
    assert " ".join(phrasing.words) == marked
    assert shape(phrasing) == shape(one(plain, **options))
    assert one(dumps(phrasing, "json"), "json") == phrasing


@pytest.mark.parametrize(
    "word", ["snake_case", "____", "B____", "3.5", "v1.2", "p.12", "No.1", "m²", "10³"]
)
def test_what_only_looks_like_a_mark_stays_one_token(word):
    tokens = record(one(f"We saw {word} Today", parser="speech"))["tokens"]
    assert [token["text"] for token in tokens] == ["We", "saw", word, "Today"]


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("en", ["It rained.", "_We hid.", "Nobody came._", "**Why not?**", "*It was late*."]),
        ("en", ["We met _Dr. Osei_ there.", '"Row!" _Ida_ shouted.']),
        ("en", ["It sank.1", '"Why?"23', "It leaked (badly).4,5", "We swam.†", "So it goes."]),
        ("en", ["See p.12 Above, No.1 Quay and v1.2 Beta.", "It took 3.5 Hours."]),
        ("en", ["read boats.1 for more."]),
        ("de", ["Es sank.1", "Siehe S.12 Mitte."]),
    ],
)
def test_a_sentence_ends_after_its_marks(lang, expected):
    assert sentences(" ".join(expected), lang) == expected


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("de", ["»Wir holen Anna.«", "Peter nickte.", "»Warum?«", "»Darum.«", "Sie lachte."]),
        ("de", ["„Es regnet.“", "Tom blieb.", "„Gut.“"]),
        ("de", ["«Es regnet.»", "Tom blieb."]),
        ("cs", ["„Prší.“", "Petr zůstal."]),
        ("en", ["He left.", "“Why?”", "Ida knew."]),
        ("en", ["'It isn't late.'", "Tom left."]),
        ("en", ["“It was _me_.”", "She sat down."]),
    ],
)
def test_a_sentence_ends_at_a_quotation_mark_with_no_space(lang, expected):
    assert sentences("".join(expected), lang) == expected


def test_a_quotation_that_opened_on_an_earlier_line_still_closes():
    assert sentences("»Wir\nrudern.«Sie ging.", "de") == ["»Wir rudern.«", "Sie ging."]


BODY = {
    "en": "The lamps along the sea wall were lit before anyone came down.",
    "de": "Die Lampen an der Mole brannten schon, bevor jemand herunterkam.",
    "cs": "Na molu svítily lampy dávno předtím, než někdo přišel dolů.",
    "zh": "码头的灯亮了。",
}


@pytest.mark.parametrize(
    ("lang", "headings"),
    [
        ("en", ["Chapter 12"]),
        ("en", ["CHAPTER XIV"]),
        ("en", ["Chapter Twenty-One: What the tide left"]),
        ("en", ["_Epilogue_"]),
        ("en", ["VII"]),
        ("en", ["THE SEA WALL", "Part the First", "Chapter 1", "A Light in the Dark"]),
        ("de", ["Zweites Kapitel"]),
        ("de", ["Kapitel 3: Die Mole"]),
        ("cs", ["Kapitola druhá"]),
        ("zh", ["第十二章"]),
    ],
)
def test_a_heading_needs_no_blank_line(lang, headings):
    lines = [BODY[lang], *headings, BODY[lang]]
    assert sentences("\n".join(lines), lang) == lines


@pytest.mark.parametrize("recase", [str, str.upper])
def test_wrapped_prose_has_no_headings_at_any_width(recase):
    prose = [
        "We read on.",
        "Chapter 3 tells how Captain Ida Lund and The Northern Star Line reached Part Two Island.",
        "New York Harbour Police Chief Tom Osei said that I should see Chapter 4 Rule 2 first.",
    ]
    prose = list(map(recase, prose[::2] if recase is str.upper else prose))
    for width in range(24, 80):
        assert sentences(textwrap.fill(" ".join(prose), width)) == prose


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("ornament", ["* * *", "***", "---", "⁂", "#", "~~~", "• • •", "─────"])
def test_a_scene_break_only_starts_a_paragraph(ornament, gap):
    ssml = dumps(phrase(gap.join(["We slept.", ornament, "Day came."]), parser="speech"), "ssml")
    assert "<p>\n  <s>We slept.</s>\n</p>\n<p>\n  <s>Day came.</s>\n</p>" in ssml


@pytest.mark.parametrize("wrapped", ["____", "—"])
def test_a_wrapped_blank_or_dash_is_no_scene_break(wrapped):
    assert sentences(f"We saw\n{wrapped}\nthe boat.") == [f"We saw {wrapped} the boat."]


@pytest.mark.parametrize("dash", ["─", "──", "━", "⸺", "⎯", "﹘", " ─ "])
def test_a_look_alike_is_a_dash(dash):
    text = "The cook—a tall woman—rang the bell."
    phrasing = one(text.replace("—", dash))
    assert (phrasing.text, shape(phrasing)) == (text.replace("—", dash), shape(one(text)))
