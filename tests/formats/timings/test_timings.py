"""What aligners write besides TextGrids. Each must give what the same TextGrid gives."""

import json
import re

import pytest
from helpers import grid, phraser, record
from praatio import textgrid

from prosody_tree import ProsodyError, ProsodyWarning, compare, dumps
from prosody_tree.base.language import load_language
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")


def timed(words):
    """Read `we:.3 :.2 row:.4`, as `helpers.grid` does."""
    found, clock = [], 0
    for word, _, length in (piece.rpartition(":") for piece in words.split()):
        start, clock = clock, round(clock + float(length), 3)
        found += [(start, clock, word)] if word else []
    return found


def mfa_csv(words, name="clip"):
    rows = [f"{start},{end},{word},words,corpus" for start, end, word in timed(words)]
    phone = f"0,{timed(words)[0][1]},W,phones,corpus"  # it must end where its word does
    return "\n".join(["Begin,End,Label,Type,Speaker", *rows, phone])


def mfa_json(words, name="clip"):
    tiers = {"words": timed(words), "phones": [(0, timed(words)[0][1], "W")]}
    tiers = {tier: {"type": "interval", "entries": entries} for tier, entries in tiers.items()}
    return json.dumps({"start": 0, "end": 9, "tiers": tiers}, indent=4)


def gentle_csv(words, name="clip"):
    return "".join(f"{word},{word.lower()},{start},{end}\r\n" for start, end, word in timed(words))


def gentle_json(words, name="clip"):
    found = [{"case": "success", "start": s, "end": e, "word": word} for s, e, word in timed(words)]
    return json.dumps({"transcript": " ".join(w["word"] for w in found), "words": found}, indent=2)


def whisper(words, name="clip", space=" "):
    found = [
        {"word": space + word, "start": start, "end": end} for start, end, word in timed(words)
    ]
    segments = [{"seek": 0, "text": "", "words": part} for part in (found[:2], found[2:])]
    return json.dumps({"text": "so " * 900, "segments": segments, "language": "en"})


def whisperx(words, name="clip"):
    return json.dumps({"segments": json.loads(whisper(words, space=""))["segments"]})


def ctm(words, name="clip"):
    rows = (
        f"{name} 1 {start:.2f} {end - start:.2f} {word} 0.9\n" for start, end, word in timed(words)
    )
    return ";; aligned\n" + "".join(rows)


WRITERS = {
    mfa_csv: "csv",
    mfa_json: "json",
    gentle_csv: "csv",
    gentle_json: "json",
    whisper: "json",
    whisperx: "json",
    ctm: "ctm",
}
SAID = "we:.3 rowed:.3 :.35 home:.3 :.15 today:.4 :1.2 then:.3 slept:.3"
ITEMS = "early\tWhile we rowed, the ﬁre died.\nlate\tWe slept at 9.\n"
STUDY = {
    "s1_early": "while:.2 we:.2 rowed:.3 :.4 the:.1 fire:.3 died:.3",
    "s2_early": "while:.2 we:.2 uh:.2 rowed:.3 :.2 the:.1 fire:.3 :.1 died:.3",
    "s1_late": "we:.2 slept:.3 :.2 at:.1 nine:.3",
    "s2_late": "we:.2 slept:.3 at:.1 nine:.3",
}


def said(text, **options):
    return [(record(p)["speaker"], p.text) for p in phraser(**options).phrase(text)]


def times(text):
    return [[token.get("time") for token in record(p)["tokens"]] for p in phraser().phrase(text)]


def junctures(gold, *columns, **options):
    rows = compare(gold, **options).junctures()
    return [[row[k] for k in ("human_strength", "pause", "word_before", *columns)] for row in rows]


@pytest.mark.parametrize("write", WRITERS)
def test_each_format_gives_the_sentences_times_and_pauses_of_the_textgrid(write, file):
    assert [text for _, text in said(write(SAID))] == ["we rowed home today", "then slept"]
    assert times(write(SAID)) == times(grid({"words": SAID}))
    ours, praat = (
        file(f"a.{WRITERS[write]}", write(SAID)),
        file("a.TextGrid", grid({"words": SAID})),
    )
    assert junctures(ours) == junctures(praat)
    assert [row[0] for row in junctures(ours, pauses=(0.2, 0.5))[:3]] == [0, 2, 0]


