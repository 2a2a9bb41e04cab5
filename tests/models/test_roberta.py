"""The `roberta` model. These tests download `FacebookAI/roberta-base` from Hugging Face, once."""

import pickle
import sys

import numpy as np
import pytest
from helpers import AWKWARD, check_tree, one, phraser

from prosody_tree import Phraser, ProsodyError, compare, draw, dumps, train
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.models.roberta.inputs import WordInputs
from prosody_tree.syntax.roberta_encoder import WIDTH
from prosody_tree.syntax.roberta_files import roberta_folder
from prosody_tree.web.app import create_app

pytest.importorskip("tokenizers", reason="the extra 'roberta' is not installed")
pytest.importorskip("huggingface_hub", reason="the extra 'roberta' is not installed")
STORM = "When the storm reached the harbour, the crews hauled their heavy nets onto the old quay."


def phrased(text, format="lines", **options):
    return one(text, format, model="roberta", **options)


def breaks(phrasing):
    return {b.position for b in phrasing.boundaries if b.strength > 1}


def test_it_gives_probabilities_a_tree_and_reasons():
    phrasing = phrased(STORM)
    check_tree(phrasing)
    assert 6 in breaks(phrasing)
    assert len(phrasing.probabilities) == len(phrasing.words) - 1
    assert phrasing.probabilities[5] > 0.5 > 0.05 > phrasing.probabilities[1]
    assert "P(break) = " in dumps(phrasing, "explanation")
    assert draw(phrasing).count(b"boundary&#45;") == len(phrasing.boundaries)


def test_it_finds_the_end_of_a_clause_with_no_punctuation():
    assert 6 in breaks(phrased(STORM.lower().replace(",", "").replace(".", "")))


def test_a_faster_rate_only_removes_breaks(readings):
    slow, normal, fast = (
        {
            (number, position)
            for number, phrasing in enumerate(phrasings)
            for position in breaks(phrasing)
        }
        for rate in ("slow", "normal", "fast")
        for phrasings in [phraser(model="roberta", rate=rate).phrase_file(readings)]
    )
    assert slow >= normal >= fast
    assert slow != fast


def test_it_can_be_told_to_break_at_punctuation():
    text = "Yes, sir, we swam, too."
    assert not breaks(phrased(text)) >= {1, 2, 4}
    assert breaks(phrased(text, break_at_punctuation=True)) >= {1, 2, 4}


@pytest.mark.parametrize(
    ("text", "format", "plain"),
    [
        ("The girls’ coach didn’t come.", "lines", "The girls' coach didn't come."),
        ("THE CREW WILL MEET ON MONDAY", "lines", "the crew will meet on monday"),
        (
            "(S (INTJ (UH No)) (, ,) (NP (PRP we)) (VP (VBD did) (RB n't) (VP (VB swim))) (. .))",
            "ptb",
            "No, we didn't swim.",
        ),
    ],
)
def test_the_form_of_the_input_does_not_matter(text, format, plain):
    assert phrased(text, format).probabilities == phrased(plain).probabilities


@pytest.mark.parametrize("text", ["Yes.", "...", AWKWARD, "x" * 900 + " 渡船 🚢 <s> sank"])
def test_any_text_gets_a_tree(text):
    check_tree(phrased(text))


def test_a_sentence_can_be_longer_than_the_encoder_reads():
    clause = "the tenant shall give written notice to the owner of the premises;"
    phrasing = phrased(" ".join([clause] * 42))
    check_tree(phrasing)
    assert breaks(phrasing) >= set(range(12, 12 * 42, 12))


def test_a_sentence_does_not_depend_on_its_neighbours():
    together = phraser(model="roberta").phrase(f"Yes.\n{STORM}\nWe swam home.", format="lines")
    assert together[1].probabilities == pytest.approx(phrased(STORM).probabilities, abs=2e-4)


def test_a_phraser_pickles_and_takes_a_folder():
    copy = pickle.loads(pickle.dumps(Phraser(model="roberta", encoder=roberta_folder())))
    assert copy.phrase(STORM)[0].probabilities == phrased(STORM).probabilities


