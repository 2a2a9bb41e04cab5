"""Sentence splitting, tokens, written words and syllables."""

import pytest
from helpers import one, phi, phraser, record

from prosody_tree.base.language import load_language
from prosody_tree.text.syllables import syllable_counter


@pytest.mark.parametrize(
    ("lang", "sentences"),
    [
        ("en", ["Nora K. Lindqvist saw Prof. Adeyemi at 9 a.m. on Monday.", "He was out."]),
        ("en", ["They moved to the U.S.", "The house was sold."]),
        ("en", ["So did I.", "Omar stayed."]),
        ("en", ['"Why?" she asked.', '"Because."', "Nothing more was said."]),
        ("en", ["See No. 5 and Fig. 2, e.g. Table 3.", "I said no.", "Then it rained."]),
        ("en", ["We waited… and waited.", "It cost 3.50!", "Really?"]),
        ("en", ["it rained.", "did we leave?", "we did."]),
        ("en", ["1. Open the valve.", "2. Wait."]),
        ("en", ["Boil it for 2 mins. and stir.[1]", "It was plan B.", "Nobody came.¹", "Why?"]),
        ("en", ['"Who is there?" Mrs. Lindqvist called.', '"Me!" I said.', "Omar came in."]),
        ("en", ['"Who is there?"', "Omar opened the door."]),
        ("en", ['"Who is there?"', 'Omar said, "Nobody."']),
        ("en", ["See Vol. I, Pt. XIV and Fig. S2 there.", "We like art.", "I draw."]),
        ("en", ["We sail at 9 a.m.", "Omar rows at 6 p.m. Friday.", "At 7 p.m. Nora steers."]),
        ("en", ["It sank.[4, 7-9]", "Nobody knew.[citation needed]", "We swam."]),
        ("de", ["Es gilt lt. Abs. 2 und Ziff. 4.", "Gäste zahlen mind. Zehn Euro."]),
        ("cs", ["Viz str. 7.", "Lodě plují zejm. Vltavou."]),
        ("zh", ["船来了.", "票价是3.5元.", "好."]),
        ("de", ["Unter Otto II. stand es 3:1.", "Bremen gewann."]),
        ("de", ["Am 3. Mai kam Dr. Weber z.B. mit dem Rad.", "Es regnete."]),
        ("cs", ["Přijel 5. května, tj. v pondělí.", "Pršelo."]),
        ("zh", ["他说：“船来了。”", "我们走吧！", "好。"]),
    ],
)
def test_sentences_are_split(lang, sentences):
    text = ("" if lang == "zh" else " ").join(sentences)
    assert [p.text for p in phraser(lang=lang).phrase(text)] == sentences


def test_a_line_break_is_a_space_and_a_blank_line_ends_a_sentence():
    texts = [p.text for p in phraser().phrase("Harbour news\n\nThe ferry\nwas late.\r\nIt rained.")]
    assert texts == ["Harbour news", "The ferry was late.", "It rained."]
    assert [p.text for p in phraser(lang="zh").phrase("渡船今天\n晚到了。")] == ["渡船今天晚到了。"]


def test_a_list_item_starts_a_sentence_but_a_wrapped_dash_does_not():
    texts = [
        p.text for p in phraser().phrase("Bring:\n- dry socks\n- a coat\n\nIt is cold\n- and wet.")
    ]
    assert texts == ["Bring:", "- dry socks", "- a coat", "It is cold - and wet."]


def test_a_list_needs_no_colon_and_its_items_may_wrap():
    text = "Before sailing\n1. Check the\noars\n2. Bail the boat\n• Wave"
    expected = ["Before sailing", "1. Check the oars", "2. Bail the boat", "• Wave"]
    assert [p.text for p in phraser().phrase(text)] == expected


@pytest.mark.parametrize(
    ("lang", "text", "whole"),
    [
        ("en", "It fell to -5 degrees overnight.", "to -5 degrees"),
        ("en", "Open the .txt file with the --raw flag.", "the --raw flag"),
        ("en", "She sailed on May 4, 1921 with the mail.", "May 4, 1921"),
        ("en", "Read pages 10 - 12 tonight.", "10 - 12"),
        ("de", "Das kostet z. B. 1.250,50 € im Jahr.", "z. B. 1.250,50 €"),
        ("de", "Wir verkaufen Kinder- und Jugendbücher.", "Kinder- und Jugendbücher"),
        ("cs", "Narodil se 5. 6. 1990 v Brně.", "5. 6. 1990"),
        ("en", "The tower is old,[12][13] but it stands.", "old,[12][13]"),
        ("en", "Osei and Lund [3, 4] counted the boats.", "Lund [3, 4]"),
        ("en", "The tower is old,² but it stands.", "old,²"),
        ("zh", "夜里会降到-12.5度。", "-12.5"),
        ("zh", "每天8:30～17:00开门，要等3-5天。", "8:30～17:00"),
        ("zh", "每天8:30～17:00开门，要等3-5天。", "3-5"),
        ("zh", "收入达到1,250万元，时间是10:30。", "1,250"),
    ],
)
def test_no_boundary_falls_inside_one_expression(lang, text, whole):
    assert whole in str(one(text, lang=lang))