@pytest.fixture
def expected(study):
    rows = study(STUDY, ITEMS).junctures()
    assert {row["speaker"] for row in rows} == {"s1", "s2"}
    return rows


@pytest.mark.parametrize("write", WRITERS)
def test_a_folder_of_them_serves_an_experiment(write, file, tmp_path, expected):
    (tmp_path / "aligned").mkdir()
    for name, words in STUDY.items():
        file(f"aligned/{name}.{WRITERS[write]}", write(words, name))
        file(f"aligned/{name}.txt", "what else the program wrote")
    file("aligned/alignment_analysis.csv", "file,begin,end,speaker\ns1_early,0,2,s1")
    assert compare(tmp_path / "aligned", items=tmp_path / "items.txt").junctures() == expected
    assert [p.id for p in phraser().phrase_file(tmp_path / "aligned")] == sorted(STUDY)


def test_one_ctm_holds_a_whole_experiment(file, tmp_path, expected):
    whole = file("all.ctm", "".join(ctm(words, name) for name, words in sorted(STUDY.items())))
    assert compare(whole, items=tmp_path / "items.txt").junctures() == expected
    assert [p.id for p in phraser().phrase_file(whole)] == sorted(STUDY)
    (tmp_path / "by").mkdir()
    for who in "s1", "s2":
        file(f"by/{who}.ctm", "".join(ctm(STUDY[f"{who}_{i}"], i) for i in ("early", "late")))
    assert compare(tmp_path / "by", items=tmp_path / "items.txt").junctures() == expected


def test_a_folder_names_the_recordings_that_it_passes_over(file, tmp_path):
    file("a.json", whisper(SAID))
    file("b.json", "{")
    file("c.ctm", ctm(SAID))
    with pytest.warns(ProsodyWarning, match=r"in \.json files are read, and not b\.json, c\.ctm"):
        compare(tmp_path)


def test_speakers(cli, file):
    rows = "Begin,End,Label,Type,Speaker\n0,1,row,words,Ida\n3,4,now,words,Ida\n1,2,why,words,Tom"
    assert said(rows) == [("Ida", "row"), ("Tom", "why"), ("Ida", "now")]
    assert cli("phrase", "-i", file("a.csv", rows), "--tier", "Tom").stdout == "why\n"
    channels = "c A 0.0 1.0 row(2)\nc A 1.0 0.5 <eps>\nc B 1.5 0.5 (why)"
    assert said(channels) == [("A", "row"), ("B", "why")]
    segment = json.loads(whisperx("a:1 b:1 Row:1 us:1 home.:1 Why:1 row:1 home?:1"))["segments"][1]
    for k in 1, 3, 4, 5:  # the first is a slip of the diarisation
        segment["words"][k]["speaker"] = "SPEAKER_01"
    assert said(json.dumps({"segments": [{**segment, "speaker": "SPEAKER_00"}]})) == [
        ("SPEAKER_00", "Row us home."),
        ("SPEAKER_01", "Why row home?"),
    ]


def test_segments_with_no_word_times_keep_their_order_and_long_pauses():
    turns = [(0, "A", "row on"), (2, "B", "why"), (4, "A", "to land"), (20, "A", "at last")]
    segments = [{"start": t, "end": t + 2, "speaker": s, "text": text} for t, s, text in turns]
    assert said(json.dumps({"segments": segments})) == [turn[1:] for turn in turns]


def test_bare_words_beside_a_text_get_its_sentences():
    words = json.loads(gentle_json("We:1 left:1 It:1 sank:1 so:1"))["words"]
    text = json.dumps({"text": "We left.It sank...so.", "words": words, "segments": []})
    assert said(text) == [("", "We left."), ("", "It sank... so.")]
    assert said("It’s,it's,0.1,0.3\nIda’s,ida's,0.3,0.6") == [("", "It’s Ida’s")]


