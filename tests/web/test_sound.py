"""Listen and Record, on the server and in Chromium."""

import base64
import shutil

import pytest
from helpers import link, needs
from playwright.sync_api import expect
from recordings import TEXTS, encoded, save, silence, speech

from prosody_tree.library import explorer_sound
from prosody_tree.web.app import create_app

TEXT, SPEECH = TEXTS["1_early"], speech("1_early", "s2")


def post(route, **fields):
    return create_app().test_client().post(f"/api/{route}", json={"text": TEXT, **fields})


def hear(content, **fields):
    return post("hear", sound=base64.b64encode(content).decode(), **fields)


def test_the_system_the_users_marks_and_a_candidate_each_sound_different():
    short = {"text": "Gulls eat small fish."}
    drawn = {"model": "optimality", "ranking": ["match-xp"], "drawn": "{(Gulls eat small) (fish)}"}
    answers = [post("listen", **short, **x) for x in ({}, {"strengths": [0, 0, 3, 0]}, drawn)]
    assert {answer.mimetype for answer in answers} == {"audio/wav"}
    assert len({answer.data for answer in answers}) == 3


def test_a_recording_is_measured_without_a_file_on_disk(monkeypatch):
    monkeypatch.setattr("prosody_tree.sound.audio.tempfile", None)
    answer = hear(encoded(SPEECH, "webm", "libopus", 48_000)).json
    assert answer["strengths"] == [0, 0, 0, 3, 0, 0, 0, 0, 0]
    assert answer["pauses"][3] > 0.5
    assert answer["lengthening"][3] > answer["lengthening"][4]


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        (b"text", {}, "not a sound file"),
        (encoded(silence(1)), {}, "silent"),
        (encoded(silence(61)), {}, "the limit of 1 minute"),
        (encoded(SPEECH), {"text": f"Yesterday afternoon {TEXT}"}, "was not heard"),
        (encoded(SPEECH), {"text": "Lodě pluly.", "lang": "cs"}, "only English"),
    ],
    ids=["text", "silent", "long", "other words", "Czech"],
)
def test_a_recording_that_cannot_be_used_is_refused_with_the_cause(content, fields, cause):
    assert cause in hear(content, **fields).json["error"]


def test_a_large_recording_is_refused(monkeypatch):
    monkeypatch.setattr(explorer_sound, "MOST_BYTES", 1000)
    answer = hear(bytes(200_000))
    assert (answer.status_code, answer.json["error"][:17]) == (413, "The sound is over")


@needs("chromium")
def test_listen_plays_one_reading_or_both_in_turn(page, address):
    page.goto(link(address, text="Gulls eat fish."))
    page.evaluate("""() => {
        window.played = [];
        const play = Audio.prototype.play;
        Audio.prototype.play = function () {
            this.addEventListener("ended", () => played.push(this.duration), { once: true });
            return play.call(this);
        };
    }""")
    page.get_by_role("button", name="Listen", exact=True).click()
    page.wait_for_function("() => played.length === 1")
    page.get_by_role("button", name="Side by side").click()
    page.fill("#text-b", "Gulls eat the small fish in the harbour.")
    expect(page.locator("#marked-b")).to_contain_text("harbour")
    page.get_by_role("button", name="Listen to both").click()
    page.wait_for_function("() => played.length === 3", timeout=60_000)
    alone, first, second = page.evaluate("played")
    assert 0.5 < alone == first < second
    expect(page.locator("#listen-both")).to_have_attribute("aria-pressed", "false")


@needs("chromium")
def test_a_reading_into_the_microphone_is_shown_and_kept(browser, address, tmp_path):
    microphone = save(tmp_path / "microphone.wav", silence(1.5), SPEECH, silence(1))
    flags = [
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={microphone}%noloop",
    ]
    with browser.browser_type.launch(executable_path=shutil.which("chromium"), args=flags) as own:
        page = own.new_page()
        page.goto(link(address, text=TEXT))
        page.get_by_role("button", name="Record").click()
        expect(page.locator("#record")).to_have_text("Stop")
        page.wait_for_timeout(7000)  # as long as the reading takes
        page.get_by_role("button", name="Stop").click()
        expect(page.locator("#heard-lines tr").first).to_contain_text("painted,||the")
        assert page.locator("#heard-picture").evaluate("image => image.decode().then(() => true)")
        page.get_by_role("button", name="Keep this reading").click()
        expect(page.locator("#gold")).to_contain_text("While the crew painted, || the hull")


@needs("chromium")
def test_a_chosen_file_stays_when_the_model_changes_and_goes_with_its_sentence(
    page, address, tmp_path
):
    page.goto(link(address, text=TEXT))
    expect(page.locator("#record")).to_be_visible()
    page.set_input_files("#sound-file", save(tmp_path / "a.wav", SPEECH))
    system = page.locator("#heard-lines tr").nth(1)
    expect(system).to_contain_text("crew!painted")
    before = system.text_content()
    page.select_option("#rule-set", "bf1990")
    expect(system).not_to_have_text(before)
    page.fill("#text", "Gulls eat fish.")
    expect(page.locator("#heard")).to_be_hidden()


@needs("chromium")
def test_without_the_extra_one_line_says_how_to_get_it(page, address):
    def without_sound(route):
        route.fulfill(json=route.fetch().json() | {"sound": None})

    page.route("**/api/choices", without_sound)
    page.goto(address)
    expect(page.locator("#no-sound")).to_contain_text('pip install ".[sound]"')
    expect(page.locator("#no-sound")).to_be_visible()
    expect(page.get_by_role("button", name="Listen")).to_have_count(0)
