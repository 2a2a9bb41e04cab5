"""Input from a pipe: what has arrived goes in one batch, and nothing waits for what has not."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from prosody_tree import ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.library.tasks import PhrasingWriter, Task, build_stream
from prosody_tree.pipeline import workers
from prosody_tree.pipeline.batches import batched
from prosody_tree.pipeline.read_ahead import ReadAhead

COMMAND = [sys.executable, "-m", "prosody_tree", "phrase", "--parser", "speech"]
LINES = [f"Boat {k} left the harbour {'long ' * (k % 7)}before dawn." for k in range(4000)]


@contextmanager
def running(*options, **settings):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, *options], **pipes, text=True, **settings) as process:
        yield process


def send(process, text):
    process.stdin.write(text)
    process.stdin.flush()


def until(condition):
    while not condition():
        time.sleep(0.001)


@pytest.mark.parametrize("jobs", [[], ["--jobs", "1"], ["--jobs", "2"]])
def test_a_lone_line_is_answered_at_once(jobs):
    with running("--from", "lines", *jobs) as process:
        for word in "Rain", "Snow":
            send(process, f"{word}\n")
            assert process.stdout.readline() == f"{word}\n"


def test_whole_lines_do_not_wait_for_the_half_line_behind_them():
    with running("--from", "lines") as process:
        send(process, "Rain\nHail\nSn")
        assert [process.stdout.readline(), process.stdout.readline()] == ["Rain\n", "Hail\n"]
        assert process.communicate("ow\n") == ("Snow\n", "")


def test_a_full_pipe_gives_what_a_file_gives(file):
    text = "\n".join(LINES)
    with running("--from", "lines") as piped, running("-i", file("a.txt", text)) as read:
        output, errors = piped.communicate(text)
        assert (output, errors) == read.communicate()
    assert len(output.splitlines()) == len(LINES)


def test_an_error_ends_the_command_cleanly_while_the_pipe_is_still_open():
    with running("--from", "lines", "--to", "json") as process:
        process.stdout.close()
        send(process, "Rain\n")
        assert (process.wait(), process.stderr.read()) == (141, "")


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_ends_the_wait_for_a_pipe():
    def as_at_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with running("--from", "lines", preexec_fn=as_at_a_terminal) as process:
        send(process, "Rain\n")
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, "")


def test_the_sentences_that_have_arrived_go_in_one_batch_and_an_error_follows_them():
    def records():
        yield from map(Sentence, LINES[:20])
        raise ProsodyError("cut off")

    pipe = ReadAhead(records(), limit=10_000)
    next(pipe)
    until(pipe.is_resting)
    batches = batched(pipe, pipe.is_ready)
    assert [sentence.text for sentence in next(batches)] == LINES[1:20]
    with pytest.raises(ProsodyError, match="cut off"):
        next(batches)


def test_no_more_is_read_than_the_limit():
    unread = map(Sentence, LINES)
    pipe = ReadAhead(unread, limit=1000)
    next(pipe)
    until(pipe.is_resting)
    assert 1000 <= pipe.waiting_size < 1100
    assert len(list(unread)) > len(LINES) - 25


@pytest.mark.parametrize(("lines", "expected"), [(4000, [3]), (100, [])])
def test_a_full_pipe_goes_to_every_core(monkeypatch, lines, expected):
    asked = []
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    monkeypatch.setattr(workers, "pieces_from_workers", lambda *a: asked.append(a[-1]) or iter(()))
    pipe = ReadAhead(map(Sentence, LINES[:lines]), limit=180_000)
    task = Task(build_stream(parser="speech"), pipe)
    for _ in PhrasingWriter("marked", None, None).pieces(task, None):
        until(lambda: asked or pipe.is_resting())
    assert asked == expected
