"""The writers of marked text and SSML, checked by reading their output."""

import subprocess
import wave
from xml.etree import ElementTree

import pytest
from helpers import AWKWARD, needs, one, squeezed

from prosody_tree import dumps

TEXT = "The last ferry from the island brought the papers and a crate of herring."


@pytest.mark.parametrize(
    "text", ["Halt ! Use a | sign", r"a \| b \\! c || d‖ x|y", "yes / no", "a // b, c"]
)
def test_marked_text_reads_back_unchanged(text):
    marked = dumps(one(text))
    assert one(marked, "marked").text == text
    assert dumps(one(marked, "marked")) == marked


def test_ssml_is_xml_with_a_break_for_each_boundary():
    phrasing = one(AWKWARD + " \x1b")
    speak = ElementTree.fromstring(dumps(phrasing, "ssml", weakest="tertiary"))
    assert (speak.tag, speak.get("version")) == (
        "{http://www.w3.org/2001/10/synthesis}speak",
        "1.1",
    )
    assert squeezed("".join(speak.itertext())) == squeezed(AWKWARD) + "\ufffd"
    assert len(speak[0]) == len(phrasing.boundaries)


def test_ssml_has_paragraphs_a_voice_and_by_default_only_breaks(cli):
    text = f"{TEXT} We left.\n\nIt rained."
    speak = ElementTree.fromstring(
        cli("phrase", text, "--to", "ssml", "--voice", "en-GB-A&B").stdout
    )
    (voice,) = speak
    assert (voice.get("name"), [len(paragraph) for paragraph in voice]) == ("en-GB-A&B", [2, 1])
    assert "en-GB" in speak.attrib.values()
    assert len(voice[0][0]) == sum(b.strength > 1 for b in one(TEXT).boundaries)
    assert "only to SSML" in cli("phrase", text, "--weakest", "primary", status=1).stderr


@needs("espeak-ng")
def test_stronger_breaks_make_longer_speech(tmp_path):
    def frames(strength):
        rules = f"rule all:\n X Y -> (X Y)\nstrengths:\n {strength} if index > 0"
        ssml = dumps(one(TEXT, rules_text=rules), "ssml", weakest="tertiary")
        subprocess.run(["espeak-ng", "-m", "-w", tmp_path / "a.wav", ssml], check=True)
        with wave.open(str(tmp_path / "a.wav")) as audio:
            return audio.getnframes()

    assert frames("tertiary") < frames("secondary") < frames("primary")