def test_lines_are_never_split_or_joined():
    texts = [p.text for p in phraser().phrase("It rained. We left\nearly", format="lines")]
    assert texts == ["It rained. We left", "early"]


def test_tokens_keep_the_characters_and_their_offsets():
    result = record(one("The twins’ aunt can’t pay $2,400.75 (see www.example.org/a)."))
    assert [token["text"] for token in result["tokens"]] == [
        *("The", "twins", "’", "aunt", "ca", "n’t", "pay", "$", "2,400.75"),
        *("(", "see", "www.example.org/a", ")", "."),
    ]
    assert all(result["text"][t["start"] : t["end"]] == t["text"] for t in result["tokens"])


def test_curly_apostrophes_phrase_like_straight_ones():
    text = "The twins’ aunt didn’t see Omar’s boat."
    assert str(one(text)) == str(one(text.replace("’", "'"))).replace("'", "’")


def test_no_boundary_follows_an_initial_or_a_title():
    marked = str(one("Nora K. Lindqvist saw Dr. Adeyemi at 9 a.m. on Monday."))
    assert "Nora K. Lindqvist" in marked
    assert "Dr. Adeyemi" in marked


def test_dashes_are_boundaries_and_numbers_are_whole():
    phrasing = one("It weighed 2,400.75—less than we feared—so we sailed…")
    breaks = [phrasing.words[b.position - 1] for b in phrasing.boundaries if b.strength > 1]
    assert {"2,400.75—", "feared—"} <= set(breaks)


@pytest.mark.parametrize("recase", [str.upper, str.lower])
def test_case_does_not_change_the_phi_phrases(recase):
    text = "The council will vote in the old library on Tuesday"
    assert phi(recase(text)) == recase(phi(text))


@pytest.mark.parametrize(
    ("lang", "counts"),
    [
        ("en", {"harbour": 2, "table": 2, "stopped": 1, "houses": 2, "didn’t": 2, "café": 2}),
        ("en", {"7": 2, "21st": 3, "1914": 4, "1,200": 6, "3.14": 4, "50%": 4, "007": 6}),
        ("en", {"Dr.": 2, "p.m.": 2, "BBC": 3, "FBI": 3, "THE": 1, "R&D": 3, "W": 3}),
        ("de", {"Fähre": 2, "Bauer": 2, "Quelle": 2, "Nation": 2, "21": 4, "usw.": 4}),
        ("cs", {"vlk": 1, "bratr": 2, "v": 0, "louka": 2, "25": 3, "např.": 3}),
        ("zh", {"渡船": 2, "船，": 1, "25": 3}),
    ],
)
def test_syllables(lang, counts):
    count = syllable_counter(load_language(lang)).count
    assert {word: count(word) for word in counts} == counts


def texts(text, **options):
    return [p.text for p in phraser(parser="speech", **options).phrase(text, format="text")]


