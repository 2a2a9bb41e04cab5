"""What holds for any input. HYPOTHESIS_PROFILE=fuzz runs these for much longer, unseeded."""

import json
import re
from contextlib import suppress
from xml.etree import ElementTree

import pytest
from helpers import check_tree, one, phraser, record, squeezed
from hypothesis import assume, given
from hypothesis import strategies as st

from prosody_tree import Phraser, ProsodyError, bundled_rule_sets, draw, dumps, rule_text, to_nltk
from prosody_tree.base.language import language_codes, load_language
from prosody_tree.formats import readers, registry
from prosody_tree.formats.source import Source
from prosody_tree.formats.writers import WRITERS
from prosody_tree.syntax import speech_parser
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.characters import normalise
from prosody_tree.text.decoding import decode_lines, split_lines
from prosody_tree.text.layout import ORNAMENTS

pytestmark = pytest.mark.filterwarnings("ignore::prosody_tree.ProsodyWarning")
ENGLISH = load_language("en")
WORDS = [
    "the",
    "of",
    "and",
    "was",
    "it",
    "that",
    "not",
    "rope",
    "boats",
    "sail",
    "'s",
    ",",
    "(",
    "-",
]
tagged_lines = st.lists(
    st.tuples(st.sampled_from(WORDS), st.sampled_from(sorted(tagset(ENGLISH)))).map("/".join),
    min_size=1,
    max_size=30,
).map(" ".join)


@pytest.mark.parametrize("lang", language_codes())
@given(data=st.data())
def test_any_row_of_classes_parses(lang, data):
    language = load_language(lang)
    classes = data.draw(
        st.lists(st.sampled_from(sorted(classifier(language).classes)), max_size=25)
    )
    assert all(0 <= c.start < c.end <= len(classes) for c in speech_parser.parse(classes, language))


@pytest.mark.parametrize("options", [{"rules": "bf1990"}, {}, {"model": "threshold"}])
@given(line=tagged_lines)
def test_any_tag_sequence_gives_a_binary_tree_over_its_phi_phrases(options, line):
    phrasing = one(line, "tagged", **options)
    check_tree(phrasing)
    assert squeezed(phrasing.text) == squeezed(re.sub(r"/\S+", "", line))
    edges = [phi["start"] for phi in record(phrasing)["phi_phrases"][1:]]
    assert [boundary.position for boundary in phrasing.boundaries] == edges


@given(line=tagged_lines)
def test_indices_follow_the_arithmetic(line):
    def words(node):
        return len(list(node.subtrees(lambda below: below.label() == "ω")))

    def value(node):
        return words(node) if node.label() == "φ" else int(node.label())

    tree = to_nltk(one(line, "tagged", rules="bf1990"))
    for node in tree.subtrees(lambda node: node.label().isdigit()):
        left, right = node
        added = {"short_phrase": 0, "long_phrase": words(right) + 1}
        assert value(node) == value(left) + added.get(node.boundary.rule, value(right) + 1)


any_text = st.text(
    st.characters(codec="utf-8") | st.sampled_from(list(" ,.!|/\\'\"(-—a的")), max_size=40
)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"model": "cart"},
        {"model": "boosted"},
        {"lang": "de"},
        {"lang": "zh"},
        {"lang": "cs", "model": "template"},
    ],
)
@given(text=any_text)
def test_any_text_is_phrased_with_nothing_lost(options, text):
    assume(not any(ORNAMENTS.fullmatch(normalise(line)) for line in split_lines(text)))
    phrasings = phraser(**options).phrase(text, format="text")
    assert squeezed("".join(p.text for p in phrasings)) == squeezed(normalise(text))
    for phrasing in phrasings:
        check_tree(phrasing)
        assert one(dumps(phrasing, "json"), "json") == phrasing


@given(text=any_text.map(normalise).filter(bool))
def test_any_text_stays_text(text):
    phrasing = one(text)
    assert squeezed(one(dumps(phrasing), "marked").text) == squeezed(text)
    assert ElementTree.fromstring(dumps(phrasing, "ssml")).tag.endswith("speak")
    assert ElementTree.fromstring(draw(phrasing)).tag.endswith("svg")


def mutated(sample):
    """Replace a few of a sample's pieces with others of its own, or with anything."""
    pieces = re.findall(r"\w+|\s+|.", sample)
    edit = st.tuples(
        st.integers(0, len(pieces) - 1), st.sampled_from(["", *pieces]) | st.text(max_size=3)
    )
    return st.lists(edit, max_size=4).map(
        lambda edits: "".join(dict(edits).get(k, p) for k, p in enumerate(pieces))
    )