def test_gentle_s_words_get_their_punctuation_from_the_transcript():
    saved = json.loads(gentle_json("A:.1 well:.2 known:.2 uh:.2 pilot:.3 late:.2 Isn't:.2 he:.2"))
    saved["transcript"] = "“A well-known\npilot—late !”\n\n* * *\n\nIsn't he?"
    text = json.dumps(saved)
    assert said(text) == [("", "“A well-known uh pilot— late !”"), ("", "Isn't he?")]
    assert times(text)[0][2] == [0.1, 0.5]


def test_whisper_s_pieces_make_words():
    text = whisper("A:.1 so:.2 well:.2 -known:.2 pilot.:.3").replace(" -known", "-known")
    assert said(text) == [("", "A so well-known pilot.")]
    (phrasing,) = phraser(lang="zh").phrase(whisperx("我:.1 们:.1 喜:.1 欢:.1 大:.1 海:.1 。:.1"))
    assert phrasing.words == ("我们", "喜欢", "大海。")


UNALIGNED = whisperx("Row:.1 :.2 on.:.2 We:.2 paid:.3 9:2 pounds.:.3").replace(
    ', "start": 1.0, "end": 3.0', ""
)


@pytest.mark.parametrize(
    "text", [UNALIGNED, "We,we,0.5,0.7\npaid,paid,0.7,1\n9,,,\npounds,pounds,3,3.3"]
)
def test_a_word_with_no_times_is_kept_and_is_no_pause(text, tmp_path):
    assert said(text)[-1][1].rstrip(".") == "We paid 9 pounds"
    assert times(text)[-1][:4] == [[0.5, 0.7], [0.7, 1], None, [3, 3.3]]
    (tmp_path / "a.TextGrid").write_text(dumps(phraser().phrase(text), "textgrid"), "utf-8")
    written = textgrid.openTextgrid(tmp_path / "a.TextGrid", False).getTier("words").entries
    assert [tuple(entry)[:2] for entry in written[-3:]] == [(0.7, 0.85), (0.85, 1), (3, 3.3)]


def test_a_sentence_whose_pauses_are_unknown_is_not_scored(file):
    with pytest.warns(ProsodyWarning, match="line 1: this sentence is left out: '9' has no times"):
        assert [row[2] for row in junctures(file("a.json", UNALIGNED))] == ["Row"]


def test_whisper_without_word_times_can_be_phrased_but_is_no_gold(file):
    text = json.dumps({"segments": [{"text": " We rowed"}, {"text": " home. Go."}]})
    assert said(text) == [("", "We rowed home."), ("", "Go.")]
    with pytest.raises(ProsodyError, match="--word_timestamps"):
        compare(file("a.json", text))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", mfa_csv(SAID).replace("0.6,", "soon,"), "line 3: expected a time in seconds"),
        ("a.csv", mfa_csv(SAID).replace("0.6,", "0.1,"), "line 3: 'rowed' ends before it starts"),
        ("a.csv", mfa_csv(SAID).replace("home", "a,b"), "line 4: this row has 6 cells"),
        ("a.csv", "start,end,word\n0,300,we\n300,600,row", "times must be in seconds"),
        ("a.csv", gentle_csv(SAID) + "a b,c,1,2", "line 7: expected a word, its aligned form"),
        ("a.ctm", ctm(SAID) + "clip 1 9.0 0.2", "line 8: expected a recording, a channel"),
        ("a.ctm", ctm(SAID) + "clip 1 9.0 0.2 two words", "line 8: expected a recording"),
        ("a.ctm", ctm(SAID) + "clip 1 * * <ALT_BEGIN>", "line 8: this CTM has alternative"),
        ("a.json", mfa_json(SAID).replace('"rowed"', "7"), "line 13: expected a word"),
        ("a.json", mfa_json(SAID)[:-9], "this is not valid JSON"),
        (
            "a.json",
            gentle_json(SAID).replace("we rowed", "we swam"),
            "do not follow the transcript",
        ),
        ("a.json", '{"segments":\n[3]}', "line 2: each of the 'segments' should be an object"),
        ("a.json", whisper(SAID).replace("rowed", "\\ud800"), "half a character"),
        ("a.json", whisper(SAID).replace("0.6", "Infinity"), "expected a time in seconds"),
    ],
)
def test_a_fault_is_named_with_its_line(cli, file, name, text, message):
    assert re.search(f"{name}.*{message}", cli("phrase", "-i", file(name, text), status=1).stderr)


