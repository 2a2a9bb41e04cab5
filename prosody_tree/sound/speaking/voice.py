"""Loads a Piper voice, and turns phonemes into sound with it.

A voice is a network that chooses how many frames each phoneme lasts, and then makes the sound.
Piper itself can only report those durations. We add inputs to the network, so that we can set them:

    phonemes ─ durations ─ × stretch ─ at least, at most ─ sound
                  ↑                                          ↑
                noise ───────────────────────────────────────┘

The noise is an input too, so that a seed always gives the same sound.
"""

import json
import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.downloads import cached_folder, model_folder
from prosody_tree.base.errors import Place, ProsodyError, import_extra
from prosody_tree.sound.audio import Samples
from prosody_tree.syntax.neural.sessions import new_session

DEFAULT_VOICE = "en_US-ljspeech-medium"
_REPOSITORY = "rhasspy/piper-voices"
_NAME = re.compile(
    r"(?P<locale>(?P<language>[a-z]+)_[A-Z]+)-(?P<speaker>[^-/\\]+)-(?P<quality>\w+)"
)
#: The network takes its noise from a ring of this many numbers. It is a prime, so that no two
#: channels get the same noise.
_NOISE_SIZE = 100_003
_NO_LIMIT = 1e6


class Phoneme(NamedTuple):
    """One of Piper's symbols, which may be a space or punctuation, and how long to make it."""

    symbol: str
    #: The factor on the duration that the voice would give it.
    stretch: float = 1
    #: Its duration in seconds, if that is not left to the voice.
    seconds: float | None = None


class Voice:
    """A Piper voice, which can be shared by threads."""

    def __init__(self, path: Path) -> None:
        onnx = import_extra("onnx", "sound")
        try:
            settings = json.loads(Path(f"{path}.json").read_bytes())
            network = onnx.load_model_from_string(path.read_bytes())
            _add_controls(network.graph, onnx.helper)
            self._session = new_session(network.SerializeToString(), threads=0)
            # Piper loads ONNX Runtime too, so it must wait until telemetry has been switched off.
            piper = import_extra("piper", "sound")
            self._config = piper.PiperConfig.from_dict(settings)
        except ProsodyError:
            raise
        except OSError as error:
            cause = f"cannot read this part of the voice: {error.strerror}"
            raise ProsodyError(cause, Place(str(error.filename))) from None
        except Exception:  # JSON, protobuf and ONNX Runtime each raise errors of their own
            raise ProsodyError("this is not a Piper voice", Place(str(path))) from None
        if self._config.phoneme_type not in ("espeak", "text"):
            raise ProsodyError("only voices with eSpeak's phonemes can be used", Place(str(path)))
        self._piper = piper.PiperVoice(self._session, self._config)
        self.rate: int = self._config.sample_rate
        #: The code of the voice's language, such as `en`.
        self.language: str = self._config.espeak_voice.split("-")[0].replace("cmn", "zh")

    def symbols(self, text: str) -> list[str]:
        """Return the phonemes of a text, with its spaces and punctuation, as Piper has them."""
        # Piper takes [[this]] for phonemes, and eSpeak takes a control character for a command.
        plain = re.sub(r"[\[\]\x00-\x1f\ud800-\udfff]", " ", text)
        sentences = self._piper.phonemize(plain)
        symbols = (symbol for sentence in sentences for symbol in (*sentence, " "))
        return [symbol for symbol in symbols if symbol in self._config.phoneme_id_map]

    def say(self, phonemes: Sequence[Phoneme], seed: int) -> tuple[Samples, NDArray[np.int64]]:
        """Return the sound of some phonemes, and the sample at each edge between them.

        There is one edge more than there are phonemes.
        """
        config, ids = self._config, self._config.phoneme_id_map
        # Piper puts a pad after each phoneme, and both take time.
        pairs = [[ids[x.symbol][0], ids["_"][0]] for x in (Phoneme("^"), *phonemes)]
        tokens = [token for pair in pairs for token in pair] + [ids["$"][0]]
        limits = [(1.0, 0.0, _NO_LIMIT)] * len(tokens)
        for k, phoneme in enumerate(phonemes, 1):
            limits[2 * k] = limits[2 * k + 1] = self._limits(phoneme)
        stretch, least, most = np.array(limits, np.float32).T.copy()
        scales = config.noise_scale, config.length_scale, config.noise_w_scale
        inputs = {
            "input": np.array([tokens], np.int64),
            "input_lengths": np.array([len(tokens)], np.int64),
            "scales": np.array(scales, np.float32),
            "noise": np.random.default_rng(seed).standard_normal(_NOISE_SIZE, np.float32),
            "stretch": stretch,
            "least": least,
            "most": most,
        }
        if config.num_speakers > 1:
            inputs["sid"] = np.array([0], np.int64)
        sound, *_, frames = self._session.run(None, inputs)
        # A phoneme is already heard in the pad before it.
        edges = np.cumsum(frames.ravel().astype(np.int64))[:-1:2] * config.hop_length
        return sound.ravel(), edges

    def _limits(self, phoneme: Phoneme) -> tuple[float, float, float]:
        """Return the controls on a phoneme's duration: a factor, and the least and most frames.

        They apply both to the phoneme and to the padding symbol that Piper puts with it.
        """
        if phoneme.seconds is None:
            return phoneme.stretch, 0, _NO_LIMIT
        frames = max(round(phoneme.seconds * self.rate / self._config.hop_length / 2), 1)
        return 1, frames, frames