@pytest.mark.parametrize(
    ("lang", "wrapped", "whole"),
    [
        ("en", "a long de-\nbate", "a long debate"),
        ("en", "a LONG DE-\nBATE", "a LONG DEBATE"),
        ("en", "un-\n  for-\ngivable", "unforgivable"),
        ("en", "the ofﬁ-\ncer,", "the ofﬁcer,"),
        ("en", "the edit-\nor came", "the editor came"),
        ("en", "rail\u00ad\nway", "rail\u00adway"),
        ("en", "a well-\nknown pilot", "a well-known pilot"),
        ("en", "a salt-\nstained coat", "a salt-stained coat"),
        ("en", "her sister-\nin-law", "her sister-in-law"),
        ("en", "anti-\nDutch", "anti-Dutch"),
        ("en", "a 12-\nmetre mast", "a 12-metre mast"),
        (
            "en",
            "see example.org/a-\nb or www.sea-\nson.org",
            "see example.org/a-b or www.sea-son.org",
        ),
        ("en", "pre-\nand post-war", "pre- and post-war"),
        ("en", "first-\nversus second-order", "first- versus second-order"),
        ("en", "a built-\nin mis-\nfortune", "a built-in misfortune"),
        ("en", "he got a B-\nShe did not", "he got a B- She did not"),
        ("cs", "bude-\nli pršet", "bude-li pršet"),
        ("en", "late -\nvery late", "late - very late"),
        ("en", "it was late--\nvery late", "it was late-- very late"),
        ("en", "in 1990–\n1995 with /b/\nand /p/", "in 1990–1995 with /b/ and /p/"),
        ("en", "a well\ufffeknown pro\ufffeposal", "a well-known proposal"),
        ("en", "cut sho-", "cut sho-"),
        ("de", "der Hafen-\nmeister", "der Hafenmeister"),
        ("de", "die Ost-\nWest-Fähre", "die Ost-West-Fähre"),
        ("de", "Ein-\nund Ausfahrt", "Ein- und Ausfahrt"),
        ("cs", "pří-\nstav česko-\n-polský", "přístav česko-polský"),
    ],
)
def test_a_word_divided_at_the_margin_is_one_word(lang, wrapped, whole):
    assert texts(wrapped, lang=lang) == [whole]


def test_across_a_blank_line_a_hyphen_joins_only_a_known_word():
    assert texts("I was go-\n\n\ning") == ["I was going"]
    assert texts("I was go-\n\nnever mind") == ["I was go-", "never mind"]
    assert texts("I was go-\n\n") == ["I was go-"]


@pytest.mark.parametrize(
    "options", [{}, {"rules": "bf1990"}, {"model": "boosted"}, {"model": "cart"}]
)
def test_ligatures_and_soft_hyphens_are_kept_and_change_nothing(options):
    plain = "The staff of the fishing fleet finally offloaded the fine flatfish in fig. 2 for us."
    typeset = plain.replace("ffl", "ﬄ").replace("ff", "ﬀ").replace("fi", "ﬁ").replace("fl", "ﬂ")
    typeset = typeset.replace("nally", "nal\u00adly").replace("oaded", "oad\u00aded")
    ours, theirs = (one(text, "text", **options) for text in (plain, typeset))
    assert theirs.text == typeset
    for field in "syntax", "tree", "junctures":
        first, second = (
            [{k: v for k, v in x.items() if k not in ("text", "offset")} for x in record(p)[field]]
            for p in (ours, theirs)
        )
        assert first == second
    assert [t["tag"] for t in record(ours)["tokens"]] == [
        t["tag"] for t in record(theirs)["tokens"]
    ]
    count = syllable_counter(load_language("en")).count
    assert list(map(count, theirs.words)) == list(map(count, ours.words))


@pytest.mark.parametrize(
    "sentences",
    [
        ["We sailed!🎉", "It rained. 🌧️ ☔", "Tom swam. :)", "Ida 👩‍🚀 did not."],
        ["It sank. 👍🏽", "We left."],
    ],
)
def test_an_emoji_stays_with_the_sentence_before_it(sentences):
    assert texts(" ".join(sentences)) == sentences


def test_an_emoji_stays_with_its_chinese_sentence():
    assert texts("船到了！🎉我们走吧。", lang="zh") == ["船到了！🎉", "我们走吧。"]


@pytest.mark.parametrize(
    "sentences",
    [
        ["The mast fell.", "Gulls scattered.", "We rowed."],
        ["We met Ida.", "She waved!", "Did Tom?", "Yes.", "It was 1990.", "I was ten."],
        ['He said "row."', "We rowed.", '"Why?" she asked.'],
        ["We won!🎉", "Come along."],
    ],
)
def test_a_sentence_may_end_with_no_space(sentences):
    assert texts("".join(sentences)) == sentences


@pytest.mark.parametrize(
    "name",
    [
        *("ida.Berg@example.org", "www.ferry.It", "https://example.org/a.The?x=B", "Ferry.Com"),
        *("chart.Pdf", "notes.TXT", "J.A.Smith", "Mr.Smith", "St.John", "Ph.D", "Node.Js"),
        *("java.lang.String", "os.Path", "boat.Row()", "ASP.NET", "vol.I", "my_boat.The"),
        *("notes.Rmd", "Fig.A", "Hurrah!Mail"),
    ],
)
def test_addresses_file_names_and_initials_stay_whole(name):
    assert texts(f"Try {name} today.") == [f"Try {name} today."]