def test_compare_and_the_explorer_take_it(readings):
    assert compare(readings, model="roberta")[0]["f1"] > 50
    client = create_app().test_client()
    assert "roberta" in client.get("/api/choices").json["models"]["en"]
    assert client.post("/api/phrase", json={"text": STORM, "model": "roberta"}).status_code == 200


def test_it_runs_without_torch_and_the_default_without_the_extra(shell):
    program = (
        "import sys, prosody_tree\n"
        "prosody_tree.phrase('We swam.')\n"
        "assert not {'huggingface_hub', 'tokenizers'} & sys.modules.keys()\n"
        "prosody_tree.phrase('We swam.', model='roberta')\n"
        "assert not {'torch', 'onnx', 'transformers'} & sys.modules.keys()"
    )
    result = shell(sys.executable, "-c", program)
    assert result.returncode == 0, result.stderr


@pytest.mark.filterwarnings("ignore:the corpus has only")
def test_mistakes_are_clear_errors(readings, tmp_path, monkeypatch):
    with pytest.raises(ProsodyError, match="roberta model does not work for Czech"):
        Phraser(model="roberta", lang="cs")
    with pytest.raises(ProsodyError, match="roberta model does not work for Czech"):
        train("roberta", readings, tmp_path / "m", lang="cs")
    with pytest.raises(ProsodyError, match="this is not a folder"):
        Phraser(model="roberta", encoder=tmp_path / "nowhere")
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(ProsodyError, match="needs the 'train' extra"):
        train("roberta", readings, tmp_path / "m")
    monkeypatch.setitem(sys.modules, "tokenizers", None)
    with pytest.raises(ProsodyError, match="needs the 'roberta' extra"):
        Phraser(model="roberta")


def test_a_damaged_model_file_is_a_clear_error(tmp_path):
    model = ModelFile.load(MODELS / "en-roberta.model")
    members = {**model.members, "decoders.json": b"{}"}
    ModelFile(model.kind, model.language, [], {}, members).save(tmp_path / "m.model")
    with pytest.raises(ProsodyError, match="or it is damaged"):
        Phraser(model_file=tmp_path / "m.model").phrase(STORM)


def test_the_heads_give_the_scores_of_the_network_that_was_trained():
    torch = pytest.importorskip("torch")
    from prosody_tree.models.roberta.network import Head, stacked

    torch.manual_seed(0)
    networks = [Head(features=3).eval() for _ in range(2)]
    heads = stacked([{n: t.numpy() for n, t in net.state_dict().items()} for net in networks])
    vectors, features = torch.randn(7, 2 * WIDTH), torch.randn(7, 3)
    found = heads.scores(WordInputs(vectors.numpy(), features.numpy()))
    for k, network in enumerate(networks):
        network.load_state_dict({n: torch.tensor(t[k]) for n, t in heads.weights.items()})
        expected = network(vectors[None], features[None]).detach()[0]
        np.testing.assert_allclose(found[k], expected, atol=1e-5)


def test_it_learns_one_speaker(cli, file):
    """This speaker always breaks after the verb, and nowhere else."""
    pytest.importorskip("torch")
    subjects = "The crew", "My aunt", "The old pilot", "A tall sailor", "They"
    verbs = "painted", "sold", "found"
    objects = "the boat.", "a very small net.", "our oars."
    lines = [f"{s} {v} | {o}\n" for s in subjects for v in verbs for o in objects]
    report = cli("train", "roberta", file("mine.txt", "".join(lines)), "-o", "mine.model").output
    assert "the corpus has no commas" in report
    assert "On unpunctuated text: cross-validated F1" in report
    text = "The cook mended the sail."
    assert " | " not in cli("phrase", text, "--model", "roberta").stdout
    marked = cli("phrase", text, "--model-file", "mine.model").stdout
    assert marked.replace(" !", "").replace("||", "|") == "The cook mended | the sail.\n"