EXAMPLE = one("Well, the ferry didn't sink.", model="cart")
SAMPLES = {
    **{form: dumps(EXAMPLE, form) for form in ("json", "textgrid", "marked")},
    "conllu": "# text = Zum Kai\n1-2\tZum\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "1\tZu\t_\tADP\t_\t_\t3\tcase\t_\t_\n"
    "2\tdem\t_\tDET\t_\t_\t3\tdet\t_\tBreak=1\n3\tKai\t_\tNOUN\tNN\t_\t0\troot\t_\t_\n",
    "ptb": "( (S (WHNP-1 (WP who)) (NP (-NONE- *T*-1)) (VP (VBD sank) (NP the boat))))\n"
    "a\t[S [NP [it_i, roof]] [V ran]]",
    "tagged": "The/DT ferry/NN sank/VBD ./.\n",
    "appendix": "1. H: The ferry | sank.\n S: The ferry || sank.\n",
    "mandarin": "01\t小船#2来了#4。\n\txiao3 chuan2\n",
    "list": "a1|The ferry|The ferry sank.\na2|It | ran\n",
    "markdown": "# Tides\n- The *ferry* [sank](a).\n\n<p>It ran</p>\n",
    "subtitles": "1\n00:00:01,000 --> 00:00:02,000\n<v A>- It ran.\n\n2\n0:02.0 --> 0:03.0\nNo\n",
    "corenlp": "Sentence #1 (1 tokens):\nRain\n\n(ROOT\n  (NN Rain))\n",
    "subtitles in WebVTT": "WEBVTT\n\n00:01.000 --> 00:02.000\n \n<v A>it<00:01.500><c> ran</c>\n\n"
    "00:02.000 --> 00:03.000\nit ran\n<ruby>on<rt>x</rt></ruby> &amp; on\n",
    "subtitles of Whisper": "[00:00.000 --> 00:02.400]  It ran\n[00:02.400 --> 00:05.000]  on.\n",
    "timings of MFA": "Begin,End,Label,Type,Speaker\n0,0.3,it,words,a\n0.5,0.9,ran,words,a\n",
    "timings of MFA in JSON": '{"end": 2, "tiers": {"words": '
    '{"entries": [[0, 1, "it"], [1, 2, "ran"]]}}}',
    "timings of Gentle": "It,it,0.1,0.3\nran,,,\non,on,0.9,1.2\n",
    "timings of Gentle in JSON": '{"transcript": "It re-ran.", "words": '
    '[{"word": "It", "start": 0, "end": 1}, {"word": "re"}, '
    '{"word": "ran", "start": 2, "end": 3}]}',
    "timings of Whisper": '{"segments": [{"text": "It"}, {"speaker": "a", "words": '
    '[{"word": " re", "start": 0, "end": 1}, {"word": "-ran", "start": 1, "end": 1}]}]}',
    "timings in CTM": ";; x\na A 0.0 0.3 it 0.9\na B 0.5 0.2 ran(2)\nb A 0.1 0.2 on\n",
    "table": 'id,sentence\n1,"Well, || it sank."\n2,It | ran\n',
}


@pytest.mark.parametrize("form", SAMPLES)
@given(data=st.data())
def test_a_damaged_file_gives_a_result_or_our_own_error(form, data):
    text = data.draw(mutated(SAMPLES[form]))
    with suppress(ProsodyError):
        for phrasing in phraser().phrase(text, format=form.split()[0]):
            check_tree(phrasing)
            assert all(dumps(phrasing, output) for output in WRITERS)
            assert draw(phrasing, "dot", view="mapping")


@given(content=st.binary(max_size=60), form=st.sampled_from([None, *registry.NAMES]))
def test_any_bytes_give_records_or_our_own_error(content, form):
    with suppress(ProsodyError):
        lines = decode_lines(iter([content]), "a", ENGLISH.code_page)
        for item in readers.read(lines, Source("a", ENGLISH), form):
            assert item.place.source == "a"


@given(
    rules=st.sampled_from(bundled_rule_sets()).flatmap(
        lambda name: mutated(re.sub("#.*", "", rule_text(name)))
    )
)
def test_a_damaged_rule_file_gives_a_tree_or_our_own_error(rules):
    with suppress(ProsodyError):
        text = "After dawn, the crew of the boat who slept sold it to a man in town and we left."
        check_tree(Phraser(rules_text=rules).phrase(text)[0])


@given(data=st.data())
def test_json_with_a_wrong_value_gives_a_result_or_our_own_error(data):
    saved = holder = record(EXAMPLE)
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not (isinstance(holder[key], dict | list) and holder[key]):
            break
        holder = holder[key]
    holder[key] = data.draw(st.none() | st.integers(-3, 12) | st.text(max_size=2) | st.just([]))
    with suppress(ProsodyError):
        phrasing = one(json.dumps(saved), "json")
        check_tree(phrasing)
        assert all(dumps(phrasing, output) for output in WRITERS)
