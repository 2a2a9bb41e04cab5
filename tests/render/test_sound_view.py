import subprocess
from xml.etree import ElementTree

import pytest
from helpers import grid, needs_latex
from recordings import TEXTS, save, speech

from prosody_tree import Phraser, ProsodyError, draw, phrase

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def phrasing(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "a.wav"
    save(path, speech("1_early", "s2"), text=TEXTS["1_early"])
    (only,) = Phraser().phrase_file(path)
    return only


def test_the_words_stand_in_order_over_a_waveform_and_a_pitch_track(phrasing):
    picture = ElementTree.fromstring(draw(phrasing, view="sound"))
    groups = [group for group in picture.iter(f"{SVG}g") if "word" in group.get("class", "")]
    texts = [group.find(f"{SVG}text") for group in groups]
    assert [t.text for t in sorted(texts, key=lambda t: float(t.get("x")))] == list(phrasing.words)
    assert max(len(shape.get("points").split()) for shape in picture.iter(f"{SVG}polygon")) > 1000
    assert any(line.get("stroke") == "#1d4ed8" for line in picture.iter(f"{SVG}polyline"))
    assert any(text.text.endswith(" s") for text in picture.iter(f"{SVG}text"))


@pytest.mark.parametrize(("form", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_other_formats_fit_a_page(phrasing, form, start):
    assert draw(phrasing, form, view="sound", page="a4").startswith(start)


@needs_latex("standalone.cls", "tikz.sty")
def test_the_tikz_picture_compiles(phrasing, tmp_path):
    (tmp_path / "a.tex").write_bytes(draw(phrasing, "tex", view="sound"))
    command = ["pdflatex", "-interaction=nonstopmode", "a.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_a_textgrid_is_drawn_over_the_sound_beside_it(cli, tmp_path, file):
    save(tmp_path / "a.wav", speech("1_early"))
    file("a.TextGrid", grid({"words": "Gulls:.4 <b>:.1 R&D:.4"}))
    for name in "a.wav", "a.TextGrid":
        cli("draw", "-i", name, "--view", "sound", "-o", "a.svg")
        assert "R&amp;D" in (tmp_path / "a.svg").read_text("utf-8")


def test_a_sentence_with_no_recording_has_no_such_view():
    with pytest.raises(ProsodyError, match="needs a sound file"):
        draw(phrase("Gulls eat fish.")[0], view="sound")
