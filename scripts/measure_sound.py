"""Benchmark: the aligners' accuracy, speed and memory, and how well the cues tell boundaries."""

import json
import sys
import tempfile
import warnings
import wave
from pathlib import Path

from measure_speed import measure_process
from shared_data import data_file, print_table, score
from sklearn.metrics import roc_auc_score

from prosody_tree import compare

_WAV2VEC2 = "--aligner", "facebook/wav2vec2-base-960h"
_HEADINGS = "", "Edges within 50 ms", "Pause F1", "Unaligned", "Changes caught", "False alarms"
_CUES = "lengthening", "pitch_reset", "intensity_change"


def _check(name: str, corpus: str, *options: str) -> dict[str, object]:
    folder = data_file(f"speech/{corpus}")
    return dict(json.loads(score(name, folder, *options, tool="check-speech")))


def _accuracy(corpus: str, *options: str) -> list[object]:
    edges, misread = _check("edges", corpus, *options), _check("misread", corpus, *options)
    name = f"{'wav2vec2' if options else 'PocketSphinx'}, `{corpus}`"
    pause_f1 = edges["pause_f1"] if corpus == "ljspeech" else ""  # timit has too few pauses
    return [name, edges["within_50_ms"], pause_f1, edges["unaligned"], *misread.values()]


def _write_chapter(path: Path, minutes: float) -> float:
    """Join the LJ Speech clips, over and over, into one recording. Return its length in seconds."""
    clips, texts, seconds = sorted(data_file("speech/ljspeech").glob("*.wav")), list[str](), 0.0
    with wave.open(str(path), "wb") as chapter:
        while seconds < 60 * minutes:
            name = clips[len(texts) % len(clips)]
            with wave.open(str(name)) as clip:
                if not texts:
                    chapter.setparams(clip.getparams())
                chapter.writeframes(clip.readframes(clip.getnframes()))
                seconds += clip.getnframes() / clip.getframerate()
            texts.append(name.with_suffix(".txt").read_text("utf-8"))
    path.with_suffix(".txt").write_text(" ".join(texts), "utf-8")
    return seconds


def _speed(folder: Path, minutes: int) -> list[object]:
    path = folder / f"{minutes}.wav"
    length = _write_chapter(path, minutes)
    command = sys.executable, "-m", "prosody_tree", "align", path
    seconds, megabytes = measure_process(*command, runs=1)
    return [f"{minutes} minutes in one file", length / seconds, round(megabytes)]


def alignment() -> None:
    rows = [_accuracy(corpus) for corpus in ("timit", "ljspeech")]
    print_table(_HEADINGS, rows)
    print("As one recording:", _check("long", "ljspeech"))
    print("Saved in other ways:", _check("variants", "ljspeech"), end="\n\n")


def alignment_speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [_speed(Path(folder), minutes) for minutes in (5, 60)]
    print_table(["On one core", "Times real time", "Peak MB"], rows)


def wav2vec2() -> None:
    print_table(_HEADINGS, [_accuracy("ljspeech", *_WAV2VEC2)])


def cues() -> None:
    with warnings.catch_warnings(action="ignore"):
        junctures = compare(data_file("speech/ljspeech")).junctures()
    rows = []
    for cue in _CUES:
        measured = [row for row in junctures if row[cue] is not None]
        has_pause = [row["human_strength"] != 0 for row in measured]
        auc = roc_auc_score(has_pause, [row[cue] for row in measured])
        rows.append([f"`{cue}`", len(measured), sum(has_pause), f"{auc:.2f}"])
    print_table(["Cue", "Junctures", "With a pause", "AUC"], rows)
