"""Options, files, pipes and processes."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from prosody_tree import dumps, phrase
from prosody_tree.cli import main
from prosody_tree.formats.writers import WRITERS
from prosody_tree.pipeline import workers

COMMAND = [sys.executable, "-m", "prosody_tree", "phrase"]
PROSE = "".join(f"Boat {k} left the harbour before the storm came.\n" for k in range(450))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--threshold", 5], "--threshold does not apply to the salience model"),
        (["--model", "threshold", "--rules", "bf1990"], "--rules does not apply"),
        (["--model", "threshold", "--threshold", 5, "--rate", "fast"], "not both"),
        (["--model", "cart", "--rate", "fast"], "--rate does not apply"),
        (["--rules", "bf1990", "--rate", "fast"], "the same at every rate"),
        (["--rules", "bf1991"], "choose from align-right, bf1990, gee-grosjean, refined"),
        (["--without", "verb_balance"], "unknown rule 'verb_balance'"),
        (["--parser-model", "x"], "only to --parser roberta or benepar"),
        (
            ["--lang", "de", "--model", "template"],
            "--lang cs: threshold, salience, template, boosted, optimality",
        ),
        (["-o", "missing/out.txt"], "missing/out.txt: cannot write"),
    ],
)
def test_an_option_that_cannot_apply_is_an_error(cli, options, cause):
    assert cause in cli("phrase", "It rained.", *options, status=1).stderr


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["phrase", "-i", "g.txt", "--encoding", "rot13"], 1, "unknown encoding"),
        (["phrase", "Rain", "--encoding", "cp1252"], 2, "not to TEXT"),
        (["phrase", "Rain", "-o", "t.svg"], 2, "prosody-tree draw"),
        (["compare", "g.txt", "--pauses", 0.1, 0.2], 1, "only to TextGrids"),
        (["compare", "g.txt", "-o", "./g.txt"], 2, "also an input"),
        (["train", "cart", "g.txt", "-o", "g.txt"], 2, "also an input"),
    ],
)
def test_slips_are_caught(cli, file, arguments, status, cause):
    gold = file("g.txt", "It | rained")
    assert cause in cli(*arguments, status=status).stderr
    assert gold.read_text() == "It | rained"


def test_compare_and_train_refuse_stray_options(cli, readings):
    assert "any of the systems" in cli("compare", readings, "--threshold", 5, status=1).stderr
    assert (
        "only to the salience"
        in cli("compare", readings, "--model", "cart", "--ablate", status=1).stderr
    )
    assert (
        "--trees does not apply"
        in cli("train", "cart", readings, "--trees", 5, "-o", "m", status=1).stderr
    )


@pytest.mark.parametrize(
    ("module", "options", "extra"),
    [
        ("HanTa", "--lang de", "de"),
        ("rjieba", "--lang zh", "zh"),
        ("benepar", "--parser benepar", "benepar"),
    ],
)
def test_a_missing_extra_prints_its_install_command(shell, module, options, extra):
    program = (
        f"import sys; sys.modules['{module}'] = None; from prosody_tree.cli import main; main()"
    )
    result = shell(sys.executable, "-c", program, "phrase", "Ja. Nein.", *options.split())
    assert result.returncode == 1
    assert result.stderr.count(f'pip install ".[{extra}]"') == 1


def test_several_files_and_standard_input(cli, file):
    result = cli(
        "phrase",
        "-i",
        file("a.txt", "Rain"),
        "-i",
        "-",
        "-i",
        file("b.mrg", "(NN Sun)"),
        stdin="Snow",
    )
    assert result.output == "Rain\nSnow\nSun\n"


def test_an_output_file_is_replaced_only_when_complete(cli, file, tmp_path):
    output = file("out.txt", "kept")
    cli("phrase", "-i", file("a.txt", PROSE), "-i", "absent.txt", "-o", output, status=1)
    assert output.read_text() == "kept"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.txt", "out.txt"]
    cli("phrase", "-i", output, "-o", output)
    assert output.read_text() == "kept\n"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_is_quiet(file, jobs):
    command = [*COMMAND, "-i", file("a.txt", PROSE), "--to", "json", "--jobs", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"{")
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("form", ["marked", "textgrid"])
def test_jobs_give_the_same_output(shell, file, form):
    path = file("a.txt", PROSE + "\n" + "far " * 2600 + "\n\nThe end.")
    alone, together = (
        shell(*COMMAND, "-i", path, "-i", "absent", "--to", form, "--jobs", n) for n in "12"
    )
    assert (together.stdout, together.stderr, together.returncode) == (
        alone.stdout,
        alone.stderr,
        1,
    )
    assert form == "textgrid" or "end." in alone.stdout


def test_jobs_work_where_a_worker_starts_afresh_as_on_macos_and_windows(shell, file):
    spawning = (
        "import multiprocessing; multiprocessing.set_start_method('spawn'); "
        "from prosody_tree.cli import main; main()"
    )
    options = "-i", file("a.txt", PROSE), "--to", "json"
    together = shell(sys.executable, "-c", spawning, "phrase", *options, "--jobs", "2")
    assert (together.stderr, together.returncode) == ("", 0)
    assert together.stdout == shell(*COMMAND, *options, "--jobs", "1").stdout != ""


@pytest.mark.parametrize("jobs", "12")
def test_what_stands_before_an_error_that_ends_the_work_is_written(shell, file, jobs):
    trees, raw = file("a.mrg", "[S [NP ka] [VP lo]]\n" * 2), file("b.txt", "ka lo")
    done = shell(*COMMAND, "--lang", "tr", "-i", trees, "-i", raw, "--jobs", jobs)
    assert (len(done.stdout.splitlines()), done.returncode) == (2, 1)
    assert "b.txt, line 1: there is no parser" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_killed_worker_is_reported(file):
    command = [*COMMAND, "-i", file("a.txt", PROSE * 50), "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        os.kill(int(children[-1]), signal.SIGKILL)
        _, errors = process.communicate()
    assert process.returncode == 1
    assert errors == b"Error: a worker process was killed; try fewer --jobs\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ctrl_c_leaves_no_worker(file):
    command = [*COMMAND, "-i", file("a.txt", PROSE * 50), "--jobs", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

    def as_at_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command, **pipes, start_new_session=True, preexec_fn=as_at_a_terminal
    ) as process:
        process.stdout.readline()
        workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate()
    assert (process.returncode, errors, len(workers) >= 2) == (130, b"", True)
    assert not any(Path(f"/proc/{worker}").exists() for worker in workers)


def test_slow_libraries_stay_off_the_start_up_path(shell):
    imports = shell(
        sys.executable, "-X", "importtime", *COMMAND[1:], "Rain", "--parser", "speech"
    ).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "lark" in loaded
    assert not loaded & {"nltk", "numpy", "flask", "rich", "pygraphviz", "jinja2", "onnxruntime"}


def test_help_and_errors_survive_a_narrow_code_page():
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    for command in main.commands:
        subprocess.run([*COMMAND[:-1], command, "--help"], env=environment, check=True)
    refused = subprocess.run([*COMMAND, "(S (φ))"], env=environment, capture_output=True)
    assert refused.stderr.startswith(b"Error: TEXT, line 1")


def test_a_large_file_takes_every_core_and_a_small_one_takes_one(cli, file, monkeypatch):
    asked = []
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    monkeypatch.setattr(workers, "pieces_from_workers", lambda *a: asked.append(a[-1]) or iter(()))
    text = "Row." + " " * 300_000
    large, options = file("a.txt", text), ("phrase", "--parser", "speech")
    assert cli(*options, "-i", large).stdout == ""
    assert cli(*options, "-i", large, "--jobs", 2).stdout == ""
    assert cli(*options, "-i", large, "--jobs", 1).stdout == "Row.\n"
    assert cli(*options, "-i", file("b.txt", "Row.")).stdout == "Row.\n"
    assert asked == [3, 2]


@pytest.mark.parametrize("form", sorted(set(WRITERS) - {"json"}))
def test_output_is_the_same_whether_or_not_reasons_were_put_into_words(cli, form):
    text = "After dawn, the crew of the boat sold it to a man in town and we left."
    assert cli("phrase", text, "--to", form).stdout == dumps(phrase(text), form)


def test_help_lists_every_command_with_the_main_job_first(cli):
    listed = re.findall(r"^  ([a-z]+)  ", cli("--help").stdout, re.MULTILINE)
    assert listed[0] == "phrase"
    modules = {path.stem for path in Path(main.callback.__code__.co_filename).parent.glob("*.py")}
    assert set(listed) == modules - {"__init__", "arguments", "progress_bars", "terminal"}


def test_phrasing_loads_no_code_for_comparing_or_drawing(shell):
    imported = shell(sys.executable, "-X", "importtime", *COMMAND[1:], "Row home.").stderr
    assert "prosody_tree.models.salience" in imported
    assert not re.search(r"prosody_tree\.(evaluation|render)|multiprocessing", imported)
    library = set(re.findall(r"prosody_tree\.library\.(\w+)", imported))
    assert library <= {"arguments", "catalogue", "tasks"}


def test_a_warning_from_several_workers_is_shown_once(shell, file):
    options = "--parser", "speech", "--ranking", "star-phi", "--from", "lines", "--jobs", "2"
    done = shell(*COMMAND, *options, "-i", file("a.txt", "Row.\n" * 1700))
    assert len(done.stdout.splitlines()) == 1700
    assert [line[:28] for line in done.stderr.splitlines()] == ["Warning: the speech parser b"]
