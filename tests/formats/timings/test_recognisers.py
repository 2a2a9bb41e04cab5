"""What Whisper's relatives, Gentle and CTM say beyond words and their times."""

import json

import pytest

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, dumps
from prosody_tree.base.language import load_language
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
PIECES = [(" The", 0, 0.2), (" oars", 0.2, 0.5), ("men", 0.5, 0.8), (" swam", 1.2, 2), (".", 2, 2)]
TEXT = "The oarsmen swam."


@pytest.fixture
def gold(file):
    def read(content, name="a.json"):
        path = file(name, content if isinstance(content, str) else json.dumps(content, indent=1))
        return GoldFile(Source(str(path), load_language("en"))).sentences()

    return read


def cpp(text, start, end, **more):
    return {"offsets": {"from": round(1000 * start), "to": round(1000 * end)}, "text": text, **more}


def chunk(text, start, end, **more):
    return {"timestamp": [start, end], "text": text, **more}


def said(content):
    return [phrasing.text for phrasing in Phraser().phrase(json.dumps(content))]


TOKENS = [cpp("[_BEG_]", 0, 0), *(cpp(*piece) for piece in PIECES), cpp("[_TT_100]", 2, 2)]


@pytest.mark.parametrize(
    "content",
    [
        {"transcription": [cpp("", 0, 0), *(cpp(*piece) for piece in PIECES)]},
        {"transcription": [cpp(TEXT, 0, 2, tokens=TOKENS)]},
        {"text": TEXT, "chunks": [chunk(*piece) for piece in PIECES]},
        {"speakers": [], "chunks": [chunk(*piece) for piece in PIECES]},
    ],
)
def test_whispers_relatives_give_timed_words(content, gold):
    (sentence,) = gold(content)
    assert (sentence.text, sentence.marks) == (TEXT, ((len("The oarsmen"), 3),))
    assert sentence.tokens[1].time == (0.2, 0.8)


@pytest.mark.parametrize(
    "content",
    [
        {"transcription": [cpp(TEXT, 0, 2), cpp(" Good.", 2, 3)]},
        {"chunks": [chunk(TEXT, 0, 2), chunk(" Good.", 2, None)]},
    ],
)
def test_whole_segments_are_phrased_but_are_no_gold(content, gold):
    assert said(content) == [TEXT, "Good."]
    with pytest.raises(ProsodyError, match=r"no times for its words.*--max-len 1"):
        gold(content)


def test_the_speakers_of_chunks_are_kept(gold):
    turns = [chunk(" Row.", 0, 1, speaker="A"), chunk(" No.", 1, 2, speaker="B")]
    assert [s.speaker for s in gold({"speakers": turns, "chunks": []})] == ["A", "B"]


def whisperx(*words):
    fields = "word", "start", "end", "score"
    return {"segments": [{"words": [dict(zip(fields, word, strict=False)) for word in words]}]}


@pytest.mark.parametrize("guessed", [("9", 0.2, 0.3), ("9", 0.2, 0.3, None)])
def test_interpolated_times_are_no_evidence_for_or_against_a_break(guessed, gold):
    content = whisperx(
        *(("Row", 0, 0.2, 0.9), guessed, ("miles.", 1.5, 2, 0)),
        *(("Then", 3, 3.2, 0.9), ("rest.", 3.6, 4, 0.9)),
    )
    with pytest.warns(ProsodyWarning) as caught:
        assert [sentence.text for sentence in gold(content)] == ["Then rest."]
    first, second = (str(warning.message) for warning in caught)
    assert "no score to '9'" in first and "this sentence is left out: '9'" in second
    with pytest.warns(ProsodyWarning, match="only guessed the times"):
        assert said(content) == ["Row 9 miles.", "Then rest."]


def test_times_are_measured_where_no_word_has_a_score(gold):
    assert gold(whisperx(("Row", 0, 0.2), ("home.", 0.6, 1)))[0].marks == ((3, 3),)


def test_what_gentle_adds_to_the_transcript_is_a_pause(gold):
    words = [("Take", 0, 1, "success"), ("um", 1, 2, "not-found-in-transcript")]
    words.append(("umbrellas", 2, 3, "success"))
    fields = "word", "start", "end", "case"
    records = [dict(zip(fields, word, strict=True)) for word in words]
    with pytest.warns(ProsodyWarning, match="the transcript lacks .'um'."):
        (sentence,) = gold({"transcript": "Take umbrellas.", "words": records})
    assert (sentence.text, sentence.marks) == ("Take umbrellas.", ((4, 3),))


def test_a_ctm_row_of_the_type_non_lex_is_a_pause(gold):
    rows = ["0.0 0.3 we 1 lex s1", "0.3 0.4 laugh NA non-lex null", "0.7 0.2 uh 1 fp s1"]
    (sentence,) = gold("".join(f"u1 A {row}\n" for row in rows), "a.ctm")
    assert (sentence.text, sentence.speaker, sentence.marks) == ("we uh", "s1", ((2, 3),))


def transcript(language):
    return json.dumps(whisperx(("Wir", 0, 1), ("rudern.", 1, 2)) | {"language": language})


def languages(path, **options):
    lines = dumps(Phraser(**options).phrase_file(path), "json").splitlines()
    return {json.loads(line)["language"] for line in lines}


@pytest.mark.parametrize(
    "content",
    [
        transcript("de"),
        transcript("german"),
        json.dumps({"result": {"language": "de"}, "transcription": [cpp(" Wir rudern.", 0, 2)]}),
    ],
)
def test_whispers_language_is_followed_unless_one_is_named(content, file):
    path = file("a.json", content)
    for given in path, path.parent:
        with pytest.warns(ProsodyWarning, match="read as German, which Whisper says it is"):
            assert languages(given) == {"de"}
    assert languages(path, lang="en") == {"en"}


def test_english_and_translations_into_it_need_no_warning(file):
    translated = {"params": {"translate": True}, "result": {"language": "de"}}
    file("a.json", json.dumps(translated | {"transcription": [cpp(" We row.", 0, 2)]}))
    assert languages(file("b.json", transcript("en")).parent) == {"en"}


def test_a_language_that_cannot_be_followed_is_warned_of(file, cli):
    assert (
        "but it is read as English; add --lang de" in cli("phrase", stdin=transcript("de")).stderr
    )
    with pytest.warns(ProsodyWarning, match="gives the language as 'fr'"):
        assert languages(file("a.json", transcript("fr"))) == {"en"}
    file("a.json", transcript("en"))
    with pytest.warns(ProsodyWarning, match=r"b\.json: .*add --lang de"):
        assert languages(file("b.json", transcript("de")).parent) == {"en"}