def _add_controls(graph: Any, helper: Any) -> None:
    """Give a voice's graph the inputs `stretch`, `least`, `most` and `noise`.

    The number of frames of each phoneme becomes its last output.
    """
    floats, whole_numbers, node_of = 1, 7, helper.make_node  # ONNX's codes for the two types
    constants = {"zero": 0, "one": 1, "ring": _NOISE_SIZE}
    graph.initializer.extend(
        helper.make_tensor(x, whole_numbers, [], [n]) for x, n in constants.items()
    )
    for name in "stretch", "least", "most", "noise":
        graph.input.append(helper.make_tensor_value_info(name, floats, [f"{name}_size"]))
    nodes = []
    for node in graph.node:
        given, made = node.input[:1], node.output[0]
        if node.op_type == "Ceil":  # this rounds the durations up to whole frames
            nodes += [
                node_of("Mul", [*given, "stretch"], ["stretched"]),
                node_of("Ceil", ["stretched"], ["rounded"]),
                node_of("Max", ["rounded", "least"], ["long_enough"]),
                node_of("Min", ["long_enough", "most"], [made]),
                node_of("Identity", [made], ["frames"]),
            ]
        elif node.op_type == "RandomNormalLike":
            nodes += [
                node_of("Size", given, [f"{made}.size"]),
                node_of("Range", ["zero", f"{made}.size", "one"], [f"{made}.places"]),
                node_of("Mod", [f"{made}.places", "ring"], [f"{made}.in_ring"]),
                node_of("Gather", ["noise", f"{made}.in_ring"], [f"{made}.flat"]),
                node_of("Shape", given, [f"{made}.shape"]),
                node_of("Reshape", [f"{made}.flat", f"{made}.shape"], [made]),
            ]
        else:
            nodes.append(node)
    graph.ClearField("node")
    graph.node.extend(nodes)
    graph.output.append(helper.make_tensor_value_info("frames", floats, None))


@lru_cache(2)
def load_voice(name: str) -> Voice:
    """Return the voice in an `.onnx` file, or the one of this name, which may be downloaded."""
    if name.lower().endswith(".onnx") or Path(name).is_file():
        return Voice(Path(name))
    file = _file_of(name)
    import_extra("onnx", "sound")  # before anything is downloaded
    return Voice(model_folder(_REPOSITORY, [[file], [f"{file}.json"]], "", "sound") / file)


def has_default_voice() -> bool:
    """Return whether the default voice has been downloaded."""
    return cached_folder(_REPOSITORY, [[_file_of(DEFAULT_VOICE)]], "sound") is not None


def _file_of(name: str) -> str:
    """Return the path of the voice with this name, within Piper's repository of voices."""
    if not (parts := _NAME.fullmatch(name)):
        cause = f"{name!r} is neither an .onnx file nor the name of a voice like {DEFAULT_VOICE}"
        raise ProsodyError(cause)
    return "/".join([*parts.group("language", "locale", "speaker", "quality"), f"{name}.onnx"])
