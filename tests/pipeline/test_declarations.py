"""A new model or parser needs nothing but its declaration."""

import os
from dataclasses import replace

import pytest

from prosody_tree import Phraser, ProsodyError, bundled_models, compare, phrase
from prosody_tree.library.phrasing import stream_of
from prosody_tree.models import DECLARATIONS, threshold
from prosody_tree.models.declaration import RATE, Declaration
from prosody_tree.pipeline.writing import jobs_for
from prosody_tree.syntax.interface import ParserDeclaration
from prosody_tree.syntax.parsers import PARSERS
from prosody_tree.syntax.speech_parser import SpeechParser
from prosody_tree.web.app import create_app

TEXT = "The old man from Leith sold the red boat."


class Large(SpeechParser):
    name = "large"


@pytest.fixture(autouse=True)
def installed(monkeypatch):
    """Declare a heavy, English model and parser. They are installed once the list has items."""
    downloads = []
    traits = {
        "supports": lambda language: language.code == "en",
        "in_explorer": lambda: bool(downloads),
        "is_heavy": True,
    }
    model = Declaration("large", [RATE], threshold.DECLARATION.build, **traits)
    parser = ParserDeclaration(
        "large", lambda language, _: Large(language), model_name=lambda _: "large-1", **traits
    )
    monkeypatch.setitem(DECLARATIONS, "large", model)
    monkeypatch.setitem(PARSERS, "large", parser)
    return downloads


def test_a_new_model_takes_its_options():
    slow = str(phrase(TEXT, model="threshold", rate="slow"))
    assert str(phrase(TEXT, model="large", rate="slow")) == slow


def test_each_works_only_for_its_languages():
    assert [code for code, names in bundled_models().items() if "large" in names] == ["en"]
    with pytest.raises(ProsodyError, match="large model does not work for Czech"):
        Phraser(model="large", lang="cs")
    with pytest.raises(ProsodyError, match="no large parser ships for Czech"):
        Phraser(parser="large", lang="cs")


def test_a_parser_that_is_not_bundled_is_no_default():
    assert stream_of(Phraser(model="optimality")).stages.parser.name == "neural"


@pytest.mark.parametrize(
    ("options", "jobs"), [({}, 3), ({"model": "large"}, 1), ({"parser": "large"}, 1)]
)
def test_a_heavy_one_runs_in_one_process(monkeypatch, options, jobs):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    assert jobs_for(10**7, stream_of(Phraser(**options))) == jobs


def test_the_signature_names_the_parser_s_model(readings):
    assert "parser-model:large-1" in compare(readings, model="threshold", parser="large").signature


@pytest.mark.parametrize("kind", ["model", "parser"])
def test_the_explorer_offers_each_once_it_is_installed(installed, kind):
    client, request = create_app().test_client(), {"text": TEXT, kind: "large"}
    assert "large" not in client.get("/api/choices").json[f"{kind}s"]["en"]
    assert client.post("/api/phrase", json=request).status_code == 400
    installed.append("encoder")
    choices = client.get("/api/choices").json
    assert [code for code, names in choices[f"{kind}s"].items() if "large" in names] == ["en"]
    assert "large" in choices["rated"]
    assert client.post("/api/phrase", json=request).status_code == 200


def test_a_model_can_take_many_sentences_at_once(monkeypatch, readings):
    sizes = []

    def phrase_all(model, analyses):
        batch = list(analyses)
        sizes.append(len(batch))
        return map(model, batch)

    monkeypatch.setitem(
        DECLARATIONS, "large", replace(DECLARATIONS["large"], phrase_all=phrase_all)
    )
    text = f"{TEXT} We swam. The crew rowed home."
    assert str(phrase(text, model="large")) == str(phrase(text, model="threshold"))
    compare(readings, model="large")
    assert sizes == [3, 8]