def test_our_own_json_and_timed_sentences_are_not_taken_for_timed_words():
    saved = record(phraser().phrase("We rowed home.")[0])
    assert said(json.dumps(saved, indent=1, sort_keys=True)) == [("", "We rowed home.")]
    assert said("id,start,end,label,text\na,0,1,x,We row.\nb,1,2,y,Go.")[1] == ("", "Go.")


def test_a_sheet_with_the_times_of_one_word_in_each_sentence_is_a_sheet():
    sheet = "item,word,onset,offset,carrier\n1,crew,0.2,0.6,The crew left early."
    with pytest.warns(ProsodyWarning, match="the column 'carrier'"):
        assert phraser().phrase(sheet, format="table")[0].text == "The crew left early."
    assert detect(sheet.split("\n"), Source("a.csv", load_language("en")))[0].name == "table"


@pytest.mark.parametrize("who", ["participant", "speaker", "Subject ID"])
def test_one_table_holds_a_whole_experiment(who, file, tmp_path, expected):
    rows = [
        f"{name.replace('_', ',')},{word},{start},{end}"
        for name, words in sorted(STUDY.items())
        for start, end, word in timed(words)
    ]
    whole = file("all.csv", "\n".join([f"{who},item,word,start,end", *rows]))
    assert compare(whole, items=tmp_path / "items.txt").junctures() == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n,word,start,end\n" + "1,we,0,.3\n1,row,.3,.6\n2,we,.1,.3\n2,go,.3,.5", "words overlap"),
        ("word,phone,start,end\nwe,W,0,.1\nwe,IY,.1,.2\ngo,G,.2,.3\ngo,OW,.3,.4", "for each phone"),
        ('{"text": "We", "chunks": [{"timestamp": [0, 1]}]}', "a chunk needs a 'text'"),
    ],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(ProsodyError, match=cause):
        said(text)


def segments(*parts):
    spoken = (timed(part) for part in parts)
    found = [[{"word": f" {w}", "start": s, "end": e} for s, e, w in own] for own in spoken]
    return json.dumps({"segments": [{"words": words} for words in found]})


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("word,start,end,speaker\nWe,0,.3,A\n2,,,\nrow.,.6,.9,A", ["We 2 row."]),
        ("word,start,end\nWe,0,.3\n2,NA,NA\nrow.,.6,.9", ["We 2 row."]),
        ("tmin\tTier\tText\ttmax\n0\twords\twe\t.3\n0\tphones\tW\t.1", ["we"]),
        (segments("We:.3 row:.3 home.:.3", ":.2 Go:.2 on.:.3"), ["We row home.", "Go on."]),
        (segments("[MUSIC:.3 PLAYING]:.3 We:.3 row.:.3"), ["We row."]),
        (ctm("we:.3 %HESITATION:.3 row:.3"), ["we row"]),
        ('{"text": "Go.", "words": null, "segments": [{"text": "Go."}]}', ["Go."]),
        ('{"text": "$2", "words": [{"word": "$"}, {"word": "2"}]}', ["$2"]),
        ('{"text": "music", "words": [{"word": "[music]"}, {"word": "music"}]}', ["music"]),
        ("word,start,end,condition\nwe,0,.3,a\nall,.3,.6,focus\nrow,.6,.9,a", ["we all row"]),
        ("item,word,start,end\n1,we,0,.3\n2,all,.3,.6\n3,row,.6,.9", ["we all row"]),
        ("item,word,start,end\n1,we,0,.3\n,row,.3,.6\n2,go,.6,.9\n,on,.9,1", ["we row", "go on"]),
        (
            "item,cond,word,start,end\n1,a,we,0,.3\n1,a,row,.3,.6\n1,b,go,0,.3\n1,b,on,.3,.6",
            ["we row", "go on"],
        ),
        ('{"text": "The U.S.", "words": [{"word": "The"}, {"word": "US"}]}', ["The U.S."]),
        ('{"transcript": "Cafe\u0301!", "words": [{"word": "Cafe"}]}', ["Café!"]),
    ],
)
def test_words_keep_their_order_and_their_sentence(text, sentences):
    assert [text for _, text in said(text)] == sentences
